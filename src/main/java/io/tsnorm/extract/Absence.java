package io.tsnorm.extract;

import java.util.Set;
import java.util.TreeSet;

/** Tells the values that stand for no time: null, blanks, and a field's {@code null.values}. */
public final class Absence {
  private final Set<String> placeholders = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

  public Absence(Set<String> nullValues) {
    placeholders.addAll(nullValues);
  }

  public boolean isAbsent(Value value) {
    if (value.isBlank()) {
      return true;
    }
    if (placeholders.isEmpty() || value.kind() != Value.Kind.TEXT) {
      return false;
    }
    String stripped = value.toString().strip();
    String named = value.placeholder();
    return (named != null && placeholders.contains(named))
        || placeholders.contains(stripped)
        || placeholders.contains(withoutZeroFraction(stripped));
  }

  /** Tools that hold a column as floating point write the placeholder 0 as 0.0. */
  private static String withoutZeroFraction(String text) {
    int end = text.length();
    while (end > 0 && text.charAt(end - 1) == '0') {
      end--;
    }
    return end > 1 && text.charAt(end - 1) == '.' ? text.substring(0, end - 1) : text;
  }
}
