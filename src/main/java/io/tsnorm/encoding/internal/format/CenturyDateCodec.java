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

/**
 * A wall date as one number: the years since 1900, then the day of the year (CYYDDD) or the month
 * and day (CYYMMDD). It is kept in numeric columns, so leading zeros mean nothing.
 */
public final class CenturyDateCodec extends NumberCodec {
  public static final CenturyDateCodec JDE_JULIAN = new CenturyDateCodec(Encoding.JDE_JULIAN, 1000);
  public static final CenturyDateCodec IBM_CYYMMDD =
      new CenturyDateCodec(Encoding.IBM_CYYMMDD, 10_000);

  private static final int FIRST_YEAR = 1900;
  private static final int YEARS = 1000; // the century has one digit
  private static final TimeRange RANGE = TimeRange.years(FIRST_YEAR, FIRST_YEAR + YEARS);

  private final int perYear; // what a year adds to the number

  private CenturyDateCodec(Encoding encoding, int perYear) {
    super(encoding);
    this.perYear = perYear;
  }

  @Override
  public long roughSecond(Decimal number) {
    long digits = roughWhole(number);
    if (digits < 0 || digits / perYear >= YEARS) {
      return Long.MAX_VALUE;
    }
    int year = FIRST_YEAR + (int) (digits / perYear);
    int rest = (int) (digits % perYear);
    return encoding == Encoding.JDE_JULIAN
        ? TimeRange.startOf(year, 1, 1) + (rest - 1L) * DAY
        : TimeRange.startOf(year, rest / 100, rest % 100);
  }

  @Override
  public boolean resolve(Scan scan, int flags) {
    if (!scan.number.isWhole()) {
      return false;
    }
    long digits = roughWhole(scan.number);
    if (digits < 0 || digits / perYear >= YEARS) {
      return scan.refuseAsOutside(RANGE, encoding);
    }
    if (digits == 0) {
      return scan.refuse(ErrorCode.INVALID_DATE, "0 stands for no date");
    }
    Fields f = scan.fields.clear();
    f.era = Fields.Era.COMMON;
    f.year = FIRST_YEAR + (int) (digits / perYear);
    f.flags = flags;
    int rest = (int) (digits % perYear);
    if (encoding == Encoding.JDE_JULIAN) {
      return IsoCodec.setOrdinalDate(scan, f.year, rest) && Resolver.fields(scan, encoding);
    }
    f.month = rest / 100;
    f.day = rest % 100;
    return Resolver.fields(scan, encoding);
  }

  @Override
  public String write(OffsetInstant time, long wall) {
    CivilTime t = CivilTime.of(Writing.within(RANGE, wall, time, encoding));
    long rest = encoding == Encoding.JDE_JULIAN ? t.dayOfYear() : t.month() * 100L + t.day();
    return Long.toString((long) (t.year() - FIRST_YEAR) * perYear + rest);
  }
}
