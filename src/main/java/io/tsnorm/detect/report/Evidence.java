package io.tsnorm.detect.report;

import io.tsnorm.detect.fields.Column;
import io.tsnorm.detect.fields.Finding;
import io.tsnorm.detect.fields.TrialReading;
import io.tsnorm.encoding.Flag;
import io.tsnorm.text.SafeText;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Words what was seen in one place, for the comment above its settings. */
final class Evidence {
  private Evidence() {}

  static void write(Finding finding, boolean isMain, int records, PropertiesText out) {
    Column column = finding.column;
    boolean isField = !column.isLine() && !column.settings().containsKey("regex");
    String where = (column.isInText() ? ", inside " : ", ") + SafeText.quote(column.path());
    out.comment(
        (isMain ? "The main timestamp" : "A further timestamp")
            + (isField ? where : "")
            + (column.isFull() ? ": in the first " : ": in ")
            + (column.records().cardinality() + " of " + records + " records."));
    Map<String, List<TrialReading>> kinds =
        finding.trials().stream()
            .collect(
                Collectors.groupingBy(
                    trial -> kindOf(trial, finding), LinkedHashMap::new, Collectors.toList()));
    kinds.entrySet().stream()
        .sorted(Comparator.comparing(kind -> -kind.getValue().size()))
        .forEach(
            kind ->
                out.comment(
                    "  %s %s, such as %s"
                        .formatted(
                            percent(kind.getValue().size(), finding.trials().size()),
                            kind.getKey(),
                            example(kind.getValue().get(0), finding))));
    finding.notes.forEach(out::comment);
  }

  /** Nobody can tell by eye whether a count was read rightly. */
  private static String example(TrialReading trial, Finding finding) {
    String quoted = SafeText.quote(trial.cell().text());
    if (!trial.encoding().id().matches("unix-.*(?<!days)|filetime|webkit")) {
      return quoted;
    }
    Instant instant = Instant.ofEpochSecond(trial.epochSecond());
    if (!finding.wallTimes().contains(trial)) {
      return quoted + ", which is " + instant;
    }
    TrialReading zoned = finding.inItsZone(trial);
    OffsetDateTime time =
        zoned.isRead()
            ? Instant.ofEpochSecond(zoned.epochSecond())
                .atOffset(ZoneOffset.ofTotalSeconds(zoned.offsetSeconds()))
            : instant.atOffset(ZoneOffset.UTC);
    return quoted
        + ", which is "
        + (zoned.has(Flag.ZONE_APPLIED)
            ? time.format(DateTimeFormatter.ISO_OFFSET_DATE_TIME)
            : time.format(DateTimeFormatter.ISO_LOCAL_DATE_TIME) + " local time");
  }

  private static String kindOf(TrialReading trial, Finding finding) {
    if (!trial.isRead()) {
      return "refused as " + trial.refusal();
    }
    return finding.asks("encoding") ? "counts of an unknown unit" : trial.encoding().id();
  }

  private static String percent(int part, int whole) {
    long rounded = Math.round(100.0 * part / whole);
    return (part == whole ? 100 : Math.max(1, Math.min(99, rounded))) + "%";
  }
}
