package io.tsnorm.output.typed;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.input.json.JsonTree;
import io.tsnorm.text.Utf8;
import java.util.List;

/** Finds a JSON key among some names, without making a string of it. */
final class KeyTable {
  private final byte[][] names;

  // Open addressing: a name's index plus one, or zero. At least half of the slots stay empty.
  private final int[] slots;

  KeyTable(List<String> distinct) {
    names = distinct.stream().map(name -> name.getBytes(UTF_8)).toArray(byte[][]::new);
    slots = new int[4 * Integer.highestOneBit(names.length | 1)];
    for (int i = 0; i < names.length; i++) {
      slots[slotOf(names[i], 0, names[i].length)] = i + 1;
    }
  }

  int size() {
    return names.length;
  }

  /** Returns the key's index, or -1. Keys mostly come in order, so a guess saves the hashing. */
  int indexOf(JsonTree tree, int key, int guess) {
    if (guess < names.length && tree.isPlainly(key, names[guess])) {
      return guess;
    }
    if (tree.hasEscapes(key)) {
      String text = tree.text(key);
      byte[] plain = text.getBytes(UTF_8);
      return ScalarWriter.isUnicode(text) ? slots[slotOf(plain, 0, plain.length)] - 1 : -1;
    }
    if (guess == 0 && names.length <= 1) {
      return -1;
    }
    return slots[slotOf(tree.bytes(), tree.start(key) + 1, tree.end(key) - 1)] - 1;
  }

  /** Returns the slot that has these bytes, or the empty one where they belong. */
  private int slotOf(byte[] bytes, int from, int to) {
    int hash = 0;
    for (int i = from; i < to; i++) {
      hash = 31 * hash + bytes[i];
    }
    int slot = (hash ^ hash >>> 16) & (slots.length - 1);
    while (slots[slot] != 0) {
      if (Utf8.isName(names[slots[slot] - 1], bytes, from, to)) {
        break;
      }
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }
}
