package io.tsnorm.encoding.internal.format;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.internal.scan.Decimal;
import io.tsnorm.encoding.internal.scan.Resolver;
import io.tsnorm.encoding.internal.scan.Scan;
import io.tsnorm.encoding.internal.scan.TimeRange;
import io.tsnorm.time.OffsetInstant;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** The day numbers of OLE Automation and of Excel, whose fraction is the time of day. */
public final class SerialDayCodec extends NumberCodec {
  private static final long OLE_EPOCH = TimeRange.startOf(1899, 12, 30);
  private static final long MARCH_1900 = TimeRange.startOf(1900, 3, 1);

  // As many as a double holds beside five digits of days.
  private static final int DECIMALS = 11;

  public static final SerialDayCodec OLE = new SerialDayCodec(Encoding.OLE, OLE_EPOCH, 100);
  public static final SerialDayCodec EXCEL_1900 =
      new SerialDayCodec(Encoding.EXCEL_1900, OLE_EPOCH, 1900);
  public static final SerialDayCodec EXCEL_1904 =
      new SerialDayCodec(Encoding.EXCEL_1904, TimeRange.startOf(1904, 1, 1), 1904);

  private final long epoch;
  private final TimeRange range;

  private SerialDayCodec(Encoding encoding, long epoch, int firstYear) {
    super(encoding);
    this.epoch = epoch;
    range = TimeRange.years(firstYear, 10_000);
  }

  // European spreadsheets export a decimal comma.
  @Override
  boolean takeText(Scan scan) {
    return takeNumber(scan) || scan.number.readWithComma(scan.in);
  }

  @Override
  boolean takeBinary(Scan scan) {
    return false; // these are floating-point numbers, in no agreed byte order
  }

  @Override
  public long roughSecond(Decimal number) {
    return epoch + roughWhole(number) * DAY;
  }

  // Excel counts a 29 February 1900, so its serials meet OLE's only from March on.
  @Override
  public boolean resolve(Scan scan, int flags) {
    if (encoding != Encoding.EXCEL_1900) {
      return resolveFrom(scan, epoch, flags);
    }
    long serial = scan.number.whole(0);
    if (serial == 60 && !scan.number.isNegative()) {
      return scan.refuse(
          ErrorCode.INVALID_DATE, "serial 60 is Excel's 29 February 1900, which never was");
    }
    return resolveFrom(scan, epoch + (serial < 60 ? DAY : 0), flags);
  }

  // The sign belongs to the whole days; the fraction always runs forward from midnight.
  private boolean resolveFrom(Scan scan, long dayZero, int flags) {
    Decimal number = scan.number;
    long days = Math.min(number.whole(0), Integer.MAX_VALUE);
    long millis = (number.fractionTimes(2 * DAY * 1000L, false) + 1) / 2;
    long midnight = dayZero + (number.isNegative() ? -days : days) * DAY;
    if (!range.contains(midnight)
        || !range.contains(midnight + millis / 1000)
        || (number.isNegative() && encoding != Encoding.OLE)) {
      return scan.refuseAsOutside(range, encoding);
    }
    return number.isWhole()
        ? Resolver.wallDate(scan, midnight, flags, encoding)
        : Resolver.wallCount(
            scan, midnight + millis / 1000, (int) (millis % 1000) * 1_000_000, flags, encoding);
  }

  @Override
  public Form form() {
    return Form.Scalar.DECIMAL;
  }

  @Override
  public String write(OffsetInstant time, long wall) {
    long millis = wall * 1000 + (time.nano() + 500_000) / 1_000_000;
    long second = Writing.within(range, Math.floorDiv(millis, 1000), time, encoding);
    long days =
        Math.floorDiv(second - epoch, DAY)
            - (encoding == Encoding.EXCEL_1900 && second < MARCH_1900 ? 1 : 0);
    BigDecimal fraction =
        BigDecimal.valueOf(Math.floorMod(millis, DAY * 1000))
            .divide(BigDecimal.valueOf(DAY * 1000), DECIMALS, RoundingMode.HALF_UP);
    return (days < 0 ? "-" : "") + Writing.plain(fraction.add(BigDecimal.valueOf(Math.abs(days))));
  }
}
