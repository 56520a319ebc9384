package io.tsnorm.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds a key among some names, without making a string of it. Immutable. */
public final class NameTable {
  // So few are compared sooner than a key is hashed.
  private static final int MAX_COMPARED = 4;

  private final String[] names;
  private final byte[][] inUtf8;
  private final Map<String, Integer> byName = new HashMap<>();
  // Open addressing: a name's index plus one, or zero. At least half of the slots stay empty.
  private final int[] slots;

  public NameTable(List<String> distinct) {
    names = distinct.toArray(String[]::new);
    inUtf8 = distinct.stream().map(name -> name.getBytes(UTF_8)).toArray(byte[][]::new);
    slots = new int[4 * Integer.highestOneBit(inUtf8.length | 1)];
    for (int i = 0; i < inUtf8.length; i++) {
      slots[slotOf(inUtf8[i], 0, inUtf8[i].length)] = i + 1;
      byName.put(names[i], i);
    }
  }

  public int size() {
    return inUtf8.length;
  }

  /** Whether there is a name at that index, and it is this key. */
  public boolean isAt(int index, byte[] utf8, int from, int to) {
    return index < inUtf8.length && Utf8.isName(inUtf8[index], utf8, from, to);
  }

  /** Returns the key's index, or -1. */
  public int indexOf(String key) {
    if (names.length > MAX_COMPARED) {
      return byName.getOrDefault(key, -1);
    }
    for (int i = 0; i < names.length; i++) {
      if (names[i].hashCode() == key.hashCode() && names[i].equals(key)) {
        return i;
      }
    }
    return -1;
  }

  public int indexOf(byte[] utf8, int from, int to) {
    if (inUtf8.length > MAX_COMPARED) {
      return slots[slotOf(utf8, from, to)] - 1;
    }
    for (int i = 0; i < inUtf8.length; i++) {
      if (Utf8.isName(inUtf8[i], utf8, from, to)) {
        return i;
      }
    }
    return -1;
  }

  /** Returns the slot that has these bytes, or the empty one where they belong. */
  private int slotOf(byte[] bytes, int from, int to) {
    int hash = 0;
    for (int i = from; i < to; i++) {
      hash = 31 * hash + bytes[i];
    }
    int slot = (hash ^ hash >>> 16) & (slots.length - 1);
    while (slots[slot] != 0 && !Utf8.isName(inUtf8[slots[slot] - 1], bytes, from, to)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }
}
