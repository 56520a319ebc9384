package io.tsnorm.encoding.internal.format;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.internal.scan.Decimal;
import io.tsnorm.encoding.internal.scan.Resolver;
import io.tsnorm.encoding.internal.scan.Scan;
import io.tsnorm.encoding.internal.scan.TimeRange;
import io.tsnorm.time.OffsetInstant;

/** Days since 1970 on the local clock. */
public final class UnixDaysCodec extends NumberCodec {
  public static final UnixDaysCodec UNIX_DAYS = new UnixDaysCodec();

  private UnixDaysCodec() {
    super(Encoding.UNIX_DAYS);
  }

  @Override
  public long roughSecond(Decimal number) {
    return roughWhole(number) * DAY;
  }

  @Override
  public boolean resolve(Scan scan, int flags) {
    Decimal number = scan.number;
    number.splitDays();
    return (number.isWhole() && TimeRange.ALL.contains(number.seconds))
        ? Resolver.wallDate(scan, number.seconds, flags, encoding)
        : Resolver.wallCount(scan, number.seconds, number.nanos, flags, encoding);
  }

  @Override
  public String write(OffsetInstant time, long wall) {
    return Long.toString(Math.floorDiv(wall, DAY));
  }
}
