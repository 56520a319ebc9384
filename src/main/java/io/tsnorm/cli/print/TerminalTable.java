package io.tsnorm.cli.print;

import io.tsnorm.encoding.Flag;

/**
 * The table for a terminal. Rows are printed as they come, so the columns follow from the width
 * alone. If there is no room for a column of values, each value goes below its result.
 */
final class TerminalTable extends TimeTable {
  // Room for 2024-05-04T10:00:00+02:00, and for the same with nanoseconds.
  private static final int MIN_VALUE_WIDTH = 25;
  private static final int MAX_VALUE_WIDTH = 35;
  // Room for "filetime UNIT_INFERRED", and for the longest flag alone.
  private static final int DETAILS_WIDTH = 22;
  private static final int FLAG_WIDTH = 16;
  private static final int TIME_WIDTH = UTC_WIDTH + GAP + OFFSET_WIDTH + GAP;

  private final Screen out;
  private final String labelTitle;
  private final int afterLabel;
  private final boolean hasValueColumn;
  private final int resultStart;
  private boolean headed;

  TerminalTable(Screen out, String labelTitle, int labelWidth) {
    this.out = out;
    this.labelTitle = labelTitle;
    afterLabel = labelWidth + GAP;
    int spare = out.width() - afterLabel - GAP - TIME_WIDTH - DETAILS_WIDTH;
    hasValueColumn = spare >= MIN_VALUE_WIDTH;
    resultStart = afterLabel + (hasValueColumn ? Math.min(spare, MAX_VALUE_WIDTH) + GAP : 0);
  }

  @Override
  void time(String label, TimeRow time) {
    head();
    boolean isUnknown = time.flags().contains(Flag.OFFSET_UNKNOWN.name());
    result(label, time, isUnknown ? "unknown" : time.offset().isEmpty() ? "-" : time.offset());
    valueBelow(time.value(), time.encoding());
  }

  @Override
  public void refusal(String label, String value, String code, String message) {
    head();
    out.say(upToResult(label, value), reason(code, message));
    valueBelow(value, "");
  }

  @Override
  void note(String label, String text) {
    record(label, text);
  }

  @Override
  void record(String label, String text) {
    out.say(reach(safeLabel(label), afterLabel), safe(text));
  }

  private void head() {
    if (!headed) {
      headed = true;
      result(labelTitle, HEADINGS, HEADINGS.offset());
    }
  }

  private void result(String label, TimeRow time, String offset) {
    String line = upToResult(label, time.value());
    String details =
        safe(hasValueColumn ? time.encodingAndFlags() : String.join(" ", time.flags()));
    if (resultStart + TIME_WIDTH + FLAG_WIDTH <= out.width()) {
      out.say(line + cell(time.utc(), UTC_WIDTH) + cell(offset, OFFSET_WIDTH), details);
    } else {
      out.say(line, String.join("  ", time.utc(), offset, details));
    }
  }

  private String upToResult(String label, String value) {
    if (!hasValueColumn || value.isEmpty()) {
      return reach(safeLabel(label), resultStart);
    }
    String line = reach(safeLabel(label), afterLabel);
    return reach(line + TextWidth.cut(safe(value), out.width() - afterLabel), resultStart);
  }

  /** Pads a line up to a column. A line that is past it is printed, and an empty one goes on. */
  private String reach(String line, int column) {
    if (TextWidth.of(line) < column) {
      return TextWidth.pad(line, column);
    }
    out.say(line);
    return " ".repeat(column);
  }

  private void valueBelow(String value, String encoding) {
    if (!hasValueColumn && !value.isEmpty()) {
      String head = " ".repeat(afterLabel + GAP) + "from ";
      String tail = encoding.isEmpty() ? "" : " (" + encoding + ")";
      int room = Math.max(out.width() - head.length() - tail.length(), MIN_VALUE_WIDTH);
      out.say(head, TextWidth.cut(safe(value), room) + tail);
    }
  }
}
