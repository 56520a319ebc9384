package io.tsnorm.encoding.internal.scan;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.chrono.IsoChronology;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.FormatStyle;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The words that a locale's layouts of dates and times put between their fields. */
final class LocaleLayouts {
  // A field, or all the text up to the next one.
  private static final Pattern TOKEN = Pattern.compile("([A-Za-z])\\1*|(?:'[^']*'|[^A-Za-z'])+");
  private static final Pattern WORD = Pattern.compile("\\p{L}[\\p{L}\\p{M}]*");

  /** Words within a date, such as Spanish "de". */
  final Set<String> dateWords = new HashSet<>();

  /** Words beside the time, such as German "um". */
  final Set<String> timeWords = new HashSet<>();

  /** The units in a time such as "16 h 48 min 15 s". */
  final Set<String> hourUnits = new HashSet<>();

  final Set<String> minuteUnits = new HashSet<>();

  /** Also a word that only closes a time, such as Bulgarian "ч.". */
  final Set<String> secondUnits = new HashSet<>();

  /** Whether the zone stands before the time, as in Chinese. */
  boolean zoneBeforeTime;

  LocaleLayouts(Locale locale) {
    for (FormatStyle style : FormatStyle.values()) {
      for (String token : tokens(style, null, locale)) {
        dateWords.addAll(words(token));
      }
      addLayout(tokens(style, style, locale));
    }
    addMissingWords(locale.getLanguage());
    timeWords.removeAll(dateWords);
  }

  private void addLayout(List<String> tokens) {
    char field = ' ';
    boolean hasZone = false;
    for (String token : tokens) {
      if (isField(token)) {
        field = token.charAt(0);
        hasZone |= field == 'z';
        zoneBeforeTime |= hasZone && field == 'm';
        continue;
      }
      Set<String> kind =
          switch (field) {
            case 'H', 'h' -> hourUnits;
            case 'm' -> minuteUnits;
            case 's' -> secondUnits;
            default -> timeWords;
          };
      kind.addAll(words(token));
    }
  }

  private static List<String> tokens(FormatStyle date, @Nullable FormatStyle time, Locale locale) {
    String layout =
        DateTimeFormatterBuilder.getLocalizedDateTimePattern(
            date, time, IsoChronology.INSTANCE, locale);
    return matches(TOKEN, layout);
  }

  private static boolean isField(String token) {
    return Cursor.isLetter(token.charAt(0));
  }

  private static List<String> words(String token) {
    return isField(token) ? List.of() : matches(WORD, Unicode.fold(token));
  }

  private static List<String> matches(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(MatchResult::group).toList();
  }

  private void addMissingWords(String language) {
    String text;
    try (InputStream in = LocaleLayouts.class.getResourceAsStream("joining-words.txt")) {
      text = new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    for (String line : text.split("\n", -1)) {
      if (line.startsWith(language + " |")) {
        String[] columns = line.split("\\|", -1);
        dateWords.addAll(matches(WORD, columns[1]));
        timeWords.addAll(matches(WORD, columns[2]));
      }
    }
  }
}
