package io.tsnorm.input;

import org.jspecify.annotations.Nullable;

/**
 * A short cut past Jackson for ordinary records. It checks the whole of RFC 8259's grammar but
 * never refuses anything: at a fault or anything unusual it gives up, and Jackson reads the record
 * afresh. QuickJsonTest and QuickJsonFuzzer hold the two equal. Its input is valid UTF-8.
 */
final class QuickJson {
  // Every method returns the index after what it has read, or this.
  private static final int GIVE_UP = Integer.MAX_VALUE;
  private static final int MAX_DEPTH = 64;

  private final Matches matches;

  QuickJson(Matches matches) {
    this.matches = matches;
  }

  /** Returns whether the record is a valid object. If not, the matches may be half filled. */
  boolean read(byte[] json) {
    int start = space(json, 0);
    return at(json, start) == '{'
        && space(json, value(json, start, matches.root, 0)) == json.length;
  }

  private int value(byte[] json, int start, @Nullable PathNode node, int depth) {
    int first = at(json, start);
    int end;
    if (first == '"') {
      end = node == null ? string(json, start) : plainString(json, start);
    } else if (first == '{') {
      end = object(json, start, node, depth + 1);
    } else if (first == '[') {
      end = node != null && node.wantsMembers() ? GIVE_UP : array(json, start, depth + 1);
    } else {
      end = first > '9' ? literal(json, start) : number(json, start);
    }
    if (node != null && node.ends.length > 0 && end != GIVE_UP) {
      int quotes = first == '"' ? 1 : 0;
      matches.found(
          node,
          first == 'n' ? Value.NULL : Value.text(json, start + quotes, end - start - 2 * quotes));
    }
    return end;
  }

  private int object(byte[] json, int start, @Nullable PathNode node, int depth) {
    int i = space(json, start + 1);
    if (at(json, i) == '}') {
      return i + 1;
    }
    while (at(json, i) == '"' && depth < MAX_DEPTH) {
      int keyEnd = plainString(json, i);
      int colon = space(json, keyEnd);
      if (at(json, colon) != ':') {
        return GIVE_UP;
      }
      PathNode child = node == null ? null : node.child(json, i + 1, keyEnd - 1);
      i = space(json, value(json, space(json, colon + 1), child, depth));
      if (at(json, i) != ',') {
        return at(json, i) == '}' ? i + 1 : GIVE_UP;
      }
      i = space(json, i + 1);
    }
    return GIVE_UP;
  }

  private int array(byte[] json, int start, int depth) {
    int i = space(json, start + 1);
    if (at(json, i) == ']') {
      return i + 1;
    }
    while (depth < MAX_DEPTH) {
      i = space(json, value(json, i, null, depth));
      if (at(json, i) != ',') {
        return at(json, i) == ']' ? i + 1 : GIVE_UP;
      }
      i = space(json, i + 1);
    }
    return GIVE_UP;
  }

  /** Reads a string without escapes, whose bytes can be used where they lie. */
  private static int plainString(byte[] json, int start) {
    int end = Utf8.nextQuoteOrEscape(json, start + 1);
    return at(json, end) == '"' ? end + 1 : GIVE_UP;
  }

  private static int string(byte[] json, int start) {
    int i = Utf8.nextQuoteOrEscape(json, start + 1);
    while (at(json, i) == '\\') {
      int escaped = at(json, i + 1);
      if (escaped == 'u' ? !isHex(json, i + 2) : "\"\\/bfnrt".indexOf(escaped) < 0) {
        return GIVE_UP;
      }
      i = Utf8.nextQuoteOrEscape(json, i + 2);
    }
    return at(json, i) == '"' ? i + 1 : GIVE_UP;
  }

  private static boolean isHex(byte[] json, int from) {
    for (int i = from; i < from + 4; i++) {
      if (Character.digit(at(json, i), 16) < 0) {
        return false;
      }
    }
    return true;
  }

  private static int literal(byte[] json, int start) {
    String word = json[start] == 't' ? "true" : json[start] == 'f' ? "false" : "null";
    for (int i = 0; i < word.length(); i++) {
      if (at(json, start + i) != word.charAt(i)) {
        return GIVE_UP;
      }
    }
    return start + word.length();
  }

  private static int number(byte[] json, int start) {
    int i = at(json, start) == '-' ? start + 1 : start;
    i = at(json, i) == '0' ? i + 1 : digits(json, i);
    if (at(json, i) == '.') {
      i = digits(json, i + 1);
    }
    if (at(json, i) == 'e' || at(json, i) == 'E') {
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
    return i == start ? GIVE_UP : i;
  }

  private static int space(byte[] json, int from) {
    int i = from;
    while (at(json, i) <= ' ' && Utf8.isSpace(at(json, i))) {
      i++;
    }
    return i;
  }

  /** Past the end, and so after giving up, there is a zero, which fits nowhere in the grammar. */
  private static byte at(byte[] json, int i) {
    return i < json.length ? json[i] : 0;
  }
}
