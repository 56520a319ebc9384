package io.tsnorm.detect;

import io.tsnorm.detect.Column.Cell;
import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.ReadOptions;
import io.tsnorm.encoding.TimestampScanner;
import io.tsnorm.input.TimeType;
import io.tsnorm.input.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What came of reading one value.
 *
 * @param refusal null if it was read; only then do the other components count
 */
record Trial(Cell cell, @Nullable ErrorCode refusal, long epochSecond, Encoding encoding) {
  private static final long DAY = 86_400;

  static List<Trial> of(List<Cell> cells, ReadOptions options) {
    Map<@Nullable TimeType, TimestampScanner> scanners = new HashMap<>();
    List<Trial> trials = new ArrayList<>();
    for (Cell cell : cells) {
      Value value = cell.value();
      TimestampScanner scanner =
          scanners.computeIfAbsent(
              value.type(),
              type -> new TimestampScanner(type == null ? options : type.applyTo(options)));
      long reference = cell.timestamp() < 0 ? TimestampScanner.NO_REFERENCE : cell.timestamp();
      boolean read =
          value.kind() == Value.Kind.TEXT
              ? scanner.scanText(value.bytes(), value.offset(), value.length(), reference)
              : scanner.scanBinary(value.bytes(), value.offset(), value.length(), reference);
      trials.add(
          read
              ? new Trial(cell, null, scanner.epochSecond(), scanner.encoding())
              : new Trial(cell, scanner.code(), 0, Encoding.AUTO));
    }
    return trials;
  }

  static long countRead(List<Trial> trials) {
    return trials.stream().filter(Trial::isRead).count();
  }

  /** Whether nearly all values lie within a day of their records' timestamps, which no id does. */
  static boolean followRecordTime(List<Trial> trials) {
    long near =
        trials.stream().filter(t -> t.isRead() && Math.abs(t.secondsAhead()) <= DAY).count();
    return near * 10 >= trials.size() * 9L;
  }

  boolean isRead() {
    return refusal == null;
  }

  long secondsAhead() {
    return epochSecond - Math.floorDiv(cell.timestamp(), 1000);
  }
}
