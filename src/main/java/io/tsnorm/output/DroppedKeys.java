package io.tsnorm.output;

import java.util.Map;

/** The keys of one record that the output has no place for. */
public interface DroppedKeys {
  /** Stands for the keys whose paths there was no room to list. No path is written like it. */
  String OTHERS = "(others)";

  int count();

  /**
   * Returns how many there are at each path, such as {@code items[*].note}. The paths are bounded
   * in number and length, and not escaped. Ask before the next record is read.
   */
  Map<String, Integer> byPath();
}
