package io.tsnorm.encoding.internal.auto;

import static io.tsnorm.encoding.internal.scan.TextWindow.NONE;

import io.tsnorm.encoding.internal.scan.Cursor;
import io.tsnorm.encoding.internal.scan.DayHalf;
import io.tsnorm.encoding.internal.scan.EnglishWords;
import io.tsnorm.encoding.internal.scan.LocaleNames;
import io.tsnorm.encoding.internal.scan.Scan;
import io.tsnorm.encoding.internal.scan.TextWindow;
import io.tsnorm.encoding.internal.scan.TimeRange;
import io.tsnorm.encoding.internal.scan.ZoneExtent;
import io.tsnorm.time.CivilTime;
import org.jspecify.annotations.Nullable;

/**
 * Decides what, after a date or a clock in a line, still belongs to it: a time of day, AM or PM, a
 * zone, a year. The free grammar would take more, since it may assume that all of a value is meant.
 */
public final class TextTail {
  /** What the text before the clock says about the year. */
  enum Year {
    FIRST,
    GIVEN,
    MAY_FOLLOW,
    /** The date has a weekday, as C's asctime writes it, which also checks the year. */
    SHOULD_FOLLOW
  }

  static final String DATE_MARKS = ".:-+/_";
  private static final long BC = EnglishWords.of("bc");
  private static final int MAX_GAP = 8; // marks and spaces between a date and its clock

  private final Scan scan;
  private final Cursor in;
  private final TextWindow text;
  private final byte[] bytes;
  private final ZoneExtent zone;
  private boolean trustsPattern;

  /** Why the end that was found may be the wrong one, or null. */
  @Nullable String doubt;

  public TextTail(Scan scan, TextWindow text) {
    this.scan = scan;
    this.text = text;
    in = scan.spare;
    bytes = text.bytes;
    zone = new ZoneExtent(scan, text);
  }

  /**
   * Returns the end of a timestamp that a pattern has matched up to here. What surely belongs to it
   * is added, so that the pattern refuses it; what is in doubt, the pattern has settled.
   */
  public int afterPattern(int at, boolean hasClock, boolean hasZone, int hour) {
    if (!text.isWordByte(at - 1) && bytes[at - 1] > 0) {
      return at;
    }
    if (hasZone) {
      return text.wordEnd(at, Cursor.isDigit(bytes[at - 1]) ? "." : "");
    }
    trustsPattern = true;
    int end = hasClock ? afterClock(text.wordEnd(at, ":"), hour, Year.GIVEN) : afterDate(at);
    trustsPattern = false;
    return end;
  }

  /** Tells whether a zone's name or an offset starts here, beyond doubt. */
  public boolean isZone(int at) {
    zone.clear();
    boolean found = zone.next(at) != NONE && !zone.doubtful;
    in.position = at;
    return found;
  }

  /**
   * Tells whether the digits after the comma or colon at the cursor are the seconds' fraction, and
   * not the next cell or field.
   */
  static boolean isFraction(Cursor in) {
    int width = in.digitsAfter(1);
    int next = in.peek(width + 1);
    boolean joined = Cursor.isDigit(in.peek(width + 2));
    if (joined && (next == '.' || next == '/')) {
      return false; // an address, an amount or a date
    }
    if (in.peek() == ':') {
      return width <= 3 || width == 6 || width == 7 || width == 9;
    }
    if (joined && (next == '+' || next == '-')) {
      int digits = in.digitsAfter(width + 2);
      return width <= 9 && (digits == 4 || (digits == 2 && in.peek(width + 4) != '-'));
    }
    if (Cursor.isLetter(next)) {
      int start = in.position;
      in.position += width + 1;
      boolean belongs = DayHalf.take(in) != DayHalf.NONE || EnglishWords.isUtc(in.word());
      belongs &= !Cursor.isDigit(in.peek());
      in.position = start;
      return belongs && width <= 9;
    }
    return width >= 3 && width <= 9 && next != ',';
  }

  /** Returns the end of a timestamp whose date, with no time of day so far, ends here. */
  int afterDate(int at) {
    zone.clear();
    boolean offset = text.joinsDigit(at, "+-") && bytes[at + 3] == ':' && bytes[at + 6] != ':';
    int end = offset ? at : text.wordEnd(at, DATE_MARKS);
    for (int i = at; i < end; i++) {
      if (bytes[i] == 'T' && Cursor.isDigit(bytes[i + 1])) {
        return afterClock(withFraction(end), 0, Year.GIVEN);
      }
    }
    int clock = offset ? NONE : clockAhead(end);
    if (clock != NONE) {
      return afterClock(withFraction(text.wordEnd(clock, ".:-")), 0, Year.GIVEN);
    }
    return era(zones(end));
  }

  private int withFraction(int at) {
    in.position = at;
    return text.joinsDigit(at, ",") && isFraction(in) ? at + 1 + text.digits(at + 1) : at;
  }

  // Looks past marks and one word, as in "2025-03-10][09:15" and "2025-03-10 time=09:15". Returns
  // an index within the clock.
  private int clockAhead(int at) {
    int i = at;
    for (int words = 0; words < 2; words++) {
      i = text.skipSpaces(i);
      for (int gap = 0; gap < MAX_GAP && isGap(i) && !isBlankedClock(i); gap++) {
        i++;
      }
      if (isBlankedClock(i)) {
        return i + "hh:mm:ss".length();
      }
      if (Cursor.isDigit(bytes[i])) {
        return isClock(i, words == 0) ? i : NONE;
      }
      while (Cursor.isLetter(bytes[i]) || bytes[i] < 0) {
        i++;
      }
    }
    return NONE;
  }

  private boolean isGap(int at) {
    return !text.isWordByte(at) && (bytes[at] >= ' ' || bytes[at] == '\t');
  }

  // Such as --:--:-- or xx:xx:xx.
  private boolean isBlankedClock(int at) {
    return at + 8 <= text.length()
        && bytes[at] != ' '
        && !Cursor.isDigit(bytes[at])
        && bytes[at + 1] == bytes[at]
        && bytes[at + 2] == ':'
        && bytes[at + 5] == ':';
  }

  private boolean isClock(int at, boolean nextToDate) {
    int width = text.digits(at);
    int end = at + width;
    if (width <= 3 && bytes[end] == ':' && (nextToDate || Cursor.isDigit(bytes[end + 1]))) {
      return true;
    }
    if (width > 2 || trustsPattern) {
      return false;
    }
    in.position = text.skipSpaces(end);
    if (nextToDate && in.peek() == ':' && text.digits(text.skipSpaces(in.position + 1)) == 2) {
      return true; // mail allows spaces around the colons
    }
    if (DayHalf.take(in) != DayHalf.NONE || (text.isOneOf(end, "hH") && nextToDate)) {
      return true;
    }
    boolean pair = text.isOneOf(end, ".-") && text.digits(end + 1) == 2;
    boolean isDate = pair && text.isOneOf(end + 3, ".-") && text.digits(end + 4) != 2;
    boolean isAmount = bytes[at - 1] == ',' || text.number(at, width) > 24;
    return nextToDate && pair && !isDate && !isAmount;
  }

  /** Returns the end of a timestamp whose clock, with any fraction, ends here. */
  int afterClock(int at, int hour, Year year) {
    zone.clear();
    int clockEnd = text.joinsDigit(at, ".") ? text.wordEnd(at, ".") : at;
    int end = zones(half(clockEnd, hour, year));
    if (year == Year.MAY_FOLLOW || year == Year.SHOULD_FOLLOW) {
      end = year(end, year, end > clockEnd);
    }
    return text.wordEnd(era(end), "");
  }

  /** Returns the end of any zone that follows. */
  int afterTime(int at) {
    zone.clear();
    return text.wordEnd(zones(at), "");
  }

  /** Returns the end of a count, with the offset that Git writes after one. */
  int afterCount(int at, boolean spaced) {
    int sign = at + (spaced && bytes[at] == ' ' ? 1 : 0);
    boolean offset = text.joinsDigit(sign, "+-") && text.digits(sign + 1) == 4;
    return offset && zone.isInUse(sign) && !text.nameGoesOn(sign + 5) ? sign + 5 : at;
  }

  private int zones(int at) {
    int end = at;
    for (int next; (next = zone.next(end)) != NONE; end = next) {
      if (zone.doubtful && trustsPattern) {
        break;
      } else if (zone.doubtful) {
        doubt = "its end may be a zone, or the line's next word";
      }
    }
    return end;
  }

  private int half(int at, int hour, Year year) {
    int start = text.skipSpaces(at);
    in.position = start;
    int half = DayHalf.take(in);
    int end = in.position;
    if (half == DayHalf.NONE) {
      LocaleNames names = scan.options.names;
      return names == null ? at : localWords(at, names);
    }
    if (start > at && text.nameGoesOn(end) && !(text.digits(end + 1) > 1 && isZone(end))) {
      return at;
    }
    zone.clear();
    if (half == DayHalf.PM || start == at || bytes[start] != 'a' || bytes[start + 1] != 'm') {
      return end;
    }
    // A small "am" is also a word, and only at 12 does it change the time.
    int next = text.skipSpaces(end);
    if (hour == 12 && year != Year.GIVEN && Cursor.isLetter(bytes[next]) && !isZone(end)) {
      doubt = "\"am\" may be the half of the day, or the line's next word";
    }
    zone.clear();
    return hour > 12 ? at : end;
  }

  // A word such as "Uhr" says nothing, but the period of the day or the zone may stand behind it.
  private int localWords(int at, LocaleNames names) {
    in.position = text.skipSpaces(at);
    if (DayHalf.takeLocal(in, names) != DayHalf.NONE) {
      return in.position;
    }
    in.position = text.skipSpaces(at);
    if (names.joiningWords.takeWord(in) < 0 && names.secondUnits.takeWord(in) < 0) {
      return at;
    }
    in.take('.');
    int end = in.position;
    in.spaces();
    if (DayHalf.takeLocal(in, names) != DayHalf.NONE) {
      return in.position;
    }
    boolean belongs = text.endsLine(end) || isZone(end);
    zone.clear();
    return belongs ? end : at;
  }

  private int era(int at) {
    int start = text.skipSpaces(at);
    boolean isEra = bytes[start] == 'B' && text.word(start) == BC && !text.nameGoesOn(start + 2);
    if (!isEra || (trustsPattern && !text.endsLine(start + 2))) {
      return at;
    }
    if (!text.endsLine(start + 2)) {
      doubt = "BC may be its era, or the line's next word";
    }
    return start + 2;
  }

  private int year(int at, Year expected, boolean afterZone) {
    int start = text.skipSpaces(at + (bytes[at] == ',' && bytes[at + 1] == ' ' ? 1 : 0));
    if (expected == Year.SHOULD_FOLLOW && !afterZone && text.isCapital(start)) {
      // Where date(1) puts its zone, a word that we do not know is one.
      int length = text.letters(start);
      boolean isName = length >= 2 && length <= 5 && text.isCapital(start + length - 1);
      start = isName ? text.skipSpaces(start + length) : start;
    }
    int end = start + 4;
    if (start == at || text.digits(start) != 4 || text.joinsDigit(end, ":")) {
      return at;
    }
    int year = text.number(start, 4);
    if (year < 1900 || year > 2199 || text.nameGoesOn(end)) {
      return at;
    }
    int zoneEnd = zones(end);
    boolean closed = text.endsLine(end) || text.isOneOf(end, "])>\"'");
    if (expected == Year.SHOULD_FOLLOW || zoneEnd > end || closed) {
      return zoneEnd;
    }
    // It may be a process id or a count, unless it is the year that the record was made in.
    if (year < 1970 || year > 2037) {
      return isNearReference(year) ? end : at;
    }
    if (!afterZone && hasReference() && !isNearReference(year)) {
      doubt = "its last number may be the year, or the line's next word";
    }
    return end;
  }

  private boolean hasReference() {
    return TimeRange.ALL.contains(scan.referenceSecond());
  }

  private boolean isNearReference(int year) {
    return hasReference() && Math.abs(CivilTime.of(scan.referenceSecond()).year() - year) <= 1;
  }
}
