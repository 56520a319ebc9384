package io.tsnorm.encoding.internal.format;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.internal.scan.Cursor;
import io.tsnorm.encoding.internal.scan.EnglishWords;
import io.tsnorm.encoding.internal.scan.Fields;
import io.tsnorm.encoding.internal.scan.Resolver;
import io.tsnorm.encoding.internal.scan.Scan;
import io.tsnorm.time.Civil;
import io.tsnorm.time.CivilTime;
import io.tsnorm.time.OffsetInstant;
import io.tsnorm.time.Offsets;
import org.jspecify.annotations.Nullable;

/** ISO 8601 and two of its profiles: RFC 3339 and ASN.1's GeneralizedTime. */
public enum IsoCodec implements Codec {
  ISO8601,
  RFC3339,
  LDAP;

  @Override
  public boolean read(Scan scan) {
    return switch (this) {
      case ISO8601 -> readIso8601(scan, false);
      case RFC3339 -> readRfc3339(scan);
      case LDAP -> readLdap(scan, false);
    };
  }

  @Override
  public String write(OffsetInstant time, long wall) {
    return writeFixed(time, wall, Writing.digitsFor(time.nano(), this == LDAP ? 1 : 3));
  }

  @Override
  public String writeFixed(OffsetInstant instant, long wall, int digits) {
    OffsetInstant time = this == ISO8601 ? instant : Writing.wholeMinutes(instant);
    int offset = time.offsetSeconds();
    String fraction = Writing.fraction(time.nano(), digits);
    if (this == LDAP) {
      return Writing.compact(time, Encoding.LDAP)
          + fraction
          + (offset == 0 ? "Z" : Writing.offset(time));
    }
    CivilTime local =
        this == ISO8601
            ? CivilTime.of(time.epochSecond() + offset)
            : Writing.withFourDigitYear(time, offset, Encoding.RFC3339);
    return local + fraction + (offset == 0 ? "Z" : Offsets.isoText(offset));
  }

  @Override
  public int fractionDigits() {
    return 9;
  }

  /** Reads RFC 3339 a byte at a time. {@link FastRfc3339} is tested against this. */
  private static boolean readRfc3339(Scan scan) {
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
  public static boolean readIso8601(Scan scan, boolean auto) {
    Encoding found = take(scan, scan.in, auto);
    return found != null && Resolver.fields(scan, auto ? found : Encoding.ISO8601);
  }

  /** Fills the fields from all of {@code in}, and returns the narrowest encoding that it is in. */
  static @Nullable Encoding take(Scan scan, Cursor in, boolean auto) {
    Fields f = scan.fields.clear();
    in.position = 0;
    if (!takeDate(scan, in)) {
      return null;
    }
    if (in.atEnd()) {
      // Alone, 5551-234 is a telephone number sooner than a day of the year 5551.
      return auto && in.end < 10 && (f.year < 1900 || f.year > 2099) ? null : Encoding.ISO8601;
    }
    if (in.peek() == '[') {
      return takeSuffixes(scan, in) ? Encoding.ISO8601 : null;
    }
    boolean calendarDate = in.position == 10 && in.bytes[7] == '-';
    boolean spaced = in.take(' ');
    int start = in.position + (spaced ? 0 : 1);
    if (!(spaced || in.takeLetter('t'))
        || !takeTime(in, f)
        || (auto && isDoubtful(in, start, spaced))) {
      return null;
    }
    boolean rfcTime =
        calendarDate
            && in.bytes[16] == ':'
            && in.bytes[19] != ','
            && f.hour != 24
            && in.position > 18;
    int offsetLength = in.end - in.position;
    if (!takeOffset(in, f)) {
      return null;
    }
    if (in.atEnd()) {
      return rfcTime && (offsetLength == 1 || offsetLength == 6)
          ? Encoding.RFC3339
          : Encoding.ISO8601;
    }
    // The free grammar reads a name after a calendar date, but knows no week or ordinal dates.
    if (auto && !calendarDate && f.offset == Fields.ABSENT && Cursor.isLetter(in.peek())) {
      f.abbreviation = in.word();
      return EnglishWords.isUtc(f.abbreviation) && in.atEnd() ? Encoding.AUTO : null;
    }
    return takeSuffixes(scan, in) ? Encoding.ISO8601 : null;
  }

  /**
   * Tells whether a time that ISO 8601 allows was more likely written by someone who does not know
   * it: 10.30 for half past ten, 10-30 for the same, and after a space 10 or 10:30.45.
   */
  private static boolean isDoubtful(Cursor in, int start, boolean spaced) {
    int length = in.position - start;
    if (spaced) {
      return in.bytes[start + 2] != ':' || (length > 5 && in.bytes[start + 5] != ':');
    }
    return length == 2
        ? in.peek() == '-' && in.digitsAfter(1) == 2 && in.peek(3) != ':'
        : length == 5 && in.bytes[start + 2] == '.';
  }

  /** Reads GeneralizedTime: yyyyMMddHH, optional minutes, seconds and fraction, and an offset. */
  public static boolean readLdap(Scan scan, boolean auto) {
    Cursor in = scan.in;
    Fields f = scan.restart();
    int length = in.digitsAhead();
    if (length != 14 && length != 12 && length != 10) {
      return false;
    }
    f.year = in.digits(4, 4);
    // Without seconds it could as well be UTCTime, where a month follows a two-digit year.
    if (auto
        && length < 14
        && (f.year < 1913 || f.year > 2099 || (f.year > 2000 && f.year <= 2012))) {
      return false;
    }
    f.month = in.twoDigits();
    f.day = in.twoDigits();
    return takeTime(in, f)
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

  public static boolean setWeekDate(Scan scan, int writtenYear, int week, int weekday) {
    int year = scan.options.calendar.gregorianYear(scan.fields, writtenYear);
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

  public static boolean setOrdinalDate(Scan scan, int writtenYear, int day) {
    int year = scan.options.calendar.gregorianYear(scan.fields, writtenYear);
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
  private static boolean takeTime(Cursor in, Fields f) {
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
    return !(in.take('.') || in.take(',')) || f.takeFraction(in, unit);
  }

  private static boolean takeOffset(Cursor in, Fields f) {
    if (in.takeLetter('z')) {
      f.setZulu();
      return true;
    }
    return (in.peek() != '+' && in.peek() != '-') || f.takeOffset(in);
  }

  /** Takes RFC 9557's [Zone/Id] and [key=value] up to the end. No tag changes the instant. */
  public static boolean takeSuffixes(Scan scan, Cursor in) {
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
