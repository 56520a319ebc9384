package io.tsnorm.encoding.internal.format;

import io.tsnorm.encoding.internal.scan.Scan;
import io.tsnorm.encoding.internal.scan.TimeRange;
import io.tsnorm.encoding.internal.scan.ZoneTable;
import io.tsnorm.time.OffsetInstant;
import java.time.DateTimeException;

/**
 * Reads and writes one encoding. A reader returns true once the scan has accepted a time; {@link
 * Scan} says what false means.
 */
public interface Codec {
  /** Reads the text in {@code scan.in}, all of it. */
  boolean read(Scan scan);

  /** Reads the bytes in {@code scan.in}. An encoding with no binary form takes them as text. */
  default boolean readBinary(Scan scan) {
    return read(scan);
  }

  /**
   * Returns text that {@link #read} reads back.
   *
   * @param time within {@link TimeRange#ALL}
   * @param wall that time on a wall encoding's clock, in seconds since 1970
   * @throws DateTimeException if the encoding cannot hold the time
   */
  String write(OffsetInstant time, long wall);

  /** As {@link #write}, with exactly so many digits of fraction, up to {@link #fractionDigits}. */
  default String writeFixed(OffsetInstant time, long wall, int digits) {
    return write(time, wall);
  }

  /** Returns the most digits that it can be asked for; 0 if the encoding leaves no choice. */
  default int fractionDigits() {
    return 0;
  }

  /** Returns what {@link #write} gives. Text comes without its quotes. */
  default Form form() {
    return Form.Scalar.TEXT;
  }

  /** As {@link #write}, with a wall encoding's clock in a zone. */
  default String writeIn(OffsetInstant time, ZoneTable zone) {
    return write(time, time.epochSecond() + zone.offsetAt(time.epochSecond()));
  }

  /** An encoding that no time can be written in. */
  interface ReadOnly extends Codec {
    @Override
    default String write(OffsetInstant time, long wall) {
      throw new UnsupportedOperationException();
    }
  }
}
