package io.tsnorm.config;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.TimestampWriter;
import io.tsnorm.text.SafeText;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How inline and typed output write a timestamp.
 *
 * @param encoding for JSON
 * @param chosenPrecision null unless the user set one
 * @param senderZone whether text keeps the sender's offset
 * @param columns what stands beside each timestamp, in the order that the user gave
 */
public record OutputStyle(
    Encoding encoding,
    @Nullable Precision chosenPrecision,
    boolean senderZone,
    List<Column> columns) {
  /** How many digits of a second are kept. */
  public enum Precision implements Choice {
    SECONDS(0, 1_000_000_000),
    MILLIS(3, 1_000_000),
    MICROS(6, 1_000),
    NANOS(9, 1);

    private final int digits;
    private final int nanosPerUnit;

    Precision(int digits, int nanosPerUnit) {
      this.digits = digits;
      this.nanosPerUnit = nanosPerUnit;
    }

    public int digits() {
      return digits;
    }

    public int nanosPerUnit() {
      return nanosPerUnit;
    }

    /** Drops the finer digits of a second's nanoseconds, which moves a time toward the past. */
    public int cut(int nano) {
      return nano - nano % nanosPerUnit;
    }
  }

  /** A fact about a timestamp that gets a field of its own. */
  public enum Column implements Choice {
    OFFSET,
    PACKED,
    FLAGS,
    ORIGINAL;

    /** Returns the name of this column of a timestamp's field. */
    public String nameBeside(String field) {
      return field + "_" + id();
    }
  }

  /** Returns the precision of inline output. */
  public Precision precision() {
    return chosenPrecision == null ? Precision.MICROS : chosenPrecision;
  }

  static OutputStyle read(Level top, PipelineConfig.Shape shape) {
    for (Setting setting : List.of(Setting.OUTPUT_ENCODING, Setting.OUTPUT_ZONE)) {
      if (isChanged(top, setting) && shape != PipelineConfig.Shape.INLINE) {
        top.problem(setting, "needs tsnorm.output.shape=inline");
      }
    }
    for (Setting setting : List.of(Setting.OUTPUT_PRECISION, Setting.OUTPUT_COLUMNS)) {
      if (isChanged(top, setting) && shape == PipelineConfig.Shape.ENVELOPE) {
        top.problem(setting, "needs tsnorm.output.shape=inline or typed");
      }
    }
    Encoding encoding = top.parse(Setting.OUTPUT_ENCODING, OutputStyle::writable);
    List<Column> columns = top.parse(Setting.OUTPUT_COLUMNS, OutputStyle::columnsOf);
    return new OutputStyle(
        encoding == null ? Encoding.RFC3339 : encoding,
        top.has(Setting.OUTPUT_PRECISION)
            ? top.choice(Setting.OUTPUT_PRECISION, Precision.class)
            : null,
        top.choice(Setting.OUTPUT_ZONE).equals("sender"),
        columns == null ? List.of() : columns);
  }

  /** A default that is spelled out, as {@code check} prints it, is no mistake in any shape. */
  private static boolean isChanged(Level top, Setting setting) {
    return !top.get(setting).equalsIgnoreCase(setting.defaultValue);
  }

  private static Encoding writable(String id) {
    Encoding encoding = Encoding.of(id);
    TimestampWriter.of(encoding);
    return encoding;
  }

  private static List<Column> columnsOf(String list) {
    return Level.split(list).stream().map(OutputStyle::columnOf).distinct().toList();
  }

  private static Column columnOf(String id) {
    for (Column column : Column.values()) {
      if (column.id().equalsIgnoreCase(id)) {
        return column;
      }
    }
    throw new IllegalArgumentException(
        SafeText.quote(id) + " is not one of offset, packed, flags, original");
  }
}
