package io.tsnorm.output.typed;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.config.FormatOptions.CsvOptions;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.input.csv.CsvColumns;
import io.tsnorm.input.json.JsonTree;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is left, at some place in a record, of the paths of the timestamps that have a column and of
 * their zones. A key where one ends is not lost, though the schema has no field of its name.
 *
 * <p>Each place below is worked out when a record first leads there, and then costs no allocation.
 * All threads share them.
 */
final class TimePaths {
  private static final Step ANY_DEPTH = new FieldPath.AnyDepth();

  // Stars let records lead to any combination of the paths, so what is remembered is bounded.
  private static final int MAX_REMEMBERED = 1000;

  private final Map<Set<List<Step>>, TimePaths> known;
  private final Set<List<Step>> rests;
  private final boolean endsHere;
  private final List<FieldPath.Glob> globs;
  private final List<String> names;
  private final KeyTable nameTable;
  private final int[] indexes;

  // By name, then by index, then for any other key, then for any other index.
  private final AtomicReferenceArray<Optional<TimePaths>> below;

  private TimePaths(Set<List<Step>> rests, Map<Set<List<Step>>, TimePaths> known) {
    this.rests = rests;
    this.known = known;
    endsHere = rests.contains(List.<Step>of());
    globs = firstSteps(FieldPath.Glob.class).toList();
    names = firstSteps(FieldPath.Name.class).map(FieldPath.Name::name).toList();
    nameTable = new KeyTable(names);
    indexes = firstSteps(FieldPath.Index.class).mapToInt(FieldPath.Index::index).sorted().toArray();
    below = new AtomicReferenceArray<>(names.size() + indexes.length + 2);
  }

  private <T extends Step> Stream<T> firstSteps(Class<T> kind) {
    return rests.stream()
        .flatMap(rest -> rest.stream().limit(1))
        .distinct()
        .filter(kind::isInstance)
        .map(kind::cast);
  }

  /** Returns the paths from the top of a source's records. */
  static TimePaths of(SourceConfig source, Predicate<FieldConfig> hasColumn) {
    Set<List<Step>> paths = new HashSet<>();
    for (FieldConfig field : source.fields().stream().filter(hasColumn).toList()) {
      // With `after`, the timestamp is only a part of the value.
      Stream.of(field.after().isEmpty() ? field.path() : null, field.zonePath())
          .filter(Objects::nonNull)
          .flatMap(path -> path.selectors().stream())
          .filter(selector -> selector.root() == FieldPath.Root.VALUE)
          .forEach(selector -> add(stepsOf(selector, source), paths));
    }
    return new TimePaths(paths, new ConcurrentHashMap<>());
  }

  /** A flat record has one level, whose keys may have dots. */
  private static List<Step> stepsOf(FieldPath.Selector selector, SourceConfig source) {
    if (!source.format().isFlat() || selector.searches()) {
      return selector.steps();
    }
    int column = CsvColumns.column(selector, CsvOptions.of(source).columns());
    boolean isNamed = column >= 0 && column < CsvOptions.of(source).columns().size();
    return List.of(
        new FieldPath.Name(
            isNamed ? CsvOptions.of(source).columns().get(column) : CsvColumns.name(selector)));
  }

  private static void add(List<Step> path, Set<List<Step>> into) {
    into.add(path);
    if (!path.isEmpty() && path.get(0).equals(ANY_DEPTH)) {
      add(path.subList(1, path.size()), into);
    }
  }

  boolean endsHere() {
    return endsHere;
  }

  @Nullable TimePaths belowKey(JsonTree tree, int key) {
    String text = globs.isEmpty() ? "" : tree.text(key);
    for (int i = 0; i < globs.size(); i++) {
      if (globs.get(i).matches(text)) {
        return follow(
            step ->
                step.equals(new FieldPath.Name(text))
                    || (step instanceof FieldPath.Glob glob && glob.matches(text)));
      }
    }
    int name = nameTable.indexOf(tree, key, 0);
    return belowSlot(name >= 0 ? name : below.length() - 2);
  }

  @Nullable TimePaths belowIndex(int index) {
    int found = Arrays.binarySearch(indexes, index);
    return belowSlot(found >= 0 ? names.size() + found : below.length() - 1);
  }

  private @Nullable TimePaths belowSlot(int slot) {
    Optional<TimePaths> found = below.get(slot);
    if (found == null) {
      found = Optional.ofNullable(follow(stepsTo(slot)::contains));
      below.set(slot, found);
    }
    return found.orElse(null);
  }

  private List<Step> stepsTo(int slot) {
    int index = slot - names.size();
    if (index < 0) {
      return List.of(new FieldPath.Name(names.get(slot)));
    }
    if (index < indexes.length) {
      return List.of(new FieldPath.Index(indexes[index]), new FieldPath.Each());
    }
    return index == indexes.length ? List.of() : List.of(new FieldPath.Each());
  }

  private @Nullable TimePaths follow(Predicate<Step> isTaken) {
    Set<List<Step>> next = new HashSet<>();
    for (List<Step> rest : rests) {
      // What lies inside a timestamp, such as its seconds and nanos, is a part of it.
      if (rest.isEmpty() || rest.get(0).equals(ANY_DEPTH)) {
        add(rest, next);
      } else if (isTaken.test(rest.get(0))) {
        add(rest.subList(1, rest.size()), next);
      }
    }
    if (next.isEmpty()) {
      return null;
    }
    return known.size() < MAX_REMEMBERED
        ? known.computeIfAbsent(next, rests -> new TimePaths(rests, known))
        : new TimePaths(next, known);
  }
}
