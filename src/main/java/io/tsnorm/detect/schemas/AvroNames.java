package io.tsnorm.detect.schemas;

import java.text.Normalizer;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Gives out legal Avro names that differ in more than letter case, which most tables ignore. */
final class AvroNames {
  private static final int MAX_LENGTH = 100;
  private static final Pattern LEGAL = Pattern.compile("[A-Za-z_]\\w{0," + MAX_LENGTH + "}");

  private final Set<String> taken = new HashSet<>();

  /** Takes a name as it is, if that is legal and free. */
  boolean take(String name) {
    return LEGAL.matcher(name).matches() && taken.add(name.toLowerCase(Locale.ROOT));
  }

  /** Takes a name for a field that is like this key. */
  String forField(String key) {
    return unique(words(key), "field");
  }

  /** Takes a name such as LineItems for the record under this key. */
  String forRecord(String key) {
    return unique(
        Stream.of(words(key).split("_"))
            .filter(word -> !word.isEmpty())
            .map(word -> Character.toUpperCase(word.charAt(0)) + word.substring(1))
            .collect(Collectors.joining()),
        "Record");
  }

  private static String words(String key) {
    // Decomposed, an accented letter keeps its base.
    String words =
        Normalizer.normalize(key, Normalizer.Form.NFKD)
            .replaceAll("\\p{M}|^\\W+", "")
            .replaceAll("\\W+", " ")
            .strip()
            .replace(' ', '_');
    return words.substring(0, Math.min(words.length(), MAX_LENGTH - 10));
  }

  private String unique(String words, String fallback) {
    String base =
        words.isEmpty() ? fallback : Character.isDigit(words.charAt(0)) ? "_" + words : words;
    String name = base;
    for (int n = 2; !take(name); n++) {
      name = base + "_" + n;
    }
    return name;
  }
}
