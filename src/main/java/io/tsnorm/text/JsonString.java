package io.tsnorm.text;

import java.util.HexFormat;

/** Writes text as a string of JSON, escaped only where it must be. */
public final class JsonString {
  private static final String SPECIAL = "\"\\\b\f\n\r\t";
  private static final String ESCAPED = "\"\\bfnrt";

  private JsonString() {}

  public static String quote(String text) {
    return '"' + escape(text) + '"';
  }

  /** Returns what stands between the quotes. */
  public static String escape(String text) {
    StringBuilder out = new StringBuilder(text.length());
    int copied = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || c == '"' || c == '\\') {
        int special = SPECIAL.indexOf(c);
        out.append(text, copied, i).append('\\');
        out.append(
            special >= 0
                ? ESCAPED.charAt(special)
                : "u" + HexFormat.of().withUpperCase().toHexDigits(c));
        copied = i + 1;
      }
    }
    return copied == 0 ? text : out.append(text, copied, text.length()).toString();
  }
}
