package io.tsnorm.time;

import java.time.DateTimeException;

/**
 * A date and a time of day in no particular zone: C's {@code struct tm}, with the full year and
 * months from 1.
 *
 * @param year from {@link Civil#MIN_YEAR} to {@link Civil#MAX_YEAR}; 0 is 1 BC
 * @param month 1 to 12
 * @param day 1 to 31
 * @param hour 0 to 23
 * @param minute 0 to 59
 * @param second 0 to 59
 */
public record CivilTime(int year, int month, int day, int hour, int minute, int second) {
  static final long MIN_SECOND = Civil.epochSecond(Civil.MIN_YEAR, 1, 1, 0, 0, 0);
  static final long MAX_SECOND = Civil.epochSecond(Civil.MAX_YEAR, 12, 31, 23, 59, 59);

  /** Throws {@link DateTimeException} if there is no such date or time. */
  public CivilTime {
    Civil.epochSecond(year, month, day, hour, minute, second);
  }

  /**
   * Returns the fields of a count of seconds since 1970, as {@code gmtime} does. The method is
   * Cassio Neri's and Lorenz Schneider's, which needs no table and no branch.
   *
   * @throws DateTimeException if the year is out of range
   */
  public static CivilTime of(long epochSecond) {
    if (epochSecond < MIN_SECOND || epochSecond > MAX_SECOND) {
      throw outOfRange();
    }
    long seconds = epochSecond + Civil.BASE_DAYS * 86_400L;
    int time = (int) (seconds % 86_400);
    long quarterDays = seconds / 86_400 * 4 + 3;
    int centuries = (int) (quarterDays / 146_097);
    int inCentury = (int) (quarterDays % 146_097) | 3;
    int daysFromMarch = inCentury % 1461 / 4;
    int monthAndDay = 2141 * daysFromMarch + 197_913;
    int afterDecember = (305 - daysFromMarch) >> 31;
    return new CivilTime(
        centuries * 100 + inCentury / 1461 - Civil.BASE_YEARS - afterDecember,
        (monthAndDay >>> 16) - (afterDecember & 12),
        (monthAndDay & 0xffff) / 2141 + 1,
        time / 3600,
        time / 60 % 60,
        time % 60);
  }

  /**
   * Carries fields that are out of range over, as {@code timegm} does: month 13 is next January,
   * and day 0 is the last of the month before.
   *
   * @throws DateTimeException if the year is out of range once months, or all fields, have carried
   */
  public static CivilTime normalize(
      int year, int month, int day, int hour, int minute, int second) {
    long months = year * 12L + month - 1;
    long years = Math.floorDiv(months, 12);
    if (years < Civil.MIN_YEAR || years > Civil.MAX_YEAR) {
      throw outOfRange();
    }
    long days = Civil.epochDay((int) years, Math.floorMod(months, 12) + 1, 1) + (day - 1L);
    return of(days * 86_400 + hour * 3600L + minute * 60L + second);
  }

  /** Returns the seconds since 1970-01-01T00:00:00 on the same clock. */
  public long epochSecond() {
    return Civil.epochSecond(year, month, day, hour, minute, second);
  }

  /** Returns the day of the week, from 1 for Monday to 7 for Sunday. */
  public int dayOfWeek() {
    return Civil.dayOfWeek(Civil.epochDay(year, month, day));
  }

  /** Returns the day of the year, from 1. */
  public int dayOfYear() {
    return Civil.epochDay(year, month, day) - Civil.epochDay(year, 1, 0);
  }

  /** Returns ISO 8601 text such as 2020-04-29T04:48:15; a year outside 0 to 9999 has a sign. */
  @Override
  public String toString() {
    StringBuilder out = new StringBuilder(year < 0 ? "-" : year > 9999 ? "+" : "");
    pad(out, Math.abs(year), 4).append('-');
    pad(out, month, 2).append('-');
    pad(out, day, 2).append('T');
    pad(out, hour, 2).append(':');
    pad(out, minute, 2).append(':');
    return pad(out, second, 2).toString();
  }

  static StringBuilder pad(StringBuilder out, int value, int width) {
    String digits = Integer.toString(value);
    return out.append("0".repeat(Math.max(0, width - digits.length()))).append(digits);
  }

  private static DateTimeException outOfRange() {
    return new DateTimeException("the year is outside -1,000,000 to 1,000,000");
  }
}
