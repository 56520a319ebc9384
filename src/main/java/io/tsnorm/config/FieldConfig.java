package io.tsnorm.config;

import io.tsnorm.encoding.ReadOptions;
import io.tsnorm.text.SafeText;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * How to find and read one timestamp of a record.
 *
 * @param keyPrefix what this field's own keys start with, for messages that name a setting
 * @param path null only for text, where it means the value or the regex's group
 * @param after RE2 expressions, of which one ends where the timestamp starts
 * @param namesEncoding whether the user chose an encoding or pattern, which then wins over a type
 */
public record FieldConfig(
    String name,
    String keyPrefix,
    @Nullable FieldPath path,
    List<String> after,
    @Nullable FieldPath zonePath,
    Set<String> nullValues,
    OnMissing onMissing,
    ReadOptions options,
    boolean namesEncoding,
    @Nullable ZoneUnit zoneUnit,
    @Nullable Clock clock,
    OnDuplicate onDuplicate,
    OnInvalid onInvalid) {

  /** The name of the main timestamp. */
  public static final String MAIN = "time";

  /** The name of the further field that {@code find=types} stands for. */
  public static final String TYPES = "types";

  public boolean isMain() {
    return name.equals(MAIN);
  }

  public boolean skipsInvalid() {
    return onInvalid == OnInvalid.SKIP;
  }

  /** Whether it is the field that {@code find=types} stands for. */
  public boolean findsByType() {
    return path != null && path.selectors().contains(FieldPath.BY_TYPE);
  }

  /** Returns a field that takes the whole of another value, and looks nowhere for a zone. */
  public FieldConfig withPath(@Nullable FieldPath other) {
    return new FieldConfig(
        name,
        keyPrefix,
        other,
        List.of(),
        null,
        nullValues,
        onMissing,
        options,
        namesEncoding,
        null,
        null,
        onDuplicate,
        onInvalid);
  }

  /** Returns a further field that reads one alternative of this one's path, and is named by it. */
  public FieldConfig alone(List<FieldPath.Selector> alternative) {
    String text =
        alternative.stream().map(FieldPath.Selector::text).collect(Collectors.joining(" + "));
    // The main one's name is taken, even where the path is the word time.
    return new FieldConfig(
        text.equals(MAIN) ? "[\"time\"]" : text,
        keyPrefix,
        new FieldPath(text, List.of(alternative)),
        after,
        zonePath,
        nullValues,
        OnMissing.SKIP,
        options,
        namesEncoding,
        zoneUnit,
        clock,
        onDuplicate,
        skipsInvalid() ? OnInvalid.SKIP : OnInvalid.REJECT);
  }

  /** What a number at {@code zone.path} counts. */
  public enum ZoneUnit implements Choice {
    MINUTES(60),
    SECONDS(1),
    HOURS(3600),
    MINUTES_WEST(-60);

    private final int seconds;

    ZoneUnit(int seconds) {
      this.seconds = seconds;
    }

    /** Returns how far ahead of UTC one of these is. */
    public int seconds() {
      return seconds;
    }
  }

  /** The digits of a time of day that is held as a number: {@code HHmmss} or {@code HHmm}. */
  public record Clock(int digits) {
    // Tools that hold a column as floating point write 905 as 905.0.
    private static final Pattern NUMBER = Pattern.compile("(\\d{1,6})(\\.0+)?");

    static Clock parse(String text) {
      if (!text.equalsIgnoreCase("HHmmss") && !text.equalsIgnoreCase("HHmm")) {
        throw new IllegalArgumentException(SafeText.quote(text) + " is not one of HHmmss, HHmm");
      }
      return new Clock(text.length());
    }

    /** Returns the number with its zeros and colons put back, or null if it is none. */
    public @Nullable String toIso(String number) {
      Matcher parts = NUMBER.matcher(number);
      if (!parts.matches() || parts.group(1).length() > digits) {
        return null;
      }
      String six =
          "0".repeat(digits - parts.group(1).length()) + parts.group(1) + "0".repeat(6 - digits);
      return six.substring(0, 2) + ":" + six.substring(2, 4) + ":" + six.substring(4);
    }

    @Override
    public String toString() {
      return "HHmmss".substring(0, digits);
    }
  }

  /** What a key that stands twice, with different values, leads to. */
  public enum OnDuplicate {
    REJECT,
    FIRST,
    LAST
  }

  /** What an absent timestamp leads to. */
  public enum OnMissing {
    REJECT,
    SKIP,
    RECORD_TIME
  }

  /** What a timestamp that cannot be read leads to. */
  public enum OnInvalid {
    REJECT,
    SKIP,
    RECORD_TIME
  }
}
