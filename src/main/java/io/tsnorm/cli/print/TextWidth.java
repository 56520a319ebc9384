package io.tsnorm.cli.print;

/** Measures text in a terminal's columns. The text must be escaped already. */
final class TextWidth {
  // First and last of each block that Unicode's East Asian Width calls wide or fullwidth, in order.
  // The emoji blocks are taken whole: counting a narrow one as wide only ends a line early.
  private static final int[] WIDE = {
    0x1100, 0x115F, 0x231A, 0x231B, 0x2329, 0x232A, 0x23E9, 0x23EC, 0x23F0, 0x23F0, 0x23F3, 0x23F3,
    0x25FD, 0x25FE, 0x2614, 0x2615, 0x2648, 0x2653, 0x267F, 0x267F, 0x2693, 0x2693, 0x26A1, 0x26A1,
    0x26AA, 0x26AB, 0x26BD, 0x26BE, 0x26C4, 0x26C5, 0x26CE, 0x26CE, 0x26D4, 0x26D4, 0x26EA, 0x26EA,
    0x26F2, 0x26F5, 0x26FA, 0x26FA, 0x26FD, 0x26FD, 0x2705, 0x2705, 0x270A, 0x270B, 0x2728, 0x2728,
    0x274C, 0x274E, 0x2753, 0x2757, 0x2795, 0x2797, 0x27B0, 0x27B0, 0x27BF, 0x27BF, 0x2B1B, 0x2B1C,
    0x2B50, 0x2B50, 0x2B55, 0x2B55, 0x2E80, 0x303E, 0x3041, 0xA4CF, 0xA960, 0xA97F, 0xAC00, 0xD7A3,
    0xF900, 0xFAFF, 0xFE10, 0xFE19, 0xFE30, 0xFE6F, 0xFF01, 0xFF60, 0xFFE0, 0xFFE6, 0x16FE0,
    0x1B2FF, 0x1F004, 0x1F004, 0x1F0CF, 0x1F0CF, 0x1F18E, 0x1F19A, 0x1F200, 0x1FAFF, 0x20000,
    0x3FFFD
  };
  private static final char ESCAPE = 0x1b;

  private TextWidth() {}

  static int of(String text) {
    // Picocli's help has colours.
    String shown = text.indexOf(ESCAPE) < 0 ? text : text.replaceAll("\\e\\[[\\d;]*m", "");
    int width = 0;
    for (int i = 0; i < shown.length(); i = shown.offsetByCodePoints(i, 1)) {
      width += of(shown.codePointAt(i));
    }
    return width;
  }

  private static int of(int c) {
    int type = Character.getType(c);
    boolean endsHangulSyllable = c >= 0x1160 && c <= 0x11FF;
    if (type == Character.NON_SPACING_MARK
        || type == Character.ENCLOSING_MARK
        || endsHangulSyllable) {
      return 0;
    }
    for (int i = 0; i < WIDE.length && c >= WIDE[i]; i += 2) {
      if (c <= WIDE[i + 1]) {
        return 2;
      }
    }
    return 1;
  }

  /** Returns the longest start of the text that fits. An accent stays with its letter. */
  static String start(String text, int width) {
    int end = 0;
    for (int used = 0; end < text.length(); end = text.offsetByCodePoints(end, 1)) {
      used += of(text.codePointAt(end));
      if (used > width) {
        break;
      }
    }
    return text.substring(0, end);
  }

  /** Returns the text, or if it is too wide, its start and three dots. */
  static String cut(String text, int width) {
    return of(text) <= width ? text : start(text, width - 3) + "...";
  }

  static String pad(String text, int width) {
    return text + " ".repeat(Math.max(0, width - of(text)));
  }
}
