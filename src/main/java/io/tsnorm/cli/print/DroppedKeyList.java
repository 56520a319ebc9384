package io.tsnorm.cli.print;

import io.tsnorm.output.DroppedKeys;
import io.tsnorm.text.SafeText;
import java.io.PrintWriter;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Adds up, for {@code try}, the keys that the output's schema leaves out. */
final class DroppedKeyList {
  private static final int MAX_COUNTED = 1000;
  private static final int MAX_SHOWN = 20;
  private static final int MAX_SHOWN_LENGTH = 80;

  private final Map<String, Long> counts = new TreeMap<>();
  private long total;

  /** Returns one record's paths as a JSON array. */
  static String json(Map<String, Integer> ofRecord) {
    return ofRecord.keySet().stream()
        .map(ReadingJson::string)
        .collect(Collectors.joining(",", "[", "]"));
  }

  void add(Map<String, Integer> ofRecord) {
    ofRecord.forEach(
        (path, count) -> {
          total += count;
          boolean hasRoom = counts.size() < MAX_COUNTED || counts.containsKey(path);
          if (hasRoom && !path.equals(DroppedKeys.OTHERS)) {
            counts.merge(path, (long) count, Long::sum);
          }
        });
  }

  /** Prints the most frequent paths, if there are any. */
  void summarize(PrintWriter err) {
    StringJoiner line = new StringJoiner(", ", "  dropped keys: ", "");
    long rest = total;
    for (Map.Entry<String, Long> count :
        counts.entrySet().stream()
            .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
            .limit(MAX_SHOWN)
            .toList()) {
      line.add(SafeText.escape(count.getKey(), MAX_SHOWN_LENGTH) + " " + count.getValue());
      rest -= count.getValue();
    }
    if (total > 0) {
      err.println(rest == 0 ? line : line.add(DroppedKeys.OTHERS + " " + rest));
    }
  }
}
