package io.tsnorm.encoding.internal.scan;

import io.tsnorm.encoding.ErrorCode;

/** AM and PM, as the hours that they add, and a locale's finer periods of the day. */
public final class DayHalf {
  static final int AM = 0;
  public static final int PM = 12;
  public static final int NONE = -1;

  // A period is its mask of hours, moved up so that it cannot be mistaken for the three above.
  private static final int PERIOD_SHIFT = 4;

  private static final String[] MORNING = {"上午", "午前", "오전"};
  private static final String[] AFTERNOON = {"下午", "午後", "오후"};

  private DayHalf() {}

  /** Takes AM or PM, with or without dots, or its Chinese, Japanese or Korean word. */
  public static int take(Cursor in) {
    if (in.peek() < 0) {
      return in.takeAny(MORNING) ? AM : in.takeAny(AFTERNOON) ? PM : NONE;
    }
    int start = in.position;
    int half = in.takeLetter('a') ? AM : in.takeLetter('p') ? PM : NONE;
    boolean dotted = half != NONE && in.take('.');
    if (dotted) {
      in.take(' ');
    }
    if (half == NONE || !in.takeLetter('m') || Cursor.isLetter(in.peek())) {
      in.position = start;
      return NONE;
    }
    if (dotted) {
      in.take('.');
    }
    return half;
  }

  /** Takes a locale's word for AM, PM or another period of the day. */
  public static int takeLocal(Cursor in, LocaleNames names) {
    int start = in.position;
    int hours = names.periods.takeWord(in);
    int periodEnd = in.position;
    in.position = start;
    int half = names.halves.takeWord(in);
    if (half < 0 && hours < 0) {
      return NONE;
    }
    int found = half > 0 && in.position >= periodEnd ? (half - 1) * PM : hours << PERIOD_SHIFT;
    in.position = Math.max(in.position, periodEnd);
    in.take('.');
    return found;
  }

  /** Moves the hour into its half of the day. 13:00 PM says one thing twice, and 13:00 AM two. */
  public static boolean apply(Scan scan, int half) {
    Fields f = scan.fields;
    if (half > PM) {
      return applyPeriod(scan, half >> PERIOD_SHIFT);
    }
    // Japanese, among others, counts the afternoon from 0.
    boolean fromZero = scan.options.names != null;
    if (half == AM ? f.hour > 12 : (f.hour == 0 && !fromZero) || f.hour > 23) {
      int hour = f.hour;
      return scan.refuse(
          ErrorCode.INVALID_DATE, () -> "there is no hour " + hour + (half == AM ? " AM" : " PM"));
    }
    f.hour = f.hour % 12 + half;
    return true;
  }

  // The night runs over midnight, so each of the two hours that a dial shows must be tried.
  private static boolean applyPeriod(Scan scan, int hours) {
    Fields f = scan.fields;
    int hour = f.hour;
    boolean early = hour <= 12 && (hours >> (hour % 12) & 1) != 0;
    boolean late = hour > 0 && hour < 24 && (hours >> (hour % 12 + PM) & 1) != 0;
    if (early == late) {
      return scan.refuse(
          ErrorCode.AMBIGUOUS, () -> "its period of the day does not settle hour " + hour);
    }
    f.hour = hour % 12 + (late ? PM : AM);
    return true;
  }
}
