package io.tsnorm.extract;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.config.FieldConfig.OnDuplicate;
import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Selector;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.path.Route.Purpose;
import io.tsnorm.path.Routes;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/**
 * What a source looks for in its records. Immutable.
 *
 * @param countsKeys whether some field takes the first or the last of a key that stands twice
 * @param inPlace whether the timestamps are to be replaced where they stand
 */
public record Finder(SourceConfig source, Routes routes, boolean countsKeys, boolean inPlace) {
  /** Stands for the line of a text record, or what the regex finds in it. */
  public static final Selector WHOLE_VALUE = new Selector("value", FieldPath.Root.VALUE, List.of());

  /** Takes the steps that each selector stands for in the source's format. */
  public static Finder of(
      SourceConfig source, Function<Selector, List<Step>> stepsOf, boolean inPlace) {
    Map<Selector, Purpose> others = new LinkedHashMap<>();
    if (source.find().newField() != null) {
      // In Connect's envelope the new field goes there, even if no path does.
      others.put(FieldPath.parse("payload").selectors().get(0), Purpose.VISIT);
    }
    source.find().except().forEach(selector -> others.put(selector, Purpose.EXCEPT));
    return new Finder(
        source,
        new Routes(selectorsOf(source), others, stepsOf),
        source.fields().stream().anyMatch(field -> field.onDuplicate() != OnDuplicate.REJECT),
        inPlace);
  }

  /** Returns every selector of a source's timestamps and zones, once. */
  public static List<Selector> selectorsOf(SourceConfig source) {
    Set<Selector> all = new LinkedHashSet<>();
    for (FieldConfig field : source.fields()) {
      all.addAll(field.path() == null ? List.of(WHOLE_VALUE) : field.path().selectors());
      all.addAll(field.zonePath() == null ? List.of() : field.zonePath().selectors());
    }
    return List.copyOf(all);
  }
}
