package io.tsnorm.config;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.ReadOptions;
import io.tsnorm.encoding.TimestampWriter;
import io.tsnorm.encoding.internal.Codecs;
import io.tsnorm.text.SafeText;
import io.tsnorm.time.OffsetInstant;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How inline and typed output write a timestamp.
 *
 * @param encoding for JSON
 * @param chosenPrecision null unless the user set one
 * @param senderZone whether text keeps the sender's offset
 * @param clock holds {@code output.locale}, and {@code output.zone} unless that is UTC or sender
 * @param pattern null unless the encoding is {@code pattern}
 * @param columns what stands beside each timestamp, in the order that the user gave
 */
public record OutputStyle(
    Encoding encoding,
    @Nullable Precision chosenPrecision,
    boolean senderZone,
    ReadOptions clock,
    @Nullable Function<OffsetInstant, String> pattern,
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
    ORIGINAL,
    DATE;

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
    for (Setting setting : List.of(Setting.OUTPUT_ENCODING, Setting.OUTPUT_PATTERN)) {
      if (isChanged(top, setting) && shape != PipelineConfig.Shape.INLINE) {
        top.problem(setting, "needs tsnorm.output.shape=inline");
      }
    }
    for (Setting setting : List.of(Setting.OUTPUT_PRECISION, Setting.OUTPUT_COLUMNS)) {
      if (isChanged(top, setting) && shape == PipelineConfig.Shape.ENVELOPE) {
        top.problem(setting, "needs tsnorm.output.shape=inline or typed");
      }
    }
    List<Column> columns = top.parse(Setting.OUTPUT_COLUMNS, OutputStyle::columnsOf);
    boolean hasDate = columns != null && columns.contains(Column.DATE);
    if (isChanged(top, Setting.OUTPUT_ZONE) && shape != PipelineConfig.Shape.INLINE && !hasDate) {
      top.problem(
          Setting.OUTPUT_ZONE,
          "needs tsnorm.output.shape=inline, or typed with tsnorm.output.columns=date");
    }
    boolean senderZone = top.get(Setting.OUTPUT_ZONE).equalsIgnoreCase("sender");
    ReadOptions clock = clockOf(top, senderZone);
    return new OutputStyle(
        encodingOf(top),
        top.has(Setting.OUTPUT_PRECISION)
            ? top.choice(Setting.OUTPUT_PRECISION, Precision.class)
            : null,
        senderZone,
        clock,
        top.parse(Setting.OUTPUT_PATTERN, text -> Codecs.writerOf(text, clock)),
        columns == null ? List.of() : columns);
  }

  private static Encoding encodingOf(Level top) {
    Encoding chosen = top.parse(Setting.OUTPUT_ENCODING, OutputStyle::writable);
    boolean hasPattern = top.has(Setting.OUTPUT_PATTERN);
    if (chosen == null) {
      return hasPattern ? Encoding.PATTERN : Encoding.RFC3339;
    }
    if (hasPattern != (chosen == Encoding.PATTERN)) {
      top.problem(
          Setting.OUTPUT_ENCODING,
          hasPattern
              ? "must be pattern, or not set, beside tsnorm.output.pattern"
              : "pattern is not written without tsnorm.output.pattern, such as yyyy-MM-dd HH:mm:ss");
    }
    return chosen;
  }

  private static ReadOptions clockOf(Level top, boolean senderZone) {
    ReadOptions.Builder clock = top.withJobsZoneRules();
    if (!senderZone && isChanged(top, Setting.OUTPUT_ZONE)) {
      top.parse(Setting.OUTPUT_ZONE, name -> withZone(clock, name));
    }
    if (isChanged(top, Setting.OUTPUT_LOCALE) && !top.has(Setting.OUTPUT_PATTERN)) {
      top.problem(Setting.OUTPUT_LOCALE, "needs tsnorm.output.pattern");
    }
    top.parse(Setting.OUTPUT_LOCALE, tag -> clock.set(Setting.LOCALE.key, tag));
    return clock.build();
  }

  private static ReadOptions.Builder withZone(ReadOptions.Builder clock, String name) {
    try {
      return clock.set(Setting.ZONE.key, name);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          SafeText.quote(name) + " is not a zone or sender: " + e.getMessage(), e);
    }
  }

  /** A default that is spelled out, as {@code check} prints it, is no mistake in any shape. */
  private static boolean isChanged(Level top, Setting setting) {
    return !top.get(setting).equalsIgnoreCase(setting.defaultValue);
  }

  private static Encoding writable(String id) {
    Encoding encoding = Encoding.of(id);
    if (encoding != Encoding.PATTERN) {
      TimestampWriter.of(encoding);
    }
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
        SafeText.quote(id) + " is not one of offset, packed, flags, original, date");
  }
}
