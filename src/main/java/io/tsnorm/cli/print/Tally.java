package io.tsnorm.cli.print;

import io.tsnorm.output.DroppedKeys;
import io.tsnorm.text.SafeText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;

/** Counts names for one line of a summary. Records choose some of them, so they are bounded. */
final class Tally {
  private static final int MAX_COUNTED = 1000;
  private static final int MAX_SHOWN_LENGTH = 80;

  private final Map<String, Long> counts = new TreeMap<>();
  private long total;

  void add(String name, long count) {
    total += count;
    boolean hasRoom = counts.size() < MAX_COUNTED || counts.containsKey(name);
    if (hasRoom && !name.equals(DroppedKeys.OTHERS)) {
      counts.merge(name, count, Long::sum);
    }
  }

  long total() {
    return total;
  }

  /** Prints the most frequent names, if there are any, and adds up the rest. */
  void print(Screen err, String title, int maxShown) {
    List<Map.Entry<String, Long>> sorted = new ArrayList<>(counts.entrySet());
    sorted.sort(Map.Entry.<String, Long>comparingByValue().reversed());
    StringJoiner line = new StringJoiner(", ", "  " + title + ": ", "");
    long rest = total;
    for (Map.Entry<String, Long> count : sorted.subList(0, Math.min(maxShown, sorted.size()))) {
      line.add(SafeText.escape(count.getKey(), MAX_SHOWN_LENGTH) + " " + count.getValue());
      rest -= count.getValue();
    }
    if (total > 0) {
      err.say((rest == 0 ? line : line.add(DroppedKeys.OTHERS + " " + rest)).toString());
    }
  }
}
