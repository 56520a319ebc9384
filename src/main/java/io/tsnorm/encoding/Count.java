package io.tsnorm.encoding;

import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An encoding that counts a decimal fraction of a second from an epoch. Reading and writing both
 * come from this one table.
 *
 * @param shift the unit is 10^-shift seconds
 * @param epoch when the count is zero, in seconds since 1970
 * @param range the seconds that it can hold
 * @param lastNano the last nanosecond that it can hold in the last of those seconds
 * @param wall whether it runs on the local clock
 */
record Count(Encoding encoding, int shift, long epoch, Range range, int lastNano, boolean wall) {
  private static final Map<Encoding, Count> ALL = new EnumMap<>(Encoding.class);
  private static final int WHOLE_SECOND = 999_999_999;

  static final Count UNIX_SECONDS = add(Encoding.UNIX_SECONDS, 0, 0, Range.ALL);
  static final Count UNIX_MILLIS = add(Encoding.UNIX_MILLIS, 3, 0, Range.ALL);
  static final Count UNIX_MICROS = add(Encoding.UNIX_MICROS, 6, 0, Range.ALL);
  static final Count UNIX_NANOS = add(Encoding.UNIX_NANOS, 9, 0, Range.ALL);

  // 2^64 - 1 ticks are 1,844,674,407,370.9551615 seconds. WebKit has a signed 64-bit count.
  static final Count FILETIME = upTo(Encoding.FILETIME, 7, 1601, 1_844_674_407_370L, 955_161_599);
  static final Count WEBKIT = upTo(Encoding.WEBKIT, 6, 1601, 9_223_372_036_854L, 775_807_999);
  static final Count DOTNET_TICKS = wall(Encoding.DOTNET_TICKS, 7, Range.years(1, 10_000));

  static {
    long year1900 = Range.startOf(1900, 1, 1);
    long year1904 = Range.startOf(1904, 1, 1);
    add(Encoding.TIME32, 0, 0, new Range(Integer.MIN_VALUE, 1L << 31));
    add(Encoding.COCOA, 0, Range.startOf(2001, 1, 1), Range.ALL);
    add(Encoding.NTP, 0, year1900, new Range(year1900, Range.ALL.end()));
    add(Encoding.GPS, 0, GpsTime.EPOCH, new Range(GpsTime.EPOCH, Range.ALL.end()));
    wall(Encoding.HFS, 0, new Range(year1904, year1904 + (1L << 32)));
  }

  static @Nullable Count of(Encoding encoding) {
    return ALL.get(encoding);
  }

  boolean holds(long second, int nano) {
    return range.contains(second) && (nano <= lastNano || second < range.end() - 1);
  }

  private static Count add(Encoding encoding, int shift, long epoch, Range range) {
    return add(new Count(encoding, shift, epoch, range, WHOLE_SECOND, false));
  }

  private static Count add(Count count) {
    ALL.put(count.encoding, count);
    return count;
  }

  private static Count upTo(Encoding encoding, int shift, int year, long seconds, int nanos) {
    long epoch = Range.startOf(year, 1, 1);
    return add(
        new Count(encoding, shift, epoch, new Range(epoch, epoch + seconds + 1), nanos, false));
  }

  private static Count wall(Encoding encoding, int shift, Range range) {
    return add(new Count(encoding, shift, range.start(), range, WHOLE_SECOND, true));
  }
}
