package io.tsnorm.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.text.Utf8;
import java.util.HexFormat;

/**
 * The tokens of RFC 8259 in valid UTF-8, and the numbers such as NaN that Python and Jackson write.
 * A method that reads one returns the index after it, or one of the three faults. Those lie past
 * the end of any text, where {@link #at} gives a zero, so a fault falls through every later step.
 */
public final class JsonTokens {
  public static final int TORN = Integer.MAX_VALUE;
  static final int MALFORMED = TORN - 1;
  public static final int TOO_DEEP = TORN - 2;

  private static final String ESCAPED = "\"\\/bfnrt";
  private static final String UNESCAPED = "\"\\/\b\f\n\r\t";

  private JsonTokens() {}

  public static byte at(byte[] json, int i) {
    return i < json.length ? json[i] : 0;
  }

  static boolean isFault(int i) {
    return i >= TOO_DEEP;
  }

  /** Returns the fault of finding something unexpected at this index. */
  static int fault(byte[] json, int i) {
    return isFault(i) ? i : i < json.length ? MALFORMED : TORN;
  }

  public static int space(byte[] json, int from) {
    int i = from;
    while (at(json, i) <= ' ' && Utf8.isSpace(at(json, i))) {
      i++;
    }
    return i;
  }

  /** Reads on in a string, from where its plain text stops. */
  static int restOfString(byte[] json, int stop) {
    int i = stop;
    while (at(json, i) == '\\') {
      int escaped = at(json, i + 1);
      if (escaped == 'u') {
        for (int digit = i + 2; digit < i + 6; digit++) {
          if (!HexFormat.isHexDigit(at(json, digit))) {
            return fault(json, digit);
          }
        }
      } else if (ESCAPED.indexOf(escaped) < 0) {
        return fault(json, i + 1);
      }
      i = Utf8.nextQuoteOrEscape(json, i + 2);
    }
    return at(json, i) == '"' ? i + 1 : fault(json, i);
  }

  /** Reads a number, true, false or null. */
  static int scalar(byte[] json, int start) {
    int first = at(json, start);
    if (first >= '0' && first <= '9') {
      return number(json, start);
    }
    return switch (first) {
      case 't' -> word(json, start, "true");
      case 'f' -> word(json, start, "false");
      case 'n' -> word(json, start, "null");
      case 'N' -> word(json, start, "NaN");
      case 'I' -> word(json, start, "Infinity");
      case '-', '+' -> {
        if (at(json, start + 1) == 'I') {
          yield word(json, start + 1, at(json, start + 2) == 'N' ? "INF" : "Infinity");
        }
        yield first == '-' ? number(json, start + 1) : fault(json, start + 1);
      }
      default -> fault(json, start);
    };
  }

  private static int word(byte[] json, int start, String word) {
    for (int i = 0; i < word.length(); i++) {
      if (at(json, start + i) != word.charAt(i)) {
        return fault(json, start + i);
      }
    }
    return start + word.length();
  }

  private static int number(byte[] json, int start) {
    int i = at(json, start) == '0' ? start + 1 : digits(json, start);
    if (at(json, i) == '.') {
      i = digits(json, i + 1);
    }
    if ((at(json, i) | 0x20) == 'e') {
      int sign = at(json, i + 1);
      i = digits(json, sign == '+' || sign == '-' ? i + 2 : i + 1);
    }
    return i;
  }

  private static int digits(byte[] json, int start) {
    int i = start;
    while ((char) (at(json, i) - '0') <= 9) {
      i++;
    }
    return i == start ? fault(json, i) : i;
  }

  /** Returns the text between a sound string's quotes. It may hold half a surrogate pair. */
  static String unescape(byte[] json, int from, int to) {
    if (Utf8.nextQuoteOrEscape(json, from) == to) {
      return new String(json, from, to - from, UTF_8);
    }
    StringBuilder text = new StringBuilder(to - from);
    int i = from;
    while (i < to) {
      int stop = Utf8.nextQuoteOrEscape(json, i);
      text.append(new String(json, i, stop - i, UTF_8));
      if (stop == to) {
        break;
      }
      if (json[stop + 1] == 'u') {
        text.append((char) HexFormat.fromHexDigits(new String(json, stop + 2, 4, UTF_8)));
        i = stop + 6;
      } else {
        text.append(UNESCAPED.charAt(ESCAPED.indexOf(json[stop + 1])));
        i = stop + 2;
      }
    }
    return text.toString();
  }
}
