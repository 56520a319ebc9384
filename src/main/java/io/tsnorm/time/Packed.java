package io.tsnorm.time;

import java.time.Clock;
import java.time.Instant;

/**
 * An instant and its offset in one unsigned 64-bit number, after the Windows {@code PackFileTime64}
 * convention: a UTC FILETIME whose low seven bits hold the offset. Unsigned order is UTC order.
 *
 * <p>Range: 1601 to 60056, and offsets from -15:00 to +16:00.
 *
 * <p>Resolution: 12.8 microseconds and 15 minutes, each rounded to the nearest step.
 */
public final class Packed {
  // FILETIME counts from 1601, 369 years before 1970. They hold 89 leap days: 92 fourth years, less
  // 1700, 1800 and 1900.
  private static final long SECONDS_BEFORE_1970 = (369 * 365 + 89) * 86_400L;
  private static final int TICKS_PER_SECOND = 10_000_000;

  // The last tick that does not round up past 64 bits is 2^64 - 64.
  private static final long LAST_SECOND =
      Long.divideUnsigned(-64, TICKS_PER_SECOND) - SECONDS_BEFORE_1970;
  private static final long LAST_TICK = Long.remainderUnsigned(-64, TICKS_PER_SECOND);

  private static final int MIN_OFFSET = -15 * 3600;
  private static final int MAX_OFFSET = 16 * 3600;
  private static final int OFFSET_STEP = 900;
  private static final long OFFSET_BITS = 127;

  private Packed() {}

  /** Tells whether the instant and the offset have a packed form. */
  public static boolean fits(long epochSecond, int nano, int offsetSeconds) {
    return epochSecond >= -SECONDS_BEFORE_1970
        && (epochSecond < LAST_SECOND || (epochSecond == LAST_SECOND && nano / 100 <= LAST_TICK))
        && nano >= 0
        && nano <= 999_999_999
        && offsetSeconds >= MIN_OFFSET
        && offsetSeconds <= MAX_OFFSET;
  }

  /**
   * Returns the packed form, to be read as unsigned.
   *
   * @throws IllegalArgumentException unless the arguments {@link #fits fit}
   */
  public static long pack(long epochSecond, int nano, int offsetSeconds) {
    if (!fits(epochSecond, nano, offsetSeconds)) {
      throw new IllegalArgumentException(
          "a packed timestamp holds the years 1601 to 60056 and offsets from -15:00 to +16:00");
    }
    long ticks = (epochSecond + SECONDS_BEFORE_1970) * TICKS_PER_SECOND + nano / 100;
    int code = (offsetSeconds - MIN_OFFSET + OFFSET_STEP / 2) / OFFSET_STEP;
    return ((ticks + 63) & ~OFFSET_BITS) | code;
  }

  /** As {@link #pack(long, int, int)}. */
  public static long pack(OffsetInstant time) {
    return pack(time.epochSecond(), time.nano(), time.offsetSeconds());
  }

  /**
   * Returns the instant and the offset in a packed value.
   *
   * @throws IllegalArgumentException if the offset code is 125, 126 or 127
   */
  public static OffsetInstant unpack(long packed) {
    int offset = (int) (packed & OFFSET_BITS) * OFFSET_STEP + MIN_OFFSET;
    if (offset > MAX_OFFSET) {
      throw new IllegalArgumentException("offset codes end at 124, not " + (packed & OFFSET_BITS));
    }
    long halfTicks = (packed & ~OFFSET_BITS) >>> 1; // halved, so that signed division serves
    return new OffsetInstant(
        halfTicks / (TICKS_PER_SECOND / 2) - SECONDS_BEFORE_1970,
        (int) (halfTicks % (TICKS_PER_SECOND / 2)) * 200,
        offset);
  }

  /** Packs the clock's time with its zone's offset at that same reading. */
  public static long now(Clock clock) {
    Instant now = clock.instant();
    int offset = Zones.offsetAt(clock.getZone(), now);
    return pack(now.getEpochSecond(), now.getNano(), offset);
  }
}
