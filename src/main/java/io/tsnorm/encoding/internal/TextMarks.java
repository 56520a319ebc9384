package io.tsnorm.encoding.internal;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.internal.scan.Cursor;

/**
 * Tells a timestamp that was read in a line from the marks that were read with it: brackets,
 * quotes, Cisco's state of the clock, klog's severity, and a leading "on" or "at". They say
 * something about the line, so output that replaces the timestamp has to leave them.
 */
public final class TextMarks {
  private static final String OPENERS = "([{<";
  private static final String CLOSERS = ")]}>";
  private static final String OTHERS = " \t\"'*#|,;:";

  private TextMarks() {}

  /** Returns where the timestamp itself starts, in a text that was read in that encoding. */
  public static int start(byte[] text, int from, int to, Encoding encoding) {
    // The brackets of JSON and of a UUID are their own.
    if (encoding == Encoding.PARTS
        || (from < to && text[from] == '{' && encoding != Encoding.PATTERN)) {
      return from;
    }
    int at = from;
    for (int length; (length = markAt(text, at, to)) > 0; ) {
      at += length;
    }
    return at;
  }

  /** Returns where the timestamp with that {@link #start} ends. */
  public static int end(byte[] text, int start, int to) {
    int end = to;
    while (end - start > 1 && endsInMark(text, start, end)) {
      end--;
    }
    return end;
  }

  private static int markAt(byte[] text, int at, int to) {
    if (to - at < 2) {
      return 0;
    }
    int c = text[at];
    if (OPENERS.indexOf(c) >= 0 || OTHERS.indexOf(c) >= 0) {
      return 1;
    }
    int next = at + 1;
    while (next < to - 1 && Cursor.isDigit(text[next])) {
      next++;
    }
    int digits = next - at - 1;
    if (c == '.') {
      return digits == 0 || text[next] == ':' ? 1 : 0; // else it starts a number
    }
    if ("IWEF".indexOf(c) >= 0) {
      return (digits == 4 || digits == 8) && text[next] == ' ' ? 1 : 0;
    }
    int second = text[at + 1] | 0x20;
    boolean joins = (c | 0x20) == 'o' ? second == 'n' : (c | 0x20) == 'a' && second == 't';
    return joins && at + 2 < to && text[at + 2] == ' ' ? 2 : 0;
  }

  private static boolean endsInMark(byte[] text, int start, int end) {
    int c = text[end - 1];
    int bracket = CLOSERS.indexOf(c);
    if (bracket < 0) {
      // After a letter, a dot ends a word such as "p.m.".
      return OTHERS.indexOf(c) >= 0
          || OPENERS.indexOf(c) >= 0
          || (c == '.' && Cursor.isDigit(text[end - 2]));
    }
    // It may close a part of the timestamp, such as [Europe/Paris].
    int open = 0;
    for (int i = start; i < end; i++) {
      open += text[i] == c ? -1 : text[i] == OPENERS.charAt(bracket) ? 1 : 0;
    }
    return open < 0;
  }
}
