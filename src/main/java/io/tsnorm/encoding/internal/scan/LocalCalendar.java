package io.tsnorm.encoding.internal.scan;

import static io.tsnorm.encoding.internal.scan.Fields.ABSENT;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.Flag;
import io.tsnorm.text.SafeText;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.Locale;
import java.util.Set;

/**
 * The calendar that a locale's dates may be in besides the Gregorian. Such dates often name no era,
 * so only the size of the year tells them apart.
 */
public enum LocalCalendar {
  GREGORIAN,
  /** Gregorian months and days, with 543 added to the year. The only one that we convert. */
  BUDDHIST,
  PERSIAN,
  HIJRI,
  HEBREW;

  private static final int BUDDHIST_LEAD = 543;
  private static final int FIRST_BUDDHIST_YEAR = 2400; // 1857

  /**
   * Returns a locale's calendar.
   *
   * @throws IllegalArgumentException if its tag asks for one that we do not convert
   */
  public static LocalCalendar of(Locale locale) {
    String asked = locale.getUnicodeLocaleType("ca");
    if (asked != null) {
      return switch (asked) {
        case "gregory", "iso8601" -> GREGORIAN;
        case "buddhist" -> BUDDHIST;
        default ->
            throw new IllegalArgumentException(
                "the calendar "
                    + SafeText.quote(asked)
                    + " is not supported; only gregory and buddhist are");
      };
    }
    return switch (locale.getLanguage()) {
      case "en" -> GREGORIAN;
      case "th" -> BUDDHIST;
      case "he", "iw", "yi", "ji" -> HEBREW;
      case "fa", "ps", "lrc", "mzn" -> PERSIAN;
      default ->
          Set.of("IR", "AF").contains(locale.getCountry())
              ? PERSIAN
              : usesArabicScript(locale) ? HIJRI : GREGORIAN;
    };
  }

  private static boolean usesArabicScript(Locale locale) {
    int letter = Month.JANUARY.getDisplayName(TextStyle.FULL, locale).codePointAt(0);
    return Character.UnicodeBlock.ARABIC.equals(Character.UnicodeBlock.of(letter));
  }

  /** Returns the Gregorian year for one written in the fields' era. */
  public int gregorianYear(Fields f, int year) {
    boolean buddhist =
        f.era == null
            ? this == BUDDHIST && year >= FIRST_BUDDHIST_YEAR
            : f.era == Fields.Era.BUDDHIST;
    return buddhist ? year - BUDDHIST_LEAD : year;
  }

  /** Makes the fields' year Gregorian, or refuses a date that may be in this calendar. */
  boolean convert(Scan scan, Encoding encoding) {
    Fields f = scan.fields;
    // The operating system fills these two, whatever its language.
    if (f.era == Fields.Era.COMMON || encoding == Encoding.TM || encoding == Encoding.SYSTEMTIME) {
      return true;
    }
    boolean freeForm = encoding == Encoding.AUTO || encoding == Encoding.PATTERN;
    boolean shortYear = freeForm && (f.flags & Flag.CENTURY_INFERRED.bit()) != 0;
    if (this == BUDDHIST) {
      int pivot = scan.options.yearPivot;
      if (shortYear
          && (f.era == null ? pivot == ScanOptions.USUAL_PIVOT : pivot < FIRST_BUDDHIST_YEAR)) {
        return scan.refuse(
            ErrorCode.AMBIGUOUS,
            "its two-digit year may be Buddhist; set tsnorm.year.pivot=2500 if it is, or"
                + " tsnorm.locale=th-u-ca-gregory if not");
      }
      f.year = f.year == ABSENT ? ABSENT : gregorianYear(f, f.year);
      return true;
    }
    // Persian and Hijri years are in the 1400s now, and Hebrew ones near 5800.
    boolean doubtful =
        this == HEBREW
            ? f.year >= 5500 && f.year < 6000
            : (f.year >= 1200 && f.year < 1700)
                || (this == PERSIAN && (shortYear || (freeForm && f.year == ABSENT)));
    return !doubtful
        || scan.refuse(
            ErrorCode.AMBIGUOUS,
            () ->
                "it may be in the "
                    + name().charAt(0)
                    + name().substring(1).toLowerCase(Locale.ROOT)
                    + " calendar, which is not converted; if it is Gregorian, add -u-ca-gregory to"
                    + " tsnorm.locale");
  }
}
