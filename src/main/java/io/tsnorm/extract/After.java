package io.tsnorm.extract;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import io.tsnorm.config.FieldConfig;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.TimestampScanner;
import io.tsnorm.text.Utf8;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds where the timestamp starts in a text, by the field's {@code after}. Not shared. */
public final class After {
  private final List<Pattern> expressions;
  private final TimestampScanner scanner;
  private final Set<String> placeholders;

  public After(FieldConfig field) {
    expressions = field.after().stream().map(Pattern::compile).toList();
    scanner = new TimestampScanner(field.options());
    placeholders = field.nullValues();
  }

  /**
   * Returns the text from the timestamp on, as a range of the whole text alone, or null if it is
   * absent. An expression gives way to the next if it does not match, or if nothing like a
   * timestamp follows it.
   */
  public @Nullable Value find(Value text, long recordTime) {
    boolean isWhole = text.offset() == 0 && text.wholeLength() == text.bytes().length;
    byte[] bytes =
        isWhole
            ? text.bytes()
            : Arrays.copyOfRange(text.bytes(), text.offset(), text.offset() + text.wholeLength());
    Value first = null;
    for (Pattern expression : expressions) {
      Matcher matcher = expression.matcher(bytes);
      Value rest = matcher.find() ? restOf(bytes, matcher.end()) : null;
      if (rest != null && (expressions.size() == 1 || startsWithATime(rest, recordTime))) {
        return rest;
      }
      first = first == null ? rest : first;
    }
    return first;
  }

  private @Nullable Value restOf(byte[] bytes, int from) {
    int start = from;
    while (start < bytes.length && Utf8.isSpace(bytes[start])) {
      start++;
    }
    Value rest = Value.text(bytes, start, Math.min(bytes.length - start, Limits.TIMESTAMP_BYTES));
    return start == bytes.length || startsWithPlaceholder(rest) ? null : rest;
  }

  private boolean startsWithPlaceholder(Value rest) {
    if (placeholders.isEmpty()) {
      return false;
    }
    String text = rest.toString() + " ";
    return placeholders.stream()
        .anyMatch(
            word ->
                text.regionMatches(true, 0, word, 0, word.length())
                    && text.length() > word.length()
                    && " \t\r\n\"',;|])}<".indexOf(text.charAt(word.length())) >= 0);
  }

  private boolean startsWithATime(Value rest, long recordTime) {
    long reference = recordTime < 0 ? TimestampScanner.NO_REFERENCE : recordTime;
    return scanner.scanTextStart(rest.bytes(), rest.offset(), rest.length(), reference)
        || scanner.code() != ErrorCode.UNRECOGNIZED;
  }
}
