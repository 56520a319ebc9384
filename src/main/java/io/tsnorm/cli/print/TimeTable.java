package io.tsnorm.cli.print;

import io.tsnorm.text.SafeText;
import java.util.List;

/** Results, a row at a time: the value in, and its time out or the reason why not. */
public abstract sealed class TimeTable permits PipedTable, TerminalTable {

  static final int UTC_WIDTH = 30;
  static final int OFFSET_WIDTH = 9;
  static final int GAP = 2;
  static final TimeRow HEADINGS =
      new TimeRow("VALUE", "UTC", "OFFSET", "ENCODING AND", List.of("FLAGS"));

  private static final int MAX_LABEL = 100;
  private static final int MAX_TEXT = 1200;

  /** The first column says where each value came from. */
  public static TimeTable on(Screen out, String labelTitle, int labelWidth) {
    int width = Math.max(labelWidth, labelTitle.length());
    return out.isTerminal()
        ? new TerminalTable(out, labelTitle, width)
        : new PipedTable(out, labelTitle, width);
  }

  abstract void time(String label, TimeRow time);

  public abstract void refusal(String label, String value, String code, String message);

  /** Prints a row that is neither, such as a tombstone. */
  abstract void note(String label, String text);

  /** Prints a whole record, across all columns but the first. */
  abstract void record(String label, String text);

  static String safeLabel(String label) {
    return SafeText.escape(label, MAX_LABEL);
  }

  static String safe(String text) {
    return SafeText.escape(text, MAX_TEXT);
  }

  static String reason(String code, String message) {
    return SafeText.escape(code, 40) + ": " + safe(message);
  }

  static String cell(String text, int width) {
    return TextWidth.pad(text, width) + " ".repeat(GAP);
  }
}
