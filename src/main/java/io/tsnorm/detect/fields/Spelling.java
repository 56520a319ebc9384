package io.tsnorm.detect.fields;

import io.tsnorm.encoding.Encoding;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A way of writing times that no single value shows, and so {@code auto} refuses or misreads, but
 * that a whole column does.
 *
 * @param key the setting that names it
 */
record Spelling(String key, String value, String note) {
  private static final List<String> PATTERNS =
      List.of(
          "yyyyMMdd",
          "yyyyMMddHHmm",
          "yyyyMMddHHmmss",
          "yyyy-MM",
          "yyyy/MM",
          "MM/yyyy",
          "MMM yyyy");
  private static final long YEAR_1700 = Instant.parse("1700-01-01T00:00:00Z").getEpochSecond();
  private static final long YEAR_1990 = Instant.parse("1990-01-01T00:00:00Z").getEpochSecond();
  private static final long YEAR_2100 = Instant.parse("2100-01-01T00:00:00Z").getEpochSecond();

  /**
   * Returns null if {@code auto} does as well as any.
   *
   * @param reader reads the same values with other settings
   */
  static @Nullable Spelling of(
      String name,
      List<TrialReading> auto,
      Function<Map<String, String>, List<TrialReading>> reader) {
    if (auto.stream().allMatch(trial -> ValueHints.isDateAndHour(trial.cell().text()))) {
      return new Spelling(
          "pattern",
          "yyyyMMddHH",
          "These read as a date and an hour. As Unix seconds they would lie in the 2030s.");
    }
    if (isHl7(auto, reader)) {
      return new Spelling(
          "encoding",
          "hl7",
          "These are digits of a time to varying precision, as HL7 writes them.");
    }
    if (auto.stream().allMatch(TrialReading::isRead) || !NameHints.suggestsTimeOrMonth(name)) {
      return null;
    }
    for (String pattern : PATTERNS) {
      if (allLieFrom(YEAR_1700, reader.apply(Map.of("pattern", pattern)))) {
        return new Spelling("pattern", pattern, "This pattern reads them all, and auto does not.");
      }
    }
    for (Encoding unit : List.of(Encoding.UNIX_SECONDS, Encoding.UNIX_MILLIS)) {
      if (auto.stream().anyMatch(trial -> trial.encoding() == unit)
          && allLieFrom(YEAR_1990, reader.apply(Map.of("encoding", unit.id())))) {
        return new Spelling("encoding", unit.id(), "Some of these lie outside auto.range.");
      }
    }
    return null;
  }

  /** Alone, ten such digits would pass for Unix seconds. */
  private static boolean isHl7(
      List<TrialReading> auto, Function<Map<String, String>, List<TrialReading>> reader) {
    if (!auto.stream().allMatch(t -> t.cell().text().matches("(19|20)\\d{6,12}([-+.].*)?"))
        || auto.stream().noneMatch(t -> t.cell().text().matches("\\d{12}.*"))) {
      return false;
    }
    List<TrialReading> hl7 = reader.apply(Map.of("encoding", "hl7"));
    return hl7.stream().allMatch(TrialReading::isRead)
        && IntStream.range(0, auto.size())
            .anyMatch(i -> hl7.get(i).epochSecond() != auto.get(i).epochSecond());
  }

  private static boolean allLieFrom(long earliest, List<TrialReading> trials) {
    return trials.stream()
        .allMatch(t -> t.isRead() && t.epochSecond() >= earliest && t.epochSecond() < YEAR_2100);
  }
}
