package io.tsnorm.encoding.internal.format;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.Flag;
import io.tsnorm.encoding.internal.scan.Abbreviations;
import io.tsnorm.encoding.internal.scan.Cursor;
import io.tsnorm.encoding.internal.scan.EnglishWords;
import io.tsnorm.encoding.internal.scan.Fields;
import io.tsnorm.encoding.internal.scan.Resolver;
import io.tsnorm.encoding.internal.scan.Scan;
import io.tsnorm.encoding.internal.scan.TimeRange;
import io.tsnorm.time.CivilTime;
import io.tsnorm.time.OffsetInstant;

/** The dates with English names that protocols fix: mail, HTTP, web logs and syslog. */
public enum InternetDateCodec implements Codec {
  RFC2822,
  HTTP,
  CLF,
  SYSLOG;

  private static final int MAIL_PIVOT = 1950;
  private static final long J = EnglishWords.of("j");

  private static final long[] US_ZONES = {
    EnglishWords.of("est"),
    EnglishWords.of("edt"),
    EnglishWords.of("cst"),
    EnglishWords.of("cdt"),
    EnglishWords.of("mst"),
    EnglishWords.of("mdt"),
    EnglishWords.of("pst"),
    EnglishWords.of("pdt")
  };

  @Override
  public boolean read(Scan scan) {
    return switch (this) {
      case RFC2822 -> readRfc2822(scan, false);
      case HTTP -> readHttp(scan);
      case CLF -> readClf(scan);
      case SYSLOG -> readSyslog(scan);
    };
  }

  @Override
  public String write(OffsetInstant time, long wall) {
    return switch (this) {
      case RFC2822 -> writeRfc2822(Writing.wholeMinutes(time));
      case HTTP -> mailDate(Writing.withFourDigitYear(time, 0, Encoding.HTTP)) + " GMT";
      case CLF -> writeClf(Writing.wholeMinutes(time));
      case SYSLOG -> writeSyslog(CivilTime.of(wall));
    };
  }

  /**
   * Reads RFC 2822. Its own meanings for short years, CST and single letters are guesses unless the
   * value is known to be from mail, so under {@code auto} they do not apply.
   */
  public static boolean readRfc2822(Scan scan, boolean auto) {
    Cursor in = scan.in;
    Fields f = scan.restart();
    skipComments(in);
    if (Cursor.isLetter(in.peek())) {
      f.weekday = shortWeekday(in);
      skipComments(in);
      if (f.weekday < 0 || !in.take(',')) {
        return false;
      }
      skipComments(in);
    }
    f.day = in.digits(1, 2);
    f.month = skipComments(in) ? shortMonth(in) : -1;
    if ((f.day | f.month) < 0
        || !skipComments(in)
        || !takeMailYear(in, f, auto)
        || !skipComments(in)
        || !takeMailClock(in, f)
        || !takeMailZone(scan, auto)) {
      return false;
    }
    skipComments(in);
    return in.atEnd() && Resolver.fields(scan, Encoding.RFC2822);
  }

  private static boolean takeMailYear(Cursor in, Fields f, boolean auto) {
    int length = in.digitsAhead();
    f.year = auto ? in.digits(4, 4) : in.digits(2, 9);
    if (f.year < 0) {
      return false;
    }
    if (length == 2) {
      f.setShortYear(f.year, MAIL_PIVOT);
    } else if (length == 3) {
      f.year += 1900;
      f.flags |= Flag.CENTURY_INFERRED.bit();
    }
    return true;
  }

  // Takes the white space after the time too, and requires it before a numeric offset.
  private static boolean takeMailClock(Cursor in, Fields f) {
    f.hour = in.twoDigits();
    skipComments(in);
    f.minute = twoDigitsAfterColon(in);
    boolean spaced = skipComments(in);
    if (in.peek() == ':') {
      f.second = twoDigitsAfterColon(in);
      spaced = skipComments(in);
    }
    return (f.hour | f.minute | f.second) >= 0 && (spaced || Cursor.isLetter(in.peek()));
  }

  private static int twoDigitsAfterColon(Cursor in) {
    if (!in.take(':')) {
      return -1;
    }
    skipComments(in);
    return in.twoDigits();
  }

  private static boolean takeMailZone(Scan scan, boolean auto) {
    Fields f = scan.fields;
    long word = scan.in.word();
    if (word == 0) {
      return f.takeFourDigitOffset(scan.in);
    }
    f.abbreviation = word;
    if (EnglishWords.isUtc(word) || Abbreviations.configured(scan, word) != null) {
      return true;
    }
    for (int i = 0; i < US_ZONES.length; i++) {
      if (word == US_ZONES[i]) {
        f.offset = (-5 - i / 2 + i % 2) * 3600;
        return !auto
            || f.offset
                == Abbreviations.offset(scan, word, TimeRange.startOf(f.year, f.month, f.day));
      }
    }
    if (word > 0 && word < EnglishWords.Z && word != J) {
      f.setOffset(true, 0, 0, 0); // RFC 822 had the military signs backwards, so they say nothing
    }
    return !auto && word > 0;
  }

  /** Takes white space and comments, which nest, and tells whether there was any. */
  private static boolean skipComments(Cursor in) {
    int start = in.position;
    while (true) {
      int c = in.peek();
      if (c == ' ' || c == '\t' || c == '\r' || c == '\n') {
        in.position++;
      } else if (c != '(' || !takeComment(in)) {
        return in.position > start;
      }
    }
  }

  public static boolean takeComment(Cursor in) {
    int depth = 0;
    for (int i = in.position; i < in.end; i += in.bytes[i] == '\\' ? 2 : 1) {
      depth += in.bytes[i] == '(' ? 1 : in.bytes[i] == ')' ? -1 : 0;
      if (depth == 0) {
        in.position = i + 1;
        return true;
      }
    }
    return false;
  }

  /** Reads any of HTTP's three forms, all of which are in UTC. */
  private static boolean readHttp(Scan scan) {
    return readHttpWithGmt(scan) || (scan.refusal == null && readAsctime(scan));
  }

  /** Reads "Sun, 06 Nov 1994 08:49:37 GMT" or "Sunday, 06-Nov-94 08:49:37 GMT". */
  public static boolean readHttpWithGmt(Scan scan) {
    Cursor in = scan.in;
    Fields f = scan.restart();
    f.weekday = EnglishWords.weekday(in.word());
    boolean old = in.position > 3;
    char separator = old ? '-' : ' ';
    f.day = in.take(", ") ? in.twoDigits() : -1;
    f.month = in.take(separator) ? shortMonth(in) : -1;
    f.year = !in.take(separator) ? -1 : old ? in.twoDigits() : in.digits(4, 4);
    if ((f.weekday | f.day | f.month | f.year) < 0
        || !(in.take(' ') && f.takeClock(in) && in.take(" gmt") && in.atEnd())) {
      return false;
    }
    if (old) {
      f.setShortYear(f.year, scan.options.yearPivot);
    }
    f.setZulu();
    return Resolver.fields(scan, Encoding.HTTP);
  }

  private static boolean readAsctime(Scan scan) {
    Cursor in = scan.in;
    Fields f = scan.restart();
    f.weekday = shortWeekday(in);
    if (f.weekday < 0 || !(in.take(' ') && takeMonthDayClock(in, f) && in.take(' '))) {
      return false;
    }
    f.year = in.digits(4, 4);
    f.setZulu();
    return f.year >= 0 && in.atEnd() && Resolver.fields(scan, Encoding.HTTP);
  }

  /** Reads "Apr 29 04:48:15", and the fraction that some daemons add. */
  public static boolean readSyslog(Scan scan) {
    Cursor in = scan.in;
    Fields f = scan.restart();
    return takeMonthDayClock(in, f)
        && (!in.take('.') || f.takeFraction(in, 1))
        && in.atEnd()
        && Resolver.fields(scan, Encoding.SYSLOG);
  }

  private static boolean takeMonthDayClock(Cursor in, Fields f) {
    f.month = shortMonth(in);
    f.day = in.spaces() ? in.digits(1, 2) : -1;
    return (f.month | f.day) >= 0 && in.take(' ') && f.takeClock(in);
  }

  /** Reads "[29/Apr/2020:04:48:15 -0700]", with or without the brackets. */
  public static boolean readClf(Scan scan) {
    Cursor in = scan.in;
    Fields f = scan.restart();
    boolean bracketed = in.take('[');
    f.day = in.twoDigits();
    f.month = in.take('/') ? shortMonth(in) : -1;
    f.year = in.take('/') ? in.digits(4, 4) : -1;
    return (f.day | f.month | f.year) >= 0
        && in.take(':')
        && f.takeClock(in)
        && (!in.take('.') || f.takeFraction(in, 1))
        && in.take(' ')
        && f.takeFourDigitOffset(in)
        && (!bracketed || in.take(']'))
        && in.atEnd()
        && Resolver.fields(scan, Encoding.CLF);
  }

  private static int shortMonth(Cursor in) {
    long word = in.word();
    return EnglishWords.hasThreeLetters(word) ? EnglishWords.month(word) : -1;
  }

  private static int shortWeekday(Cursor in) {
    long word = in.word();
    return EnglishWords.hasThreeLetters(word) ? EnglishWords.weekday(word) : -1;
  }

  private static String writeRfc2822(OffsetInstant time) {
    CivilTime t = Writing.withFourDigitYear(time, time.offsetSeconds(), Encoding.RFC2822);
    return mailDate(t) + " " + Writing.offset(time);
  }

  private static String writeClf(OffsetInstant time) {
    CivilTime t = Writing.withFourDigitYear(time, time.offsetSeconds(), Encoding.CLF);
    return Writing.format(
        "%02d/%s/%04d:%s %s", t.day(), month(t), t.year(), clock(t), Writing.offset(time));
  }

  private static String writeSyslog(CivilTime t) {
    return Writing.format("%s %2d %s", month(t), t.day(), clock(t));
  }

  private static String mailDate(CivilTime t) {
    return Writing.format(
        "%.3s, %02d %s %04d %s",
        EnglishWords.weekdayName(t.dayOfWeek()), t.day(), month(t), t.year(), clock(t));
  }

  private static String month(CivilTime t) {
    return EnglishWords.monthName(t.month()).substring(0, 3);
  }

  private static String clock(CivilTime t) {
    return Writing.format("%02d:%02d:%02d", t.hour(), t.minute(), t.second());
  }
}
