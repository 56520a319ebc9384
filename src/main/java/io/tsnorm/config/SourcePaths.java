package io.tsnorm.config;

import static io.tsnorm.config.FieldPath.EACH;

import io.tsnorm.config.FieldPath.Selector;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.config.SourceConfig.Split;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Parses the paths of one source, and holds their stars against the way that it is split. */
final class SourcePaths {

  final Split split;

  /** See {@link SourceConfig#batch}. */
  final List<Step> batch;

  final @Nullable FieldPath main;
  private final Format format;

  /** Takes the source's level, and the one that its main path comes from. */
  SourcePaths(Level source, Level paths, Format format, FormatOptions options) {
    this.format = format;
    split = source.choice(Setting.SPLIT, Split.class);
    FieldPath written = paths.parse(Setting.PATH, FieldPathParser::literal);
    batch = split == Split.MEMBERS && written != null ? deepestArray(written) : List.of();
    main = inEvent(written);
    // A user's deserializer could not read again what we have cut.
    boolean hasArrays = format.splitsArrays() && !options.hasUsersClass();
    if (split == Split.MEMBERS && !hasArrays) {
      source.problem(Setting.SPLIT, "members needs JSON, or Avro without input.deserializer");
    } else if (split == Split.LINES && !format.isText()) {
      source.problem(Setting.SPLIT, "lines needs text, and " + format.id() + " is binary");
    } else if (split == Split.MEMBERS && batch.isEmpty()) {
      source.problem(Setting.SPLIT, "members needs a path with [*], such as records[*].time");
    } else if (main != null && main.hasWildcard()) {
      source.problem(
          Setting.PATH,
          split == Split.MEMBERS
              ? "each [*] must lie on the way to the same array, whose members are the events"
              : "a record has one main timestamp; for an event of each member set split=members, or use [*] in tsnorm.field.NAME.path");
    }
  }

  @Nullable FieldPath further(Level own) {
    FieldPath path = own.parse(Setting.PATH, FieldPath::parse);
    if (path == null || !path.searches()) {
      return inEvent(path);
    }
    List<Selector> all = path.selectors();
    if (all.size() > path.alternatives().size() || !all.stream().allMatch(Selector::searches)) {
      own.problem(
          Setting.PATH,
          "a path with * in a key can be neither joined nor listed with one without; [*] does not count");
    }
    if (all.stream()
        .anyMatch(
            s ->
                s.searches()
                    && s.steps().get(s.steps().size() - 1) instanceof FieldPath.AnyDepth)) {
      own.problem(Setting.PATH, "** needs a key after it, as in **.*_at");
    }
    return inEvent(path);
  }

  List<Selector> except(Level level) {
    FieldPath path = inEvent(level.parse(Setting.FIND_EXCEPT, FieldPath::parse));
    if (path != null
        && (path.selectors().size() > path.alternatives().size()
            || path.selectors().stream().anyMatch(each -> each.root() != FieldPath.Root.VALUE))) {
      level.problem(Setting.FIND_EXCEPT, "takes paths into the value, separated by commas");
    }
    return path == null ? List.of() : path.selectors();
  }

  @Nullable FieldPath zone(Level level, @Nullable FieldPath time) {
    FieldPath zone = inEvent(level.parse(Setting.ZONE_PATH, FieldPathParser::literal));
    if (zone != null
        && zone.hasWildcard()
        && (time == null || !time.hasWildcard() || time.searches())) {
      level.problem(Setting.ZONE_PATH, "may have [*] only where the path has it too, and no *");
    }
    return zone;
  }

  private static List<Step> deepestArray(FieldPath path) {
    return path.selectors().stream()
        .map(selector -> selector.steps().subList(0, selector.steps().lastIndexOf(EACH) + 1))
        .max(Comparator.comparing(List::size))
        .orElse(List.of());
  }

  private @Nullable FieldPath inEvent(@Nullable FieldPath path) {
    return path == null || batch.isEmpty() ? path : path.map(this::inEvent);
  }

  /** In an event, each array on the way has one member, and in JSON one at the top is gone. */
  private Selector inEvent(Selector selector) {
    List<Step> steps = new ArrayList<>(selector.steps());
    int shared = 0;
    while (shared < Math.min(steps.size(), batch.size())
        && steps.get(shared).equals(batch.get(shared))) {
      shared++;
    }
    steps.subList(0, shared).replaceAll(step -> step.equals(EACH) ? new FieldPath.Index(0) : step);
    return selector.with(
        steps.subList(
            shared > 0 && batch.get(0).equals(EACH) && format.isDocument() ? 1 : 0, steps.size()));
  }
}
