package io.tsnorm.encoding.internal.pattern;

import static io.tsnorm.encoding.internal.scan.Fields.ABSENT;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.internal.auto.TextTail;
import io.tsnorm.encoding.internal.format.IsoCodec;
import io.tsnorm.encoding.internal.pattern.DatePattern.Field;
import io.tsnorm.encoding.internal.pattern.DatePattern.Form;
import io.tsnorm.encoding.internal.pattern.DatePattern.Step;
import io.tsnorm.encoding.internal.scan.Cursor;
import io.tsnorm.encoding.internal.scan.DayHalf;
import io.tsnorm.encoding.internal.scan.Decimal;
import io.tsnorm.encoding.internal.scan.EnglishWords;
import io.tsnorm.encoding.internal.scan.Fields;
import io.tsnorm.encoding.internal.scan.LocaleNames;
import io.tsnorm.encoding.internal.scan.Resolver;
import io.tsnorm.encoding.internal.scan.Scan;
import io.tsnorm.encoding.internal.scan.TextWindow;
import io.tsnorm.encoding.internal.scan.ZoneText;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongToIntFunction;
import org.jspecify.annotations.Nullable;

/** Follows a pattern's steps over {@code scan.spare}, which holds the value folded to ASCII. */
@SuppressWarnings("EnumOrdinal") // fields index our own array
final class PatternReader {
  private static final int LONGEST_ENGLISH_NAME = 9;

  private final Scan scan;
  private final Cursor in;
  private final Fields f;
  private final ZoneText zone;
  private final int[] values = new int[Field.values().length];
  private final @Nullable TextTail tail; // set where other words may follow the timestamp
  private int optionalDepth;
  private Form yearForm = Form.DIGITS;
  private Form hourForm = Form.DIGITS;

  PatternReader(Scan scan, @Nullable TextTail tail) {
    this.tail = tail;
    this.scan = scan;
    in = scan.spare;
    f = scan.fields;
    zone = new ZoneText(scan, in);
  }

  boolean read(DatePattern pattern) {
    in.position = 0;
    f.clear();
    Arrays.fill(values, ABSENT);
    return follow(pattern.steps(), 0) && in.atEnd() && resolve();
  }

  /** Returns the end of the timestamp that the pattern matches from here on, if it does. */
  int endInText(DatePattern pattern, int start) {
    in.position = start;
    f.clear();
    Arrays.fill(values, ABSENT);
    if (tail == null || !follow(pattern.steps(), 0) || in.position == start) {
      return TextWindow.NONE;
    }
    boolean isPlaced =
        f.offset != ABSENT || f.zone != null || f.abbreviation != 0 || has(Field.EPOCH_SECOND);
    return tail.afterPattern(in.position, has(Field.HOUR), isPlaced, get(Field.HOUR));
  }

  /** Follows steps from {@code first} to the end of the pattern or of their optional section. */
  private boolean follow(List<Step> steps, int first) {
    int i = first;
    while (i < steps.size() && steps.get(i).field() != Field.CLOSE) {
      if (steps.get(i).field() == Field.OPEN) {
        followOptional(steps, i + 1);
        i = endOfSection(steps, i);
      } else if (!take(steps, i)) {
        return false;
      }
      i++;
    }
    return true;
  }

  private void followOptional(List<Step> steps, int first) {
    int position = in.position;
    int[] before = values.clone();
    Fields zoneBefore = new Fields().copyZone(f);
    Form year = yearForm;
    Form hour = hourForm;
    Fields.Era era = f.era;
    optionalDepth++;
    boolean followed = follow(steps, first);
    optionalDepth--;
    if (!followed) {
      in.position = position;
      System.arraycopy(before, 0, values, 0, values.length);
      f.copyZone(zoneBefore);
      yearForm = year;
      hourForm = hour;
      f.era = era;
    }
  }

  private static int endOfSection(List<Step> steps, int open) {
    int i = open;
    for (int depth = 1; depth > 0; ) {
      Field field = steps.get(++i).field();
      depth += field == Field.OPEN ? 1 : field == Field.CLOSE ? -1 : 0;
    }
    return i;
  }

  private boolean take(List<Step> steps, int index) {
    Step step = steps.get(index);
    if (step.hasDigits()) {
      return takeDigits(steps, index);
    }
    LocaleNames names = scan.options.names;
    boolean dotFollows = index + 1 < steps.size() && steps.get(index + 1).literal().startsWith(".");
    return switch (step.field()) {
      case LITERAL -> in.take(step.literal());
      case SPACE -> in.spaces();
      case ERA ->
          (names != null && names.takeEra(in, f))
              || (set(Field.ERA, EnglishWords.takeEra(in) + 2) && get(Field.ERA) != 2);
      case MONTH ->
          setName(
              Field.MONTH,
              names == null ? english(EnglishWords::month) : names.months.take(in),
              dotFollows);
      case WEEKDAY ->
          setName(
              Field.WEEKDAY,
              names == null ? english(EnglishWords::weekday) : names.weekdays.take(in),
              dotFollows);
      case HALF -> takeHalf(dotFollows);
      case EPOCH_SECOND -> takeEpochSecond();
      case OFFSET -> mayBeZone() && takeOffset(step.literal());
      default ->
          mayBeZone()
              && ((step.form() == Form.ZONE_ID && Cursor.isLetter(in.peek()))
                  ? zone.takeId()
                  : zone.takeAny());
    };
  }

  // An optional zone must not take the line's next word.
  private boolean mayBeZone() {
    return tail == null || optionalDepth == 0 || tail.isZone(in.position);
  }

  // A number leaves enough digits for those that touch it on the right.
  private boolean takeDigits(List<Step> steps, int index) {
    Step step = steps.get(index);
    if (step.form() == Form.PADDED_DIGITS
        || (step.form() == Form.HOUR_1_TO_12 && step.min() == 1)) {
      in.spaces();
    }
    int reserved = 0;
    for (int i = index + 1; i < steps.size() && steps.get(i).hasDigits(); i++) {
      reserved += steps.get(i).min();
    }
    int width = Math.max(step.min(), Math.min(step.max(), in.digitsAhead() - reserved));
    int value = in.digits(width, width);
    if (step.field() == Field.YEAR) {
      yearForm = step.form();
    } else if (step.field() == Field.HOUR) {
      hourForm = step.form();
    } else if (step.field() == Field.FRACTION && value >= 0) {
      value *= Cursor.powerOfTen(9 - width);
    } else if (step.field() == Field.WEEKDAY) {
      value = value == 0 ? 7 : value > 7 ? -1 : value;
    }
    return set(step.field(), value);
  }

  // The longest name wins, so that letters may follow one with no space between.
  private int english(LongToIntFunction lookUp) {
    int start = in.position;
    int found = -1;
    long word = 0;
    for (int i = start; i < start + LONGEST_ENGLISH_NAME && Cursor.isLetter(in.bytes[i]); i++) {
      word = word << 5 | (in.bytes[i] & 31);
      if (lookUp.applyAsInt(word) > 0) {
        found = lookUp.applyAsInt(word);
        in.position = i + 1;
      }
    }
    return found;
  }

  private boolean setName(Field field, int value, boolean dotFollows) {
    if (!dotFollows || in.peek(1) == '.') {
      in.take('.');
    }
    return set(field, value);
  }

  private boolean takeHalf(boolean dotFollows) {
    int half = DayHalf.take(in);
    LocaleNames names = scan.options.names;
    if (half != DayHalf.NONE || names == null) {
      return set(Field.HALF, half);
    }
    return setName(Field.HALF, (names.halves.take(in) - 1) * DayHalf.PM, dotFollows);
  }

  // The sign and any fraction are read as one number, so that -0.5 is half a second before 1970.
  private boolean takeEpochSecond() {
    int start = in.position;
    if (!scan.number.take(in)) {
      return false;
    }
    int end = in.position;
    in.position = start + (in.bytes[start] == '-' ? 1 : 0);
    in.position += in.digitsAhead();
    return in.position > start
        && (in.position == end || in.peek() == '.')
        && set(Field.EPOCH_SECOND, 0);
  }

  private boolean takeOffset(String utcLiteral) {
    if (!utcLiteral.isEmpty()) {
      f.setZulu();
      return in.take(utcLiteral);
    }
    if (in.takeLetter('z') || ((in.take("gmt") || in.take("utc")) && !zone.isAtSign())) {
      f.setZulu();
      return true;
    }
    return zone.isAtSign() && zone.takeOffset();
  }

  private boolean set(Field field, int value) {
    int before = get(field);
    values[field.ordinal()] = value;
    return value >= 0 && (before == ABSENT || before == value);
  }

  private int get(Field field) {
    return values[field.ordinal()];
  }

  private boolean has(Field field) {
    return get(field) != ABSENT;
  }

  private boolean resolve() {
    f.nano = Math.max(0, get(Field.FRACTION));
    if (has(Field.EPOCH_SECOND)) {
      Decimal number = scan.number;
      number.split(0);
      int nano = number.nanos != 0 ? number.nanos : f.nano;
      return Resolver.instantWithOffset(scan, number.seconds, nano, Encoding.PATTERN);
    }
    return resolveDate() && resolveTime() && Resolver.fields(scan, Encoding.PATTERN);
  }

  private boolean resolveDate() {
    if (has(Field.WEEK)) {
      return has(Field.WEEK_YEAR)
          && has(Field.WEEKDAY)
          && IsoCodec.setWeekDate(scan, get(Field.WEEK_YEAR), get(Field.WEEK), get(Field.WEEKDAY));
    }
    f.year = get(Field.YEAR);
    f.month = get(Field.MONTH);
    f.day = has(Field.DAY) ? get(Field.DAY) : 1;
    f.weekday = get(Field.WEEKDAY);
    if (has(Field.YEAR) && yearForm == Form.SHORT_YEAR) {
      f.setShortYear(f.year, scan.options.yearPivot);
    }
    if (has(Field.ERA) && !(has(Field.YEAR) && f.setYearOfEra(scan, f.year, get(Field.ERA) - 2))) {
      return false;
    }
    return has(Field.DAY_OF_YEAR)
        ? has(Field.YEAR) && IsoCodec.setOrdinalDate(scan, f.year, get(Field.DAY_OF_YEAR))
        : has(Field.MONTH) && (has(Field.DAY) || has(Field.YEAR));
  }

  private boolean resolveTime() {
    int hour = get(Field.HOUR);
    f.hour = hour;
    f.minute = Math.max(0, get(Field.MINUTE));
    f.second = Math.max(0, get(Field.SECOND));
    if (hour == ABSENT) {
      return !has(Field.MINUTE) && !has(Field.HALF);
    }
    boolean twelveHours = hourForm == Form.HOUR_1_TO_12 || hourForm == Form.HOUR_0_TO_11;
    int least = hourForm == Form.HOUR_1_TO_12 || hourForm == Form.HOUR_1_TO_24 ? 1 : 0;
    if (hour < least || hour >= least + (twelveHours ? 12 : 24)) {
      return scan.refuse(ErrorCode.INVALID_DATE, () -> "the pattern allows no hour " + hour);
    }
    f.hour = twelveHours ? hour % 12 + Math.max(0, get(Field.HALF)) : hour % 24;
    if (!has(Field.HALF)) {
      return !twelveHours
          || scan.refuse(ErrorCode.AMBIGUOUS, "it has a 12-hour time with no AM or PM");
    }
    return f.hour / 12 == get(Field.HALF) / 12
        || scan.refuse(
            ErrorCode.INVALID_DATE,
            "its AM or PM contradicts its hour, which the pattern counts to 24");
  }
}
