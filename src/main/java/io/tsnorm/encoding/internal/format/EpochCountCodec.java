package io.tsnorm.encoding.internal.format;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.internal.scan.Decimal;
import io.tsnorm.encoding.internal.scan.Resolver;
import io.tsnorm.encoding.internal.scan.Scan;
import io.tsnorm.encoding.internal.scan.TimeRange;
import io.tsnorm.time.OffsetInstant;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** The encodings that count a decimal fraction of a second from an epoch. */
public class EpochCountCodec extends NumberCodec {
  static final int WHOLE_SECOND = 999_999_999;
  static final long YEAR_1601 = TimeRange.startOf(1601, 1, 1);

  private static final long YEAR_1900 = TimeRange.startOf(1900, 1, 1);
  private static final long YEAR_1904 = TimeRange.startOf(1904, 1, 1);

  public static final EpochCountCodec UNIX_SECONDS =
      utc(Encoding.UNIX_SECONDS, 0, 0, TimeRange.ALL);
  public static final EpochCountCodec UNIX_MILLIS = utc(Encoding.UNIX_MILLIS, 3, 0, TimeRange.ALL);
  public static final EpochCountCodec UNIX_MICROS = utc(Encoding.UNIX_MICROS, 6, 0, TimeRange.ALL);
  public static final EpochCountCodec UNIX_NANOS = utc(Encoding.UNIX_NANOS, 9, 0, TimeRange.ALL);
  public static final EpochCountCodec TIME32 =
      utc(Encoding.TIME32, 0, 0, new TimeRange(Integer.MIN_VALUE, 1L << 31));
  public static final EpochCountCodec COCOA =
      utc(Encoding.COCOA, 0, TimeRange.startOf(2001, 1, 1), TimeRange.ALL);
  public static final EpochCountCodec NTP =
      utc(Encoding.NTP, 0, YEAR_1900, new TimeRange(YEAR_1900, TimeRange.ALL.end()));
  public static final EpochCountCodec HFS =
      wall(Encoding.HFS, 0, new TimeRange(YEAR_1904, YEAR_1904 + (1L << 32)));
  public static final EpochCountCodec DOTNET_TICKS =
      wall(Encoding.DOTNET_TICKS, 7, TimeRange.years(1, 10_000));

  // A signed 64-bit count: 2^63 - 1 microseconds are 9,223,372,036,854.775807 seconds.
  public static final EpochCountCodec WEBKIT =
      new EpochCountCodec(
          Encoding.WEBKIT,
          6,
          YEAR_1601,
          new TimeRange(YEAR_1601, YEAR_1601 + 9_223_372_036_854L + 1),
          775_807_999,
          false);

  private static final long NANOS_PER_SECOND = 1_000_000_000;

  private final int shift; // the unit is 10^-shift seconds
  private final long perSecond;
  final long epoch; // when the count is zero, in seconds since 1970
  final TimeRange range; // the seconds that it can hold
  private final int lastNano; // the last nanosecond that it can hold in the last of those
  private final boolean local; // whether it runs on the local clock

  EpochCountCodec(
      Encoding encoding, int shift, long epoch, TimeRange range, int lastNano, boolean local) {
    super(encoding);
    this.shift = shift;
    perSecond = BigDecimal.ONE.movePointRight(shift).longValue();
    this.epoch = epoch;
    this.range = range;
    this.lastNano = lastNano;
    this.local = local;
  }

  private static EpochCountCodec utc(Encoding encoding, int shift, long epoch, TimeRange range) {
    return new EpochCountCodec(encoding, shift, epoch, range, WHOLE_SECOND, false);
  }

  private static EpochCountCodec wall(Encoding encoding, int shift, TimeRange range) {
    return new EpochCountCodec(encoding, shift, range.start(), range, WHOLE_SECOND, true);
  }

  @Override
  public final long roughSecond(Decimal number) {
    return number.floor(shift) + epoch;
  }

  @Override
  public final boolean resolve(Scan scan, int flags) {
    Decimal number = scan.number;
    number.split(shift);
    long second = number.seconds + epoch;
    if (!holds(second, number.nanos)) {
      return range.equals(TimeRange.ALL)
          ? scan.refuseAsOutsideValidRange(second, encoding)
          : scan.refuseAsOutside(range, encoding);
    }
    return resolveSecond(scan, second, number.nanos, flags);
  }

  /** Reads a whole count that is at hand as a number. It gives no reason if it cannot. */
  public final boolean readCount(Scan scan, long count) {
    long whole = Math.floorDiv(count, perSecond);
    int nano = (int) ((count - whole * perSecond) * (NANOS_PER_SECOND / perSecond));
    // A sum that overflows lands outside every range.
    return holds(whole + epoch, nano) && resolveSecond(scan, whole + epoch, nano, 0);
  }

  /** Resolves a second since 1970 on the clock that the count runs on. */
  boolean resolveSecond(Scan scan, long second, int nano, int flags) {
    return local
        ? Resolver.wallCount(scan, second, nano, flags, encoding)
        : Resolver.epoch(scan, second, nano, flags, encoding);
  }

  /** Returns the second since 1970 on the clock that the count runs on. */
  long secondOf(OffsetInstant time, long wall) {
    return local ? wall : time.epochSecond();
  }

  @Override
  public final String write(OffsetInstant time, long wall) {
    long second = secondOf(time, wall);
    if (!holds(second, time.nano())) {
      throw Writing.outside(range, time, encoding);
    }
    BigDecimal exact = BigDecimal.valueOf(second - epoch).add(BigDecimal.valueOf(time.nano(), 9));
    return Writing.plain(
        form() == Form.Scalar.DECIMAL
            ? exact
            : exact.movePointRight(shift).setScale(0, RoundingMode.FLOOR));
  }

  // Cocoa's own type is a floating-point number; the other counts are integers.
  @Override
  public final Form form() {
    return encoding == Encoding.COCOA ? Form.Scalar.DECIMAL : Form.Scalar.WHOLE;
  }

  final boolean holds(long second, int nano) {
    return range.contains(second) && (nano <= lastNano || second < range.end() - 1);
  }
}
