package io.tsnorm.encoding;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.time.OffsetInstant;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicReference;

/**
 * Reads timestamps from text. Immutable and safe to share between threads. {@link TimestampScanner}
 * does the same without allocating.
 */
public final class TimestampReader {
  private final ReadOptions options;

  // A scanner between two calls. A thread that finds none makes its own.
  private final AtomicReference<TimestampScanner> idle = new AtomicReference<>();

  private TimestampReader(ReadOptions options) {
    this.options = options;
  }

  /** Returns a reader that follows the options. */
  public static TimestampReader of(ReadOptions options) {
    return new TimestampReader(options);
  }

  /**
   * Reads a value with no reference time, so one that lacks a year is refused.
   *
   * @throws TimestampException if the value is refused
   */
  public Reading read(String value) {
    return read(value, TimestampScanner.NO_REFERENCE);
  }

  /**
   * Reads a value that was recorded at about {@code reference}. That settles a missing year and a
   * repeated hour, and {@code max.ahead} and {@code max.behind} count from it.
   *
   * @throws TimestampException if the value is refused
   */
  public Reading read(String value, Instant reference) {
    return read(value, reference.toEpochMilli());
  }

  private Reading read(String value, long referenceMillis) {
    TimestampScanner spare = idle.getAndSet(null);
    TimestampScanner scanner = spare != null ? spare : new TimestampScanner(options);
    try {
      byte[] utf8 = value.getBytes(UTF_8);
      if (!scanner.scanText(utf8, 0, utf8.length, referenceMillis)) {
        throw new TimestampException(scanner.code(), scanner.message());
      }
      return new Reading(
          new OffsetInstant(scanner.epochSecond(), scanner.nano(), scanner.offsetSeconds()),
          scanner.encoding(),
          Flag.setOf(scanner.flags()),
          value);
    } finally {
      idle.set(scanner);
    }
  }
}
