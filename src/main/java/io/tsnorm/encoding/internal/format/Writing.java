package io.tsnorm.encoding.internal.format;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.internal.scan.Cursor;
import io.tsnorm.encoding.internal.scan.TimeRange;
import io.tsnorm.time.CivilTime;
import io.tsnorm.time.OffsetInstant;
import io.tsnorm.time.Offsets;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.util.Locale;

/** The steps that the codecs' writers share. */
public final class Writing {
  static final TimeRange FOUR_DIGIT_YEARS = TimeRange.years(0, 10_000);

  private Writing() {}

  /** Returns {@code second}, which stands for the time in that encoding, if it is in the range. */
  public static long within(TimeRange range, long second, OffsetInstant time, Encoding encoding) {
    if (!range.contains(second)) {
      throw outside(range, time, encoding);
    }
    return second;
  }

  static DateTimeException outside(TimeRange range, OffsetInstant time, Encoding encoding) {
    return new DateTimeException(
        time.localText() + " is outside the range of " + encoding.id() + ", " + range);
  }

  /** Returns the time on a clock with that offset, for an encoding whose year has four digits. */
  static CivilTime withFourDigitYear(OffsetInstant time, int offsetSeconds, Encoding encoding) {
    return CivilTime.of(
        within(FOUR_DIGIT_YEARS, time.epochSecond() + offsetSeconds, time, encoding));
  }

  /** Returns the local time as yyyyMMddHHmmss. */
  static String compact(OffsetInstant time, Encoding encoding) {
    CivilTime local = withFourDigitYear(time, time.offsetSeconds(), encoding);
    return local.toString().replace("-", "").replace("T", "").replace(":", "");
  }

  /** Returns a point and the first digits of the fraction, or nothing for no digits. */
  static String fraction(int nano, int digits) {
    return digits == 0 ? "" : "." + Integer.toString(1_000_000_000 + nano).substring(1, 1 + digits);
  }

  /** Returns the fewest digits, a multiple of {@code step}, that lose nothing of the fraction. */
  static int digitsFor(int nano, int step) {
    int digits = 0;
    while (nano % Cursor.powerOfTen(9 - digits) != 0) {
      digits += step;
    }
    return digits;
  }

  /** Returns the time in UTC if its offset has seconds, which few encodings can hold. */
  static OffsetInstant wholeMinutes(OffsetInstant time) {
    return time.offsetSeconds() % 60 == 0
        ? time
        : new OffsetInstant(time.epochSecond(), time.nano(), 0);
  }

  /** Returns the offset as +hhmm. */
  static String offset(OffsetInstant time) {
    return Offsets.isoText(time.offsetSeconds()).replace(":", "");
  }

  static long millis(OffsetInstant time) {
    return time.epochSecond() * 1000 + time.nano() / 1_000_000;
  }

  static String plain(BigDecimal number) {
    return number.stripTrailingZeros().toPlainString();
  }

  @SuppressWarnings("AnnotateFormatMethod") // that annotation is not in the JDK
  static String format(String layout, Object... values) {
    return String.format(Locale.ROOT, layout, values);
  }
}
