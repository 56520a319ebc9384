package io.tsnorm.encoding.internal.pattern;

import io.tsnorm.encoding.internal.scan.Cursor;
import io.tsnorm.encoding.internal.scan.Unicode;
import io.tsnorm.text.SafeText;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** A pattern compiled to steps, and checked for the mistakes that would misread values. */
public record DatePattern(String text, List<Step> steps) {
  private static final Set<Field> NO_VALUE = EnumSet.range(Field.LITERAL, Field.CLOSE);

  /** What a step reads. */
  enum Field {
    LITERAL,
    SPACE,
    OPEN,
    CLOSE,
    ERA,
    YEAR,
    WEEK_YEAR,
    MONTH,
    WEEK,
    DAY,
    DAY_OF_YEAR,
    WEEKDAY,
    HALF,
    HOUR,
    MINUTE,
    SECOND,
    FRACTION,
    EPOCH_SECOND,
    OFFSET,
    ZONE
  }

  /** How a step's field is written. */
  enum Form {
    DIGITS,
    PADDED_DIGITS, // spaces may come first
    TEXT,
    SHORT_YEAR,
    HOUR_1_TO_12,
    HOUR_0_TO_11,
    HOUR_1_TO_24,
    ZONE_ID
  }

  /** One thing to read: from {@code min} to {@code max} digits, if it has any, or a literal. */
  record Step(Field field, Form form, int min, int max, String literal) {
    static Step digits(Field field, int min, int max) {
      return new Step(field, Form.DIGITS, min, max, "");
    }

    static Step text(Field field) {
      return new Step(field, Form.TEXT, 0, 0, "");
    }

    Step as(Form other) {
      return new Step(field, other, min, max, literal);
    }

    boolean hasDigits() {
      return max > 0;
    }
  }

  /**
   * Compiles java.time's letters, or strptime's conversions if there is a percent sign.
   *
   * @throws IllegalArgumentException if the pattern is malformed or is a known trap
   */
  public static DatePattern compile(String text) {
    try {
      List<Step> steps = parse(text);
      checkReadable(steps);
      return new DatePattern(text, withUtcLiteral(steps));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(SafeText.quote(text) + ": " + e.getMessage(), e);
    }
  }

  /** Returns the steps of a pattern to write in, which need not give a whole date. */
  static List<Step> stepsToWrite(String text) {
    List<Step> steps = parse(text);
    refuseIf(
        steps.stream().allMatch(step -> NO_VALUE.contains(step.field)),
        "it has no field of a date or time");
    return withUtcLiteral(steps);
  }

  static boolean isStrptime(String text) {
    return text.contains("%");
  }

  private static List<Step> parse(String text) {
    refuseIf(text.length() > 200, "it is longer than 200 characters");
    boolean strptime = isStrptime(text);
    String plain = Unicode.fold(text);
    List<Step> steps = strptime ? StrptimeSyntax.parse(plain) : JavaPatternSyntax.parse(plain);
    check(steps, strptime);
    return steps;
  }

  /** Appends a literal character, joining it to a literal before it. */
  static void addLiteral(List<Step> steps, char c) {
    Step last = steps.isEmpty() ? null : steps.get(steps.size() - 1);
    if (c == ' ') {
      if (last == null || last.field != Field.SPACE) {
        steps.add(Step.text(Field.SPACE));
      }
      return;
    }
    String before =
        last != null && last.field == Field.LITERAL ? steps.remove(steps.size() - 1).literal : "";
    char lower = Cursor.isLetter(c) ? (char) (c | 0x20) : c;
    steps.add(new Step(Field.LITERAL, Form.TEXT, 0, 0, before + lower));
  }

  // A quoted 'Z' or 'GMT' is how many patterns say UTC. Taking it as mere text would put the value
  // in the configured zone.
  private static List<Step> withUtcLiteral(List<Step> steps) {
    List<Step> result = new ArrayList<>(steps);
    if (steps.stream().noneMatch(step -> step.field == Field.OFFSET || step.field == Field.ZONE)) {
      result.replaceAll(
          step ->
              step.field == Field.LITERAL
                      && step.literal.matches("[^a-z]*(z|utc|gmt|\\+00:?00)[^a-z0-9+-]*")
                  ? new Step(Field.OFFSET, Form.TEXT, 0, 0, step.literal)
                  : step);
    }
    return List.copyOf(result);
  }

  private static void check(List<Step> steps, boolean strptime) {
    Set<Field> all = EnumSet.noneOf(Field.class);
    Set<Field> required = EnumSet.noneOf(Field.class);
    Set<Field> twice = EnumSet.noneOf(Field.class);
    boolean twelveHours = false;
    int depth = 0;
    for (Step step : steps) {
      depth += step.field == Field.OPEN ? 1 : step.field == Field.CLOSE ? -1 : 0;
      refuseIf(depth < 0, "a ] has no [");
      all.add(step.field);
      if (depth == 0 && !required.add(step.field)) {
        twice.add(step.field);
      }
      twelveHours |= step.form == Form.HOUR_1_TO_12 || step.form == Form.HOUR_0_TO_11;
    }
    refuseIf(depth > 0, "a [ has no ]");
    checkTraps(all, twice, twelveHours, strptime);
    twice.removeAll(NO_VALUE);
    twice.removeAll(EnumSet.of(Field.OFFSET, Field.ZONE));
    refuseIf(!twice.isEmpty(), "it has a field twice: " + twice);
  }

  private static void checkReadable(List<Step> steps) {
    Set<Field> all = EnumSet.noneOf(Field.class);
    steps.forEach(step -> all.add(step.field));
    checkWholeDate(all);
    checkWidths(steps);
  }

  private static void checkTraps(
      Set<Field> all, Set<Field> twice, boolean twelveHours, boolean strptime) {
    String monthAndMinute =
        strptime ? "%m is the month and %M the minute" : "MM is the month and mm the minute";
    refuseIf(
        all.contains(Field.MINUTE) && (!all.contains(Field.HOUR) || twice.contains(Field.MINUTE)),
        monthAndMinute);
    refuseIf(
        twice.contains(Field.MONTH) || (all.contains(Field.SECOND) && !all.contains(Field.MINUTE)),
        monthAndMinute);
    refuseIf(
        all.contains(Field.DAY_OF_YEAR) && (all.contains(Field.MONTH) || all.contains(Field.DAY)),
        strptime ? "%j is the day of the year; use %d" : "DD is the day of the year; use dd");
    refuseIf(
        all.contains(Field.WEEK_YEAR) && !all.contains(Field.WEEK),
        "%G is the year of a week, wrong around New Year; use %Y");
    refuseIf(
        twelveHours && !all.contains(Field.HALF),
        strptime
            ? "%I counts to 12 and there is no AM/PM; use %H, or add %p"
            : "hh counts to 12 and there is no AM/PM; use HH, or add a");
    refuseIf(all.contains(Field.HALF) && !all.contains(Field.HOUR), "it has AM/PM but no hour");
    refuseIf(
        all.contains(Field.FRACTION)
            && !all.contains(Field.SECOND)
            && !all.contains(Field.EPOCH_SECOND),
        strptime
            ? "it has a fraction but no seconds, %S"
            : "SS is the fraction; the seconds are ss");
  }

  private static void checkWholeDate(Set<Field> all) {
    Set<Field> civil = EnumSet.range(Field.ERA, Field.SECOND);
    civil.retainAll(all);
    if (all.contains(Field.EPOCH_SECOND)) {
      refuseIf(
          !civil.isEmpty() || all.contains(Field.ZONE),
          "%s is the seconds since 1970; the seconds of a minute are %S");
    } else if (all.contains(Field.WEEK)) {
      civil.removeAll(EnumSet.range(Field.HALF, Field.SECOND));
      refuseIf(
          !civil.equals(EnumSet.of(Field.WEEK_YEAR, Field.WEEK, Field.WEEKDAY)),
          "a week date is %G, %V and a weekday such as %u");
    } else if (all.contains(Field.DAY_OF_YEAR)) {
      refuseIf(!all.contains(Field.YEAR), "a day of the year needs its year");
    } else {
      boolean hasDay = all.contains(Field.DAY);
      refuseIf(
          !all.contains(Field.MONTH) || !(hasDay || all.contains(Field.YEAR)),
          "it needs a month and a day, or a month and a year");
      refuseIf(all.contains(Field.WEEKDAY) && !hasDay, "it has a weekday but no day");
    }
  }

  // With two numbers of no fixed width side by side, 2020111 is both January and November.
  private static void checkWidths(List<Step> steps) {
    int open = 0;
    for (Step step : steps) {
      open = !step.hasDigits() ? 0 : open + (step.min < step.max ? 1 : 0);
      refuseIf(open > 1, "numbers with nothing between them need fixed widths, such as MMdd");
    }
  }

  static void refuseIf(boolean wrong, String cause) {
    if (wrong) {
      throw new IllegalArgumentException(cause);
    }
  }
}
