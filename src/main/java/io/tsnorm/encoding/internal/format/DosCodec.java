package io.tsnorm.encoding.internal.format;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.internal.scan.Decimal;
import io.tsnorm.encoding.internal.scan.Fields;
import io.tsnorm.encoding.internal.scan.Resolver;
import io.tsnorm.encoding.internal.scan.Scan;
import io.tsnorm.encoding.internal.scan.TimeRange;
import io.tsnorm.time.CivilTime;
import io.tsnorm.time.OffsetInstant;

/** An MS-DOS date in the high 16 bits and time in the low. */
public final class DosCodec extends NumberCodec {
  public static final DosCodec DOS = new DosCodec();

  private static final TimeRange RANGE = TimeRange.years(1980, 2108);

  private DosCodec() {
    super(Encoding.DOS);
  }

  @Override
  public long roughSecond(Decimal number) {
    long bits = roughWhole(number);
    return TimeRange.startOf(
        1980 + (int) (bits >> 25), (int) (bits >> 21) & 15, (int) (bits >> 16) & 31);
  }

  @Override
  public boolean resolve(Scan scan, int flags) {
    long bits = scan.number.whole(0);
    if (!scan.number.isWhole()) {
      return false;
    }
    if (scan.number.isNegative() || bits >>> 32 != 0) {
      return scan.refuseAsOutside(RANGE, encoding);
    }
    Fields f = scan.fields.clear();
    f.year = 1980 + (int) (bits >> 25);
    f.month = (int) (bits >> 21) & 15;
    f.day = (int) (bits >> 16) & 31;
    f.hour = (int) (bits >> 11) & 31;
    f.minute = (int) (bits >> 5) & 63;
    f.second = (int) (bits & 31) * 2;
    f.flags = flags;
    return f.second == 60
        ? scan.refuse(ErrorCode.INVALID_DATE, "a DOS time has no second 60")
        : Resolver.fields(scan, encoding);
  }

  @Override
  public String write(OffsetInstant time, long wall) {
    CivilTime t = CivilTime.of(Writing.within(RANGE, wall, time, encoding));
    long date = (t.year() - 1980L) << 9 | t.month() << 5 | t.day();
    return Long.toString(date << 16 | t.hour() << 11 | t.minute() << 5 | t.second() / 2);
  }
}
