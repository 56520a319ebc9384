package io.tsnorm.encoding.internal.format;

import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.internal.scan.Cursor;
import io.tsnorm.encoding.internal.scan.Scan;
import io.tsnorm.text.SafeText;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A strict reader of the small JSON objects and arrays that hold timestamps. It flattens them into
 * one map of texts: {@code {"a":{"b_C":[7]}}} gives {@code a.bc.0=7}. Keys lose their case and
 * underscores, so that one name covers its spellings, and an object's nulls are left out.
 */
final class FlatJson {
  private static final int MAX_DEPTH = 4;

  private final Cursor in;
  private final Map<String, String> members = new HashMap<>();
  private @Nullable String conflict;

  private FlatJson(Cursor in) {
    this.in = in;
  }

  /** Returns the members of the value, or null if it is malformed or refused. */
  static @Nullable Map<String, String> read(Scan scan) {
    Cursor in = scan.in;
    in.position = 0;
    FlatJson json = new FlatJson(in);
    if ((in.peek() != '{' && in.peek() != '[') || !json.value("", 0) || !in.atEnd()) {
      return null;
    }
    String key = json.conflict;
    if (key != null) {
      scan.refuse(ErrorCode.AMBIGUOUS, () -> "it has two values for " + SafeText.quote(key));
      return null;
    }
    if (in.bytes[0] == '{') {
      json.members.values().removeIf(String::isEmpty);
    }
    return json.members;
  }

  private boolean value(String path, int depth) {
    skipBlanks();
    boolean taken;
    if (in.peek() == '{' || in.peek() == '[') {
      taken = depth < MAX_DEPTH && container(depth == 0 ? "" : path + ".", depth + 1);
    } else {
      String text = in.peek() == '"' ? string() : literal();
      String other = text == null ? null : members.put(path, text);
      if (other != null && !other.equals(text)) {
        conflict = path;
      }
      taken = text != null;
    }
    skipBlanks();
    return taken;
  }

  private boolean container(String prefix, int depth) {
    boolean object = in.bytes[in.position++] == '{';
    int index = 0;
    do {
      String key = object ? key() : Integer.toString(index++);
      if (key == null || !value(prefix + key, depth)) {
        return false; // an empty container too: it holds no time
      }
    } while (in.take(','));
    return in.take(object ? '}' : ']');
  }

  private @Nullable String key() {
    skipBlanks();
    String key = in.peek() == '"' ? string() : null;
    skipBlanks();
    return key != null && isKey(key) && in.take(':') ? nameOf(key) : null;
  }

  static boolean isKey(String key) {
    return !key.isEmpty() && !Cursor.isDigit(key.charAt(0));
  }

  static String nameOf(String key) {
    return key.replace("_", "").toLowerCase(Locale.ROOT);
  }

  private @Nullable String string() {
    StringBuilder out = new StringBuilder();
    in.position++;
    while (true) {
      int start = in.position;
      while ((in.peek() < 0 || in.peek() >= ' ') && in.peek() != '"' && in.peek() != '\\') {
        in.position++;
      }
      out.append(in.text(start, in.position));
      if (in.take('"')) {
        return out.toString();
      }
      long escaped = in.take('\\') ? escape() : -1;
      if (escaped < 0) {
        return null;
      }
      out.append((char) escaped);
    }
  }

  private long escape() {
    if (in.take('u')) {
      return in.hex(4);
    }
    int index = "\"\\/bfnrt".indexOf(in.peek());
    if (index < 0) {
      return -1;
    }
    in.position++;
    return "\"\\/\b\f\n\r\t".charAt(index);
  }

  private @Nullable String literal() {
    int start = in.position;
    if (in.word() != 0) {
      String word = in.text(start, in.position);
      return word.equals("null") ? "" : word.equals("true") || word.equals("false") ? word : null;
    }
    in.take('-');
    boolean valid = (in.take('0') || skipDigits()) && (!in.take('.') || skipDigits());
    if (valid && in.takeLetter('e')) {
      in.position += in.peek() == '+' || in.peek() == '-' ? 1 : 0;
      valid = skipDigits();
    }
    return valid ? in.text(start, in.position) : null;
  }

  private boolean skipDigits() {
    int count = in.digitsAhead();
    in.position += count;
    return count > 0;
  }

  private void skipBlanks() {
    while (in.peek() == ' ' || in.peek() == '\n' || in.peek() == '\r' || in.peek() == '\t') {
      in.position++;
    }
  }
}
