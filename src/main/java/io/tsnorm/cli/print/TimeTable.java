package io.tsnorm.cli.print;

import io.tsnorm.encoding.Flag;
import io.tsnorm.encoding.Reading;
import io.tsnorm.text.SafeText;
import io.tsnorm.time.Offsets;
import java.io.PrintWriter;
import java.util.stream.Collectors;

/** Results for a person, a row at a time: the value in, and its time out or the reason why not. */
public final class TimeTable {
  private static final int VALUE_WIDTH = 38;
  private static final int UTC_WIDTH = 30;
  private static final int OFFSET_WIDTH = 9;
  private static final int LINE_WIDTH = 120;
  private static final int MAX_TEXT = 1200;

  private final PrintWriter out;
  private final String labelTitle;
  private final int labelWidth;
  private boolean headed;

  /** The first column says where each value came from. */
  public TimeTable(PrintWriter out, String labelTitle, int labelWidth) {
    this.out = out;
    this.labelTitle = labelTitle;
    this.labelWidth = Math.max(labelWidth, labelTitle.length());
  }

  public void reading(String label, Reading reading) {
    String flags = reading.flags().stream().map(Flag::name).collect(Collectors.joining(" "));
    row(
        label,
        reading.original(),
        time(
                reading.time().toInstant().toString(),
                Offsets.shortText(reading.time().offsetSeconds()))
            + (reading.encoding().id() + " " + flags).strip());
  }

  /** Prints a long reason on several lines, all in the result's column. */
  public void refusal(String label, String value, String code, String message) {
    int indent = labelWidth + VALUE_WIDTH + 4;
    StringBuilder text = new StringBuilder(SafeText.escape(code, 40)).append(':');
    int lineStart = 0;
    for (String word : SafeText.escape(message, MAX_TEXT).split(" ", -1)) {
      if (text.length() - lineStart + word.length() >= Math.max(LINE_WIDTH - indent, 40)) {
        text.append(System.lineSeparator()).append(" ".repeat(indent + 1));
        lineStart = text.length() - 1;
      }
      text.append(' ').append(word);
    }
    row(label, value, text.toString());
  }

  /** Prints a row that is neither, such as a tombstone. */
  public void note(String label, String value, String text) {
    row(label, value, SafeText.escape(text, MAX_TEXT));
  }

  /** Prints a whole record, across all columns but the first. */
  public void record(String label, String text) {
    // The headings say nothing about such rows, and would come late after them.
    headed = true;
    out.println(pad(SafeText.escape(label, 100), labelWidth) + SafeText.escape(text, MAX_TEXT));
  }

  private void row(String label, String value, String result) {
    head();
    String shown = SafeText.escape(value, MAX_TEXT);
    out.println(
        pad(SafeText.escape(label, 100), labelWidth)
            + pad(
                shown.length() > VALUE_WIDTH ? SafeText.escape(value, VALUE_WIDTH - 3) : shown,
                VALUE_WIDTH)
            + result);
  }

  private void head() {
    if (!headed) {
      headed = true;
      row(labelTitle, "VALUE", time("UTC", "OFFSET") + "ENCODING AND FLAGS");
    }
  }

  private static String time(String utc, String offset) {
    return pad(utc, UTC_WIDTH) + pad(offset, OFFSET_WIDTH);
  }

  private static String pad(String text, int width) {
    return text + " ".repeat(Math.max(0, width - text.length()) + 2);
  }
}
