package io.tsnorm.detect.fields;

import io.tsnorm.config.FieldConfig.Clock;
import io.tsnorm.detect.fields.Column.Cell;
import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.Flag;
import io.tsnorm.encoding.ReadOptions;
import io.tsnorm.extract.Value;
import io.tsnorm.extract.ValueScanner;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What came of reading one value.
 *
 * @param refusal null if it was read; only then do the other components count
 */
public record TrialReading(
    Cell cell,
    @Nullable ErrorCode refusal,
    long epochSecond,
    int offsetSeconds,
    Encoding encoding,
    int flags) {

  public static final long DAY = 86_400;
  static final long YEAR = 366 * DAY;

  // Small counts land just after an epoch, and random ones far ahead. Events do neither.
  private static final long EARLIEST = Instant.parse("2003-01-01T00:00:00Z").getEpochSecond();

  static List<TrialReading> of(List<Cell> cells, ReadOptions options, @Nullable Clock layout) {
    ValueScanner scanner = new ValueScanner(options, false);
    List<TrialReading> trials = new ArrayList<>();
    for (Cell cell : cells) {
      Value clock = cell.clock();
      boolean read =
          (clock == null || layout == null)
              ? scanner.scan(cell.value(), null, cell.timestamp())
              : scanner.scanDateAndClock(cell.value(), clock, layout, null, cell.timestamp());
      trials.add(
          read
              ? new TrialReading(
                  cell,
                  null,
                  scanner.epochSecond(),
                  scanner.offsetSeconds(),
                  scanner.encoding(),
                  scanner.flags())
              : new TrialReading(cell, scanner.code(), 0, 0, Encoding.AUTO, 0));
    }
    return trials;
  }

  static long countRead(List<TrialReading> trials) {
    return trials.stream().filter(TrialReading::isRead).count();
  }

  /** Whether nearly all values lie within a day of their records' timestamps, which no id does. */
  public static boolean followRecordTime(List<TrialReading> trials) {
    long near =
        trials.stream().filter(t -> t.isRead() && Math.abs(t.secondsAhead()) <= DAY).count();
    return near * 10 >= trials.size() * 9L;
  }

  /** Whether a count that lands here could be an event's time. */
  public static boolean isPlausible(long epochSecond, long recordMillis, int yearsAhead) {
    return epochSecond >= EARLIEST
        && (recordMillis < 0 || epochSecond - recordMillis / 1000 <= yearsAhead * YEAR);
  }

  public boolean isRead() {
    return refusal == null;
  }

  /** An abbreviation such as CST leaves the instant open, but not that it is one. */
  boolean isTime() {
    return isRead()
        || (refusal == ErrorCode.AMBIGUOUS && cell.text().matches("(?s).*\\d:\\d\\d.*"));
  }

  public boolean has(Flag flag) {
    return (flags & flag.bit()) != 0;
  }

  public long secondsAhead() {
    return epochSecond - Math.floorDiv(cell.timestamp(), 1000);
  }
}
