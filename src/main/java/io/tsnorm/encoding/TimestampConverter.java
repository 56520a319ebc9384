package io.tsnorm.encoding;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Objects;

/**
 * Converts values from one encoding to another over the whole range of both: {@code valid.range},
 * {@code max.ahead} and {@code max.behind} do not apply. Wall times on either side are in the
 * options' zone, else in UTC. Immutable and safe to share between threads.
 */
public final class TimestampConverter {
  private final TimestampReader reader;
  private final TimestampWriter writer;
  private final TimestampWriter markerWriter;

  private TimestampConverter(ReadOptions from, Encoding to) {
    ReadOptions zoned = from.hasZone() ? from : from.toBuilder().zone(ZoneOffset.UTC).build();
    reader = TimestampReader.of(zoned.unbounded());
    writer = new TimestampWriter(to, Objects.requireNonNull(zoned.scanOptions.zone));
    markerWriter = TimestampWriter.of(to);
  }

  /**
   * Returns a converter that reads as the options say.
   *
   * @throws IllegalArgumentException if {@code to} cannot be written
   */
  public static TimestampConverter of(ReadOptions from, Encoding to) {
    return new TimestampConverter(from, to);
  }

  /**
   * Converts a value.
   *
   * @throws TimestampException if it cannot be read, or is outside the range of either encoding
   */
  public String convert(String value) {
    return write(reader.read(value));
  }

  /** As {@link #convert(String)}, with a reference time as in {@link TimestampReader}. */
  public String convert(String value, Instant reference) {
    return write(reader.read(value, reference));
  }

  private String write(Reading reading) {
    return (reading.flags().contains(Flag.MARKER) ? markerWriter : writer).write(reading.time());
  }
}
