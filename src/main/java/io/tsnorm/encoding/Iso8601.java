package io.tsnorm.encoding;

import io.tsnorm.time.Civil;

/** Reads ISO 8601 and two of its profiles: RFC 3339 and ASN.1's GeneralizedTime. */
final class Iso8601 {
  private Iso8601() {}

  /** Reads RFC 3339 a byte at a time. */
  static boolean readRfc3339(Scan scan) {
    return takeRfc3339(scan.in, scan.restart()) && Resolver.fields(scan, Encoding.RFC3339);
  }

  private static boolean takeRfc3339(Cursor in, Fields f) {
    f.year = in.digits(4, 4);
    f.month = in.take('-') ? in.twoDigits() : -1;
    f.day = in.take('-') ? in.twoDigits() : -1;
    if ((f.year | f.month | f.day) < 0
        || !(in.takeLetter('t') || in.take(' '))
        || !f.takeClock(in)
        || (in.take('.') && !f.takeFraction(in, 1))) {
      return false;
    }
    if (in.takeLetter('z')) {
      f.setZulu();
      return in.atEnd();
    }
    return in.end - in.position == 6 && in.peek(3) == ':' && f.takeOffset(in) && in.atEnd();
  }

  /** Reads ISO 8601. Under {@code auto}, a value that is also RFC 3339 is recorded as that. */
  static boolean read(Scan scan, boolean auto) {
    Cursor in = scan.in;
    Fields f = scan.restart();
    if (!takeDate(scan, in)) {
      return false;
    }
    // After a space, "10" or "10.30" is more likely a person's time than an hour and its fraction.
    if (auto && in.peek() == ' ' && in.peek(3) != ':') {
      return false;
    }
    boolean plainDate = in.position == 10 && in.bytes[7] == '-';
    if ((in.takeLetter('t') || in.take(' ')) && !takeTime(in, f, auto)) {
      return false;
    }
    boolean plainTime =
        plainDate && in.bytes[16] == ':' && in.bytes[19] != ',' && f.hour != 24 && in.position > 18;
    int offsetLength = in.end - in.position;
    if (f.hour != Fields.ABSENT && !takeOffset(in, f)) {
      return false;
    }
    boolean rfc3339 = auto && plainTime && in.atEnd() && (offsetLength == 1 || offsetLength == 6);
    return takeSuffixes(scan, in)
        && Resolver.fields(scan, rfc3339 ? Encoding.RFC3339 : Encoding.ISO8601);
  }

  /** Reads GeneralizedTime: yyyyMMddHH, optional minutes, seconds and fraction, and an offset. */
  static boolean readLdap(Scan scan, boolean auto) {
    Cursor in = scan.in;
    Fields f = scan.restart();
    int length = in.digitsAhead();
    // Ten or twelve digits may as well be UTCTime, whose year has two.
    if (length != 14 && (auto || (length != 10 && length != 12))) {
      return false;
    }
    f.year = in.digits(4, 4);
    f.month = in.twoDigits();
    f.day = in.twoDigits();
    return takeTime(in, f, false)
        && !(auto && in.atEnd())
        && takeOffset(in, f)
        && in.atEnd()
        && Resolver.fields(scan, Encoding.LDAP);
  }

  /** Takes a calendar, ordinal or week date, basic or extended. */
  private static boolean takeDate(Scan scan, Cursor in) {
    Fields f = scan.fields;
    boolean negative = in.take('-');
    boolean signed = negative || in.take('+');
    int year = in.digits(4, signed ? 9 : 4);
    boolean extended = in.take('-');
    if (year < 0 || (signed && !extended) || (negative && year == 0)) {
      return false;
    }
    f.year = negative ? -year : year;
    if (in.takeLetter('w')) {
      int week = in.twoDigits();
      int weekday = !extended || in.take('-') ? in.digits(1, 1) : -1;
      return (week | weekday) >= 0 && setWeekDate(scan, f.year, week, weekday);
    }
    if (Cursor.isDigit(in.peek(2)) && !Cursor.isDigit(in.peek(3))) {
      int day = in.digits(3, 3);
      return day >= 0 && setOrdinalDate(scan, f.year, day);
    }
    f.month = in.twoDigits();
    f.day = !extended || in.take('-') ? in.twoDigits() : -1;
    return (f.month | f.day) >= 0;
  }

  static boolean setWeekDate(Scan scan, int year, int week, int weekday) {
    if (year <= Civil.MIN_YEAR || year >= Civil.MAX_YEAR) {
      return scan.refuseAsOutsideValidRange(Long.MAX_VALUE, Encoding.ISO8601);
    }
    long monday = firstMonday(year) + (week - 1) * 7L;
    if (week < 1 || monday >= firstMonday(year + 1) || weekday < 1 || weekday > 7) {
      return scan.refuse(
          ErrorCode.INVALID_DATE, () -> year + " has no week " + week + ", day " + weekday);
    }
    scan.fields.setDate(monday + weekday - 1);
    return true;
  }

  static boolean setOrdinalDate(Scan scan, int year, int day) {
    if (year <= Civil.MIN_YEAR || year >= Civil.MAX_YEAR) {
      return scan.refuseAsOutsideValidRange(Long.MAX_VALUE, Encoding.ISO8601);
    }
    if (day < 1 || day > (Civil.isLeapYear(year) ? 366 : 365)) {
      return scan.refuse(ErrorCode.INVALID_DATE, () -> year + " has no day " + day);
    }
    scan.fields.setDate(Civil.epochDay(year, 1, day));
    return true;
  }

  // Week 1 is the one with 4 January in it.
  private static long firstMonday(int year) {
    long fourth = Civil.epochDay(year, 1, 4);
    return fourth - Civil.dayOfWeek(fourth) + 1;
  }

  /** Takes hh, hhmm, hhmmss, hh:mm or hh:mm:ss, and a fraction of the last of those units. */
  private static boolean takeTime(Cursor in, Fields f, boolean auto) {
    f.hour = in.twoDigits();
    int unit = 3600;
    boolean extended = in.peek() == ':';
    if (extended ? in.take(':') : Cursor.isDigit(in.peek())) {
      f.minute = in.twoDigits();
      unit = 60;
      if (extended ? in.take(':') : Cursor.isDigit(in.peek())) {
        f.second = in.twoDigits();
        unit = 1;
      }
    }
    if ((f.hour | f.minute | f.second) < 0) {
      return false;
    }
    // 10:30.45 may be seconds after a dot, and T10-30 minutes after a dash: auto guesses neither.
    boolean doubtful =
        unit == 3600 && in.peek() == '-' && in.digitsAfter(1) == 2 && in.peek(3) != ':';
    if (in.peek() == '.' && unit > 1) {
      doubtful = in.digitsAfter(1) == 2;
    }
    return !(auto && doubtful) && (!(in.take('.') || in.take(',')) || f.takeFraction(in, unit));
  }

  private static boolean takeOffset(Cursor in, Fields f) {
    if (in.takeLetter('z')) {
      f.setZulu();
      return true;
    }
    return (in.peek() != '+' && in.peek() != '-') || f.takeOffset(in);
  }

  /** Takes RFC 9557's [Zone/Id] and [key=value] up to the end. No tag changes the instant. */
  static boolean takeSuffixes(Scan scan, Cursor in) {
    for (boolean first = true; in.take('['); first = false) {
      boolean critical = in.take('!');
      int start = in.position;
      while (in.peek() > ' ' && in.peek() != ']') {
        in.position++;
      }
      String text = in.text(start, in.position);
      boolean understood =
          in.take(']')
              && (text.contains("=")
                  ? !critical || text.startsWith("u-ca=")
                  : first && scan.nameZone(text));
      if (!understood) {
        return false;
      }
    }
    return in.atEnd();
  }
}
