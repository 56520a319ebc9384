package io.tsnorm.cli.print;

import io.tsnorm.text.SafeText;
import java.io.PrintWriter;

/** The table for a pipe or a file: one line a row, however long. Scripts rely on its words. */
final class PipedTable extends TimeTable {
  private static final int VALUE_WIDTH = 38;

  private final PrintWriter out;
  private final String labelTitle;
  private final int labelWidth;
  private boolean headed;

  PipedTable(PrintWriter out, String labelTitle, int labelWidth) {
    this.out = out;
    this.labelTitle = labelTitle;
    this.labelWidth = labelWidth;
  }

  @Override
  void time(String label, TimeRow time) {
    row(
        label,
        time.value(),
        cell(time.utc(), UTC_WIDTH)
            + cell(time.offset(), OFFSET_WIDTH)
            + safe(time.encodingAndFlags()));
  }

  @Override
  public void refusal(String label, String value, String code, String message) {
    row(label, value, reason(code, message));
  }

  @Override
  void note(String label, String text) {
    row(label, "", whole(text));
  }

  @Override
  void record(String label, String text) {
    // The headings say nothing about such rows, and would come late after them.
    headed = true;
    out.println(cell(safeLabel(label), labelWidth) + whole(text));
  }

  /** A record is bounded by its topic's limit, and is of no use to a script if it is cut. */
  private static String whole(String text) {
    return SafeText.escape(text, Integer.MAX_VALUE);
  }

  private void row(String label, String value, String result) {
    if (!headed) {
      headed = true;
      time(labelTitle, HEADINGS);
    }
    out.println(cell(safeLabel(label), labelWidth) + cell(safe(value), VALUE_WIDTH) + result);
  }
}
