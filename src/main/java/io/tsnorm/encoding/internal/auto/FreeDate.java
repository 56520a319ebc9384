package io.tsnorm.encoding.internal.auto;

import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.internal.scan.EnglishWords;
import io.tsnorm.encoding.internal.scan.Fields;
import io.tsnorm.encoding.internal.scan.Scan;
import io.tsnorm.encoding.internal.scan.ScanOptions.DateOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Collects the parts of a date in free text, and decides which is the day, month and year. */
final class FreeDate {
  /** What the text itself says that a part is. */
  enum Role {
    UNKNOWN,
    YEAR,
    MONTH,
    DAY
  }

  /** The separator for a word such as "at". What follows may be an hour, so it is no short year. */
  static final int BEFORE_TIME = '@';

  private static final DateOrder[] ORDERS = DateOrder.values();

  private final Scan scan;
  private final int[] values = new int[3];
  private final int[] widths = new int[3]; // 0 for a month's name
  private final int[] separators = new int[3]; // before each part; | stands for a loose one
  private final int[] indexOfRole = new int[Role.values().length];
  private int count;

  /** 1 after AD, -1 after BC, else 0. */
  int era;

  FreeDate(Scan scan) {
    this.scan = scan;
  }

  void clear() {
    count = 0;
    era = 0;
    Arrays.fill(indexOfRole, -1);
  }

  int count() {
    return count;
  }

  boolean isComplete() {
    return count == 3;
  }

  boolean hasMonthName() {
    int month = indexOf(Role.MONTH);
    return month >= 0 && widths[month] == 0;
  }

  boolean hasFullYear() {
    return widths[0] >= 4 || widths[2] >= 4;
  }

  boolean startsWithYear() {
    return count > 0 && widths[0] >= 4;
  }

  /** Returns the separator before a part. */
  int separator(int index) {
    return separators[index];
  }

  @SuppressWarnings("EnumOrdinal") // an index into our own array
  boolean add(int value, int width, int separator, Role role) {
    if (count == 3 || (role != Role.UNKNOWN && indexOf(role) >= 0)) {
      return false;
    }
    indexOfRole[role.ordinal()] = count;
    values[count] = value;
    widths[count] = width;
    separators[count++] = separator;
    return true;
  }

  /** Forgets a month's name that came first, as when it turns out to have been a weekday's. */
  void dropLeadingMonth() {
    int day = values[1];
    int width = widths[1];
    boolean hadDay = count == 2;
    clear();
    if (hadDay) {
      add(day, width, ' ', Role.UNKNOWN);
    }
  }

  @SuppressWarnings("EnumOrdinal") // an index into our own array
  private int indexOf(Role role) {
    return indexOfRole[role.ordinal()];
  }

  /** Sets the year, month and day of the fields. The time and the weekday must be there already. */
  boolean resolve() {
    if (count < 2) {
      return false;
    }
    return indexOf(Role.MONTH) >= 0 ? resolveAroundMonth() : resolveNumbers();
  }

  private boolean resolveAroundMonth() {
    int month = indexOf(Role.MONTH);
    if (separators[1] == ':' || (count == 3 && separators[2] == ':')) {
      return false;
    }
    if (count == 2) {
      int day = 1 - month;
      // Spreadsheets write April 2020 as Apr-20.
      boolean mayBeYear =
          month == 0
              && separators[1] != ' '
              && scan.fields.hour == Fields.ABSENT
              && indexOf(Role.DAY) < 0;
      return !mayBeYear && set(-1, month, day);
    }
    // The end of "April 28-29" is a day, and that of "April 29 0530" a time.
    boolean doubtful =
        widths[2] <= 2
            ? mayBeOtherThanLastPart()
            : values[2] < 1000
                && era == 0
                && separators[2] == ' '
                && scan.fields.hour == Fields.ABSENT;
    if (doubtful) {
      return false;
    }
    if (month == 0) {
      return set(2, 0, 1);
    }
    boolean yearFirst =
        widths[0] > 2
            || indexOf(Role.YEAR) == 0
            || indexOf(Role.DAY) == 2
            || (widths[0] == 2
                && widths[2] <= 2
                && indexOf(Role.DAY) < 0
                && indexOf(Role.YEAR) < 0
                && era == 0
                && scan.options.dateOrder == DateOrder.YMD);
    if (month == 2) {
      // Latvian and Kazakh put the day between the year and the month's name.
      return scan.options.names != null && startsWithYear() && hasMonthName() && set(0, 2, 1);
    }
    return yearFirst ? set(0, 1, 2) : set(2, 1, 0);
  }

  private boolean mayBeOtherThanLastPart() {
    int separator = separators[2];
    if (widths[2] == 0 || separator == ' ' || separator == ',') {
      return false;
    }
    boolean dayAfterYear = startsWithYear() && (separator == '.' || separator == '|');
    return separator == BEFORE_TIME || (separator != separators[1] && !dayAfterYear);
  }

  private boolean resolveNumbers() {
    if (!isNumericDate()) {
      return false;
    }
    if (widths[0] > 2) {
      return count == 3 && set(0, 1, 2);
    }
    DateOrder bound = scan.options.dateOrder;
    if (bound != null) {
      return fits(bound) ? set(bound) : refuseAgainst(bound);
    }
    DateOrder found = null;
    for (DateOrder order : ORDERS) {
      if (fits(order) && found != null && !isSameDate(found, order)) {
        return scan.refuse(ErrorCode.AMBIGUOUS, this::explainOrders);
      }
      found = fits(order) ? order : found;
    }
    if (found == null) {
      return scan.refuse(ErrorCode.INVALID_DATE, "no order of day, month and year makes it a date");
    }
    // Only the width of its last number keeps 21-6-7 from being 21 June 2007.
    if (count == 3 && era == 0 && widths[2] == 1 && values[0] >= 1 && values[0] <= 31) {
      return scan.refuse(
          ErrorCode.AMBIGUOUS,
          "its year may be the first number or the last; set tsnorm.date.order");
    }
    return mayBeOtherThanDate()
        ? scan.refuse(
            ErrorCode.AMBIGUOUS,
            "it may be a version or a time of day; if it is a date, set tsnorm.date.order")
        : set(found);
  }

  // One kind of separator, and a year of two or four digits at either end.
  private boolean isNumericDate() {
    int separator = separators[1];
    if (indexOf(Role.DAY) >= 0 || indexOf(Role.YEAR) == 1 || widths[1] > 2) {
      return false;
    }
    boolean ordered = scan.options.dateOrder != null; // then looser forms are dates too
    if (count == 2) {
      return (separator == '-' || separator == '/' || (separator == '.' && ordered))
          && scan.fields.hour != Fields.ABSENT;
    }

    return separators[2] == separator
        && separator != ','
        && separator != '|'
        && separator != BEFORE_TIME
        && (hasFullYear() || ((separator != ' ' || ordered) && separator != ':'))
        && (isYear(0) || isYear(2));
  }

  private boolean mayBeOtherThanDate() {
    if (separators[1] == ':') {
      return scan.fields.hour == Fields.ABSENT && values[2] < 1900;
    }
    return separators[1] == '.'
        && widths[2] <= 2
        && scan.fields.hour == Fields.ABSENT
        && (values[0] < 24 || widths[1] == 1 || widths[2] == 1);
  }

  /**
   * Tells whether the numbers look like a date in that order. Every month counts as 31 days here:
   * 30/02/23 is more likely a wrong day than a day in 2030.
   */
  private boolean fits(DateOrder order) {
    int month = values[monthIndex(order)];
    int day = values[dayIndex(order)];
    return (count == 2 || isYear(yearIndex(order)))
        && widths[dayIndex(order)] <= 2
        && month >= 1
        && month <= 12
        && day >= 1
        && day <= 31;
  }

  private boolean isYear(int index) {
    return widths[index] == 2
        || widths[index] == 4
        || (widths[index] > 4 && index == 0 && separators[1] == '-' && values[0] > 9999)
        || (era != 0 && widths[index] > 0);
  }

  private boolean isSameDate(DateOrder a, DateOrder b) {
    return values[dayIndex(a)] == values[dayIndex(b)]
        && values[monthIndex(a)] == values[monthIndex(b)]
        && (count == 2 || values[yearIndex(a)] == values[yearIndex(b)]);
  }

  private int yearIndex(DateOrder order) {
    return count == 2 ? -1 : order == DateOrder.YMD ? 0 : 2;
  }

  private int monthIndex(DateOrder order) {
    return order == DateOrder.MDY || (order == DateOrder.YMD && count == 2) ? 0 : 1;
  }

  private int dayIndex(DateOrder order) {
    return order == DateOrder.DMY ? 0 : order == DateOrder.YMD && count == 3 ? 2 : 1;
  }

  private boolean set(DateOrder order) {
    return set(yearIndex(order), monthIndex(order), dayIndex(order));
  }

  private boolean set(int year, int month, int day) {
    Fields f = scan.fields;
    if (widths[day] > 2
        || (indexOf(Role.DAY) >= 0 && indexOf(Role.DAY) != day)
        || (indexOf(Role.YEAR) >= 0 && indexOf(Role.YEAR) != year)
        || (year < 0 ? era != 0 : !isYear(year))) {
      return false;
    }
    f.month = values[month];
    f.day = values[day];
    if (year >= 0 && era != 0) {
      return f.setYearOfEra(scan, values[year], era);
    } else if (year >= 0 && widths[year] == 2) {
      f.setShortYear(values[year], scan.options.yearPivot);
    } else if (year >= 0) {
      f.year = values[year];
    }
    return true;
  }

  private boolean refuseAgainst(DateOrder order) {
    return scan.refuse(
        ErrorCode.INVALID_DATE,
        () -> "it is no date in the order " + order + "; check tsnorm.date.order");
  }

  private String explainOrders() {
    List<String> readings = new ArrayList<>();
    for (DateOrder order : ORDERS) {
      if (fits(order) && (count == 3 || order != DateOrder.YMD) && set(order)) {
        Fields f = scan.fields;
        readings.add(
            f.day
                + " "
                + EnglishWords.monthName(f.month)
                + (count == 2 ? "" : " " + f.year)
                + " ("
                + order
                + ")");
      }
    }
    return "it may be " + String.join(" or ", readings) + "; set tsnorm.date.order";
  }
}
