package io.tsnorm.output.typed;

import io.tsnorm.json.JsonTree;
import io.tsnorm.output.DroppedKeys;
import io.tsnorm.path.PathList;
import io.tsnorm.path.PathState;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;

/** The values of one record that the schema leaves out. Their paths are made only on request. */
final class LeftOut implements DroppedKeys {
  private static final int MAX_PATHS = 100;
  private static final int MAX_PATH_LENGTH = 200;
  private static final int[] NONE = {};

  private final JsonTree tree;
  private int[] values = NONE;
  private int count;
  private int timesMet;

  LeftOut(JsonTree tree) {
    this.tree = tree;
  }

  /**
   * Notes a value, unless it is kept as a timestamp. If such a one lies inside it, notes the rest
   * of what it holds instead. Returns how many values that took a look at.
   */
  int add(int value, PathState paths) {
    if (paths.isEnd()) {
      timesMet++;
      return 1;
    }
    int countBefore = count;
    int timesBefore = timesMet;
    int seen = 1;
    boolean isObject = tree.kind(value) == JsonTree.Kind.OBJECT;
    for (int at = value + 1, index = 0;
        !paths.isEmpty() && at < tree.after(value);
        at = tree.after(at), index++) {
      PathState below = isObject ? tree.below(paths, at++) : paths.index(index);
      seen += add(at, below);
    }
    if (timesMet == timesBefore) {
      count = countBefore;
      addWhole(value);
    }
    return seen;
  }

  void addWhole(int value) {
    if (count == values.length) {
      values = Arrays.copyOf(values, 2 * count + 8);
    }
    values[count++] = value;
  }

  @Override
  public int count() {
    return count;
  }

  /** Takes back what the trial of a union's branch has noted since a {@link #count}. */
  void rewind(int earlierCount) {
    count = earlierCount;
  }

  @Override
  public Map<String, Integer> byPath() {
    BitSet dropped = new BitSet();
    Arrays.stream(values, 0, count).forEach(dropped::set);
    Map<String, Integer> counts = new LinkedHashMap<>();
    list(JsonTree.ROOT, "", dropped, counts);
    return counts;
  }

  private void list(int value, String path, BitSet dropped, Map<String, Integer> counts) {
    if (dropped.get(value)) {
      boolean hasRoom = counts.size() < MAX_PATHS || counts.containsKey(path);
      counts.merge(hasRoom ? path : OTHERS, 1, Integer::sum);
      return;
    }
    boolean isObject = tree.kind(value) == JsonTree.Kind.OBJECT;
    int next = dropped.nextSetBit(value);
    for (int at = value + 1; next >= 0 && next < tree.after(value); at = tree.after(at)) {
      at += isObject ? 1 : 0;
      if (next < tree.after(at)) {
        String below = isObject ? PathList.below(path, cut(tree.text(at - 1))) : path + "[*]";
        list(at, cut(below), dropped, counts);
        next = dropped.nextSetBit(tree.after(at));
      }
    }
  }

  private static String cut(String text) {
    return text.length() > MAX_PATH_LENGTH ? text.substring(0, MAX_PATH_LENGTH) + "..." : text;
  }
}
