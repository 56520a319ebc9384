package io.tsnorm.detect.survey;

import io.tsnorm.detect.fields.Column;
import io.tsnorm.detect.fields.Finding;
import io.tsnorm.detect.fields.Finding.Verdict;
import io.tsnorm.detect.fields.JoinedFields;
import io.tsnorm.detect.fields.NameHints;
import io.tsnorm.detect.fields.SameMoment;
import io.tsnorm.detect.fields.TrialReading;
import io.tsnorm.detect.sample.Sample;
import io.tsnorm.detect.sample.SamplePaths;
import io.tsnorm.detect.text.LineTime;
import io.tsnorm.detect.text.TextSearch;
import io.tsnorm.detect.zones.ZoneFields;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The timestamps of one sample: which places hold them, and which of those is the main one. */
public final class Survey {
  private static final int MAX_TEXT_FIELDS = 8;
  private static final int RANKS_A_LEVEL = 3;

  public final Sample sample;
  public final ZoneFields zoneFields;

  /** The main timestamp first, then the others in the records' order. */
  public final List<Finding> findings;

  private final List<Column> columns;

  public Survey(Sample sample) {
    this(sample, new SamplePaths(sample));
  }

  Survey(Sample sample, SamplePaths places) {
    this.sample = sample;
    columns = Column.at(places.paths(), sample);
    zoneFields = new ZoneFields(columns, sample);
    List<Finding> found = new ArrayList<>();
    columns.forEach(column -> keep(new Finding(column, sample), found));
    List<String> wholes = found.stream().map(finding -> finding.column.path()).toList();
    new JoinedFields(columns, sample).addTo(found);
    // The members of a struct are not timestamps in their own right.
    found.removeIf(part -> wholes.stream().anyMatch(whole -> isBelow(part.column.path(), whole)));
    columns.stream()
        .filter(column -> !wholes.contains(column.path()) && holdsText(column))
        .map(column -> new TextSearch(column, sample))
        .filter(TextSearch::isPromising)
        .limit(MAX_TEXT_FIELDS)
        .forEach(search -> keep(search.best(), found));
    Finding chosen = chosenByUser(found);
    if (chosen == null && !sample.source().format().hasKeys()) {
      keep(LineTime.of(sample), found);
    }
    findings = mainFirst(found, chosen == null ? choose(found) : chosen, chosen == null);
  }

  public @Nullable Finding main() {
    return findings.isEmpty() ? null : findings.get(0);
  }

  /** Returns the paths at which the sample has any value. */
  public List<String> paths() {
    return columns.stream().map(Column::path).toList();
  }

  /** Returns the number of records that have the main timestamp. */
  public int coverage() {
    return findings.isEmpty() ? 0 : findings.get(0).coverage();
  }

  private static void keep(@Nullable Finding finding, List<Finding> found) {
    if (finding != null && finding.verdict != Verdict.NO) {
      found.add(finding);
    }
  }

  private static boolean isBelow(String path, String parent) {
    return path.startsWith(parent + ".") || path.startsWith(parent + "[");
  }

  /** An object, or a string that holds one, is looked into by its paths. */
  private boolean holdsText(Column column) {
    boolean isStructure =
        column.mostly(cell -> cell.text().startsWith("{") || cell.text().startsWith("["))
            && columns.stream().anyMatch(other -> isBelow(other.path(), column.path()));
    return !isStructure && !column.mostly(cell -> cell.text().matches("[\\w.-]*"));
  }

  /** Returns what the user's own {@code path} and {@code after} lead to, if they were given. */
  private @Nullable Finding chosenByUser(List<Finding> found) {
    String path = sample.given().get("path");
    List<String> after = sample.given().after();
    boolean hasPath = sample.source().time().path() != null && path != null;
    if (!hasPath && (after.isEmpty() || sample.source().format().hasKeys())) {
      return null;
    }
    Column column = Column.lines(sample);
    if (hasPath && path != null) {
      for (Finding finding : found) {
        if (after.isEmpty() && finding.column.path().equals(path)) {
          return finding;
        }
      }
      String clock = sample.given().get("clock");
      column =
          Column.joined(path, "time", clock == null ? Map.of() : Map.of("clock", clock), sample);
    }
    return after.isEmpty()
        ? new Finding(column, sample)
        : new TextSearch(column, sample).after(after);
  }

  private @Nullable Finding choose(List<Finding> found) {
    int records = Math.max(1, sample.records().size());

    Comparator<Finding> suitability =
        Comparator.<Finding, Verdict>comparing(finding -> finding.verdict)
            .thenComparing(finding -> Math.round(5.0 * share(finding, records)))
            .thenComparing(finding -> !finding.column.isInArray())
            .thenComparing(finding -> !finding.asks("encoding") && !finding.asks("after"))
            .thenComparing(Finding::hasTimeOfDay)
            .thenComparing(finding -> finding.column.isLine() || !finding.column.isInText())
            .thenComparing(finding -> finding.column.isLine())
            .thenComparing(
                finding -> sample.fromTopic() && TrialReading.followRecordTime(finding.trials()))
            .thenComparing(finding -> !finding.isConstant())
            .thenComparing(Survey::rank)
            .thenComparing(Finding::coverage);
    boolean maySplit =
        sample.given().allowsSplit("members") && sample.source().format().splitsArrays();
    return found.stream()
        .filter(finding -> maySplit || !finding.column.isInArray())
        .max(suitability)
        .map(
            finding ->
                zoneFields.settle(finding) ? finding : SameMoment.best(finding, found, sample))
        .map(finding -> SameMoment.unrounded(finding, found))
        .orElse(null);
  }

  /** A time in an inner object is more likely that object's, such as a user's, than the event's. */
  private static int rank(Finding finding) {
    return NameHints.rankAsMain(finding.column.name())
        - RANKS_A_LEVEL * NameHints.depth(finding.column.path());
  }

  /** Large batches fill a column before the sample ends. */
  private static double share(Finding finding, int records) {
    return finding.column.isFull() ? 1 : (double) finding.coverage() / records;
  }

  private List<Finding> mainFirst(List<Finding> found, @Nullable Finding first, boolean mayWiden) {
    if (first == null) {
      return List.of();
    }
    Finding main = first;
    List<Finding> others = new ArrayList<>(found);
    others.removeIf(
        other -> other.column.isLine() || other.column.path().equals(first.column.path()));
    for (Finding other : mayWiden ? List.copyOf(others) : List.<Finding>of()) {
      Finding either = takeTurns(main, other) ? either(main, other) : null;
      if (either != null) {
        main = either;
        others.remove(other);
      }
    }
    others.add(0, main);
    return others;
  }

  /**
   * Whether two places are one time under two names: never in one record, or equal when both are.
   */
  private static boolean takeTurns(Finding main, Finding other) {
    BitSet covered = main.column.records();
    return Stream.of(main.column, other.column)
            .allMatch(c -> !c.isLine() && !c.isInArray() && c.settings().isEmpty())
        && other.verdict == Verdict.YES
        && !NameHints.suggestsAside(other.column.name())
        && (!covered.intersects(other.column.records()) || SameMoment.areSame(main, other));
  }

  private @Nullable Finding either(Finding main, Finding other) {
    String path = main.column.path() + "," + other.column.path();
    // One name that says UTC does not speak for the other.
    String name = NameHints.saysUtc(other.column.name()) ? main.column.name() : other.column.name();
    Finding both = Finding.joined(path, name, Map.of(), sample);
    return both != null && both.coverage() > main.coverage() ? both : null;
  }
}
