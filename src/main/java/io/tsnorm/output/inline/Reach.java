package io.tsnorm.output.inline;

import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.extract.TypeNames;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How far a source's paths have come at one point of a schema. It follows types, not data, so that
 * the output's schema depends on the input's schema and the settings alone.
 *
 * @param inRow whether this is below Debezium's {@code before} or {@code after}
 */
record Reach(Set<Trail> trails, boolean isTop, boolean inRow) {
  /**
   * One path on its way.
   *
   * @param isWhole false if it cannot change the type, as when it picks only some entries of a map
   */
  record Trail(Target target, int taken, boolean isWhole) {
    @Nullable Step next() {
      return taken < target.steps.size() ? target.steps.get(taken) : null;
    }
  }

  /** Which of the entries below a step takes. */
  private enum Fit {
    NONE,
    SOME,
    ALL
  }

  static Reach of(SourceConfig source) {
    Set<Trail> trails = new LinkedHashSet<>();
    Target.allOf(source).forEach(target -> add(new Trail(target, 0, true), trails));
    return new Reach(trails, true, false);
  }

  private static void add(Trail trail, Set<Trail> trails) {
    if (trails.add(trail) && trail.next() instanceof FieldPath.AnyDepth) {
      add(new Trail(trail.target(), trail.taken() + 1, trail.isWhole()), trails);
    }
  }

  /** Returns this point as the top of a record, which in Connect's envelope its payload is. */
  Reach asTop() {
    return new Reach(trails, true, false);
  }

  boolean isEmpty() {
    return trails.isEmpty();
  }

  Reach field(String name) {
    Set<Trail> below =
        step(
            step ->
                step.equals(new FieldPath.Name(name))
                        || (step instanceof FieldPath.Glob glob && glob.matches(name))
                    ? Fit.ALL
                    : Fit.NONE);
    return new Reach(below, false, isTop ? TypeNames.isRow(name) : inRow);
  }

  Reach mapValues() {
    return entries(new FieldPath.Glob("*"), Set.of(FieldPath.Name.class, FieldPath.Glob.class));
  }

  Reach arrayMembers() {
    return entries(new FieldPath.Each(), Set.of(FieldPath.Index.class));
  }

  /** Returns the keys or the values of a map that is written as an array of pairs. */
  Reach inPairs(boolean isKey) {
    Set<Step> steps = Set.of(new FieldPath.Index(isKey ? 0 : 1), new FieldPath.Each());
    // A key's type decides how the map is written, so it stays.
    Fit fit = isKey ? Fit.SOME : Fit.ALL;
    return new Reach(
        arrayMembers().step(step -> steps.contains(step) ? fit : Fit.NONE), false, inRow);
  }

  /**
   * Returns this point for a type that only some paths can read as a timestamp. A search that skips
   * what it cannot read would make null of whatever it comes across, so it leaves such a type
   * alone.
   */
  Reach readableBy(Predicate<Target> canRead) {
    Set<Trail> kept = new LinkedHashSet<>();
    for (Trail trail : trails) {
      Target target = trail.target();
      boolean wouldEmpty =
          trail.next() == null
              && target.searches
              && target.field.skipsInvalid()
              && !target.isInWords()
              && !canRead.test(target);
      kept.add(wouldEmpty ? new Trail(target, trail.taken(), false) : trail);
    }
    return new Reach(kept, isTop, inRow);
  }

  private Reach entries(Step all, Set<Class<? extends Step>> some) {
    return new Reach(
        step(
            step ->
                step.equals(all) ? Fit.ALL : some.contains(step.getClass()) ? Fit.SOME : Fit.NONE),
        false,
        inRow);
  }

  private Set<Trail> step(Function<Step, Fit> fitOf) {
    Set<Trail> below = new LinkedHashSet<>();
    for (Trail trail : trails) {
      Step next = trail.next();
      Fit fit = next == null ? Fit.NONE : fitOf.apply(next);
      if (next instanceof FieldPath.AnyDepth) {
        add(trail, below);
      } else if (fit != Fit.NONE) {
        add(new Trail(trail.target(), trail.taken() + 1, trail.isWhole() && fit == Fit.ALL), below);
      }
    }
    return below;
  }

  /** Returns the paths that make every value here a timestamp, which changes its type. */
  List<Target> retyping() {
    return ending().filter(target -> !target.isInWords()).toList();
  }

  /** Returns what each timestamp here adds to the field's name in the names of its columns. */
  List<String> columnSuffixes() {
    return retyping().isEmpty()
        ? ending().map(t -> JsonColumns.suffixOf(t.field.name(), true)).distinct().toList()
        : List.of("");
  }

  private Stream<Target> ending() {
    return trails.stream().filter(t -> t.isWhole() && t.next() == null).map(Trail::target);
  }

  /** Whether the main timestamp can be this value or, if that is a string, in it. */
  boolean canFindMain(boolean isString) {
    return trails.stream().anyMatch(t -> t.target().isMain && (isString || t.next() == null));
  }

  /** Whether the settings name values here that are to give no timestamp. */
  boolean asksForNulls() {
    return allowsNoTime(true)
        && retyping().stream()
            .anyMatch(t -> t.field.skipsInvalid() || !t.field.nullValues().isEmpty());
  }

  /** Whether a value here, null aside, can give no timestamp in a record that passes. */
  boolean allowsNoTime(boolean canBeBlank) {
    return retyping().stream().allMatch(target -> target.allowsNoTime(canBeBlank));
  }
}
