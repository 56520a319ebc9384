package io.tsnorm.encoding;

import io.tsnorm.time.OffsetInstant;
import io.tsnorm.time.Packed;

/** Reads the encodings whose value is one number. */
final class Numbers {
  static final long OLE_EPOCH = Range.startOf(1899, 12, 30);
  static final Range OLE = Range.years(100, 10_000);
  static final Range EXCEL_1900 = Range.years(1900, 10_000);
  static final Range EXCEL_1904 = Range.years(1904, 10_000);
  static final Range DOS = Range.years(1980, 2108);

  private static final int DAY = 86_400;

  private Numbers() {}

  static boolean isNumeric(Encoding encoding) {
    return switch (encoding) {
      case OLE, EXCEL_1900, EXCEL_1904, UNIX_DAYS, DOS, PACKED -> true;
      default -> Count.of(encoding) != null;
    };
  }

  /** Reads the value, decimal or with 0x, into {@code scan.number}. */
  static boolean take(Scan scan) {
    Cursor in = scan.in;
    return scan.number.read(in)
        || (in.end > 2 && in.bytes[0] == '0' && (in.bytes[1] | 0x20) == 'x' && takeHex(scan, 2));
  }

  /**
   * Also reads a packed value as tsnorm prints it, 16 hexadecimal digits with no 0x, and a serial
   * as European spreadsheets export it.
   */
  static boolean take(Scan scan, Encoding encoding) {
    boolean isSerial =
        encoding == Encoding.OLE
            || encoding == Encoding.EXCEL_1900
            || encoding == Encoding.EXCEL_1904;
    boolean bareHex = encoding == Encoding.PACKED && scan.in.end == 16;
    return (bareHex && scan.in.bytes[0] == '0' && takeHex(scan, 0))
        || take(scan)
        || (bareHex && takeHex(scan, 0))
        || (isSerial && scan.number.readWithComma(scan.in));
  }

  private static boolean takeHex(Scan scan, int from) {
    Cursor in = scan.in;
    long value = 0;
    for (in.position = from; !in.atEnd(); ) {
      long digit = in.hex(1);
      if (digit < 0) {
        return false;
      }
      if (value >>> 60 != 0) {
        return scan.refuse(ErrorCode.OUT_OF_RANGE, "it is wider than 64 bits");
      }
      value = value << 4 | digit;
    }
    scan.number.set(value, false);
    return true;
  }

  /** Returns where the number lands in a numeric encoding, to the day and ignoring zones. */
  static long roughSecond(Decimal number, Encoding encoding) {
    Count count = Count.of(encoding == Encoding.PACKED ? Encoding.FILETIME : encoding);
    if (count != null) {
      return number.floor(count.shift()) + count.epoch();
    }
    long whole = Math.max(-(1L << 40), Math.min(number.floor(0), 1L << 40));
    return switch (encoding) {
      case OLE, EXCEL_1900 -> OLE_EPOCH + whole * DAY;
      case EXCEL_1904 -> EXCEL_1904.start() + whole * DAY;
      case DOS ->
          Range.startOf(
              1980 + (int) (whole >> 25), (int) (whole >> 21) & 15, (int) (whole >> 16) & 31);
      default -> whole * DAY;
    };
  }

  /** Resolves {@code scan.number} in a numeric encoding. */
  static boolean resolve(Scan scan, Encoding encoding, int flags) {
    Count count = Count.of(encoding);
    if (count != null) {
      return count(scan, count, flags);
    }
    return switch (encoding) {
      case OLE -> serial(scan, OLE_EPOCH, OLE, flags, encoding);
      case EXCEL_1900 -> excel1900(scan, flags);
      case EXCEL_1904 -> serial(scan, EXCEL_1904.start(), EXCEL_1904, flags, encoding);
      case UNIX_DAYS -> unixDays(scan, flags);
      case DOS -> dos(scan, flags);
      case PACKED -> packed(scan, flags);
      default -> false;
    };
  }

  static boolean count(Scan scan, Count count, int flags) {
    Decimal number = scan.number;
    number.split(count.shift());
    long second = number.seconds + count.epoch();
    Encoding encoding = count.encoding();
    if (!count.holds(second, number.nanos)) {
      return count.range().equals(Range.ALL)
          ? scan.refuseAsOutsideValidRange(second, encoding)
          : scan.refuseAsOutside(count.range(), encoding);
    }
    if (encoding == Encoding.GPS) {
      long utc = GpsTime.toUtc(second);
      int leap = GpsTime.fromUtc(utc) == second ? 0 : Flag.LEAP_SECOND.bit();
      return Resolver.epoch(scan, utc, number.nanos, flags | leap, encoding);
    }
    return count.wall()
        ? Resolver.wallCount(scan, second, number.nanos, flags, encoding)
        : Resolver.epoch(scan, second, number.nanos, flags, encoding);
  }

  // Excel counts a 29 February 1900, so its serials meet OLE's only from March on.
  private static boolean excel1900(Scan scan, int flags) {
    long serial = scan.number.whole(0);
    if (serial == 60 && !scan.number.isNegative()) {
      return scan.refuse(
          ErrorCode.INVALID_DATE, "serial 60 is Excel's 29 February 1900, which never was");
    }
    return serial(
        scan, OLE_EPOCH + (serial < 60 ? DAY : 0), EXCEL_1900, flags, Encoding.EXCEL_1900);
  }

  // The sign belongs to the whole days; the fraction always runs forward from midnight.
  private static boolean serial(Scan scan, long epoch, Range range, int flags, Encoding encoding) {
    Decimal number = scan.number;
    long days = Math.min(number.whole(0), Integer.MAX_VALUE);
    long millis = (number.fractionTimes(2 * DAY * 1000L, false) + 1) / 2;
    long midnight = epoch + (number.isNegative() ? -days : days) * DAY;
    if (!range.contains(midnight)
        || !range.contains(midnight + millis / 1000)
        || (number.isNegative() && encoding != Encoding.OLE)) {
      return scan.refuseAsOutside(range, encoding);
    }
    return number.isWhole()
        ? date(scan, midnight, flags, encoding)
        : Resolver.wallCount(
            scan, midnight + millis / 1000, (int) (millis % 1000) * 1_000_000, flags, encoding);
  }

  private static boolean unixDays(Scan scan, int flags) {
    Decimal number = scan.number;
    number.splitDays();
    return (number.isWhole() && Range.ALL.contains(number.seconds))
        ? date(scan, number.seconds, flags, Encoding.UNIX_DAYS)
        : Resolver.wallCount(scan, number.seconds, number.nanos, flags, Encoding.UNIX_DAYS);
  }

  // Whole days are a date alone, which has a start even where the clocks skip midnight.
  private static boolean date(Scan scan, long midnight, int flags, Encoding encoding) {
    scan.fields.clear().setDate(midnight / DAY);
    scan.fields.flags = flags;
    return Resolver.fields(scan, encoding);
  }

  private static boolean dos(Scan scan, int flags) {
    long bits = scan.number.whole(0);
    if (!scan.number.isWhole()) {
      return false;
    }
    if (scan.number.isNegative() || bits >>> 32 != 0) {
      return scan.refuseAsOutside(DOS, Encoding.DOS);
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
        : Resolver.fields(scan, Encoding.DOS);
  }

  private static boolean packed(Scan scan, int flags) {
    Decimal number = scan.number;
    if (!number.isWhole()) {
      return false;
    }
    number.split(7);
    if (!Count.FILETIME.holds(number.seconds + Count.FILETIME.epoch(), number.nanos)) {
      return scan.refuseAsOutside(Count.FILETIME.range(), Encoding.PACKED);
    }
    long bits = number.seconds * 10_000_000 + number.nanos / 100;
    if ((bits & 127) > 124) {
      return scan.refuse(
          ErrorCode.INVALID_DATE, "its low seven bits are no offset: codes end at 124");
    }
    OffsetInstant time = Packed.unpack(bits);
    return scan.accept(
        time.epochSecond(), time.nano(), time.offsetSeconds(), flags, Encoding.PACKED);
  }
}
