package io.tsnorm.encoding.internal.scan;

import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.Flag;
import io.tsnorm.time.CivilTime;
import org.jspecify.annotations.Nullable;

/** What a reader found in a value, not yet checked. {@link Resolver} turns it into an instant. */
public final class Fields {
  public static final int ABSENT = Integer.MIN_VALUE;

  /** An offset whose digits are out of range. */
  public static final int BAD_OFFSET = Integer.MAX_VALUE;

  /** What a value shows its year to count from. */
  public enum Era {
    COMMON,
    BUDDHIST
  }

  public @Nullable Era era; // null leaves it to the locale
  public int year;
  public int month;
  public int day;
  public int weekday; // 1 is Monday
  public int hour; // absent in a date alone
  public int minute;
  public int second;
  public int nano;
  public int offset;
  boolean offsetIsZulu; // Z or -00:00, which give UTC and claim nothing about local time
  boolean offsetFollowsName; // as in PST+8
  public @Nullable ZoneTable zone;
  boolean standardTime; // the zone has a name such as Pacific Standard Time
  public long abbreviation; // as Cursor.word gives it, or 0
  public int isDst; // as tm_isdst: negative if not known
  public int flags;

  public Fields clear() {
    era = null;
    year = ABSENT;
    month = ABSENT;
    day = ABSENT;
    weekday = ABSENT;
    hour = ABSENT;
    minute = 0;
    second = 0;
    nano = 0;
    isDst = -1;
    flags = 0;
    dropZone();
    return this;
  }

  public void setDate(long epochDay) {
    CivilTime date = CivilTime.of(epochDay * 86_400);
    era = Era.COMMON;
    year = date.year();
    month = date.month();
    day = date.day();
  }

  /** Sets the year from two digits, within the hundred years that begin at {@code pivot}. */
  public void setShortYear(int twoDigits, int pivot) {
    year = pivot + Math.floorMod(twoDigits - pivot, 100);
    flags |= Flag.CENTURY_INFERRED.bit();
  }

  /** Sets the year from one counted forward (era 1) or back (era -1) from the year 1. */
  public boolean setYearOfEra(Scan scan, int yearOfEra, int era) {
    this.era = Era.COMMON;
    year = era < 0 ? 1 - yearOfEra : yearOfEra;
    return yearOfEra > 0 || scan.refuse(ErrorCode.INVALID_DATE, "there is no year 0 BC or AD");
  }

  /** Copies what the other fields say of the offset and the zone. */
  public Fields copyZone(Fields other) {
    offset = other.offset;
    offsetIsZulu = other.offsetIsZulu;
    offsetFollowsName = other.offsetFollowsName;
    zone = other.zone;
    standardTime = other.standardTime;
    abbreviation = other.abbreviation;
    flags = other.flags;
    return this;
  }

  /** Forgets what the value said of its offset and its zone, which leaves a wall time. */
  void dropZone() {
    offset = ABSENT;
    offsetIsZulu = false;
    offsetFollowsName = false;
    zone = null;
    standardTime = false;
    abbreviation = 0;
    flags &= ~Flag.OFFSET_UNKNOWN.bit();
  }

  public void setZulu() {
    offset = 0;
    offsetIsZulu = true;
  }

  public void setOffset(boolean negative, int hours, int minutes, int seconds) {
    int size = hours * 3600 + minutes * 60 + seconds;
    offset = hours > 23 || minutes > 59 || seconds > 59 ? BAD_OFFSET : negative ? -size : size;
    if (negative && size == 0) {
      offsetIsZulu = true;
      flags |= Flag.OFFSET_UNKNOWN.bit();
    }
  }

  /** Takes +hh, +hhmm, +hhmmss, +hh:mm or +hh:mm:ss. */
  public boolean takeOffset(Cursor in) {
    boolean negative = in.peek() == '-';
    if (!in.take('+') && !in.take('-')) {
      return false;
    }
    int hours = in.twoDigits();
    int minutes = 0;
    int seconds = 0;
    if (in.take(':')) {
      minutes = in.twoDigits();
      seconds = in.take(':') ? in.twoDigits() : 0;
    } else if (Cursor.isDigit(in.peek())) {
      minutes = in.twoDigits();
      seconds = Cursor.isDigit(in.peek()) ? in.twoDigits() : 0;
    }
    setOffset(negative, hours, minutes, seconds);
    return (hours | minutes | seconds) >= 0;
  }

  /** Takes exactly +hhmm. */
  public boolean takeFourDigitOffset(Cursor in) {
    int start = in.position;
    return in.peek(3) != ':' && takeOffset(in) && in.position == start + 5;
  }

  /** Takes exactly hh:mm:ss. */
  public boolean takeClock(Cursor in) {
    hour = in.twoDigits();
    minute = in.take(':') ? in.twoDigits() : -1;
    second = in.take(':') ? in.twoDigits() : -1;
    return (hour | minute | second) >= 0;
  }

  /** Takes the digits of a fraction of the last unit read: 3,600, 60 or 1 seconds. */
  public boolean takeFraction(Cursor in, int unitSeconds) {
    if (unitSeconds == 1) {
      nano = in.nanos();
      return nano >= 0;
    }
    long nanos = in.fractionOf(unitSeconds * 1_000_000_000L);
    int seconds = (int) (nanos / 1_000_000_000);
    minute += seconds / 60;
    second = seconds % 60;
    nano = (int) (nanos % 1_000_000_000);
    return nanos >= 0;
  }
}
