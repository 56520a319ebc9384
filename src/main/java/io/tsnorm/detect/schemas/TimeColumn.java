package io.tsnorm.detect.schemas;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Step;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where the column of a timestamp goes.
 *
 * @param record the object that gets it
 * @param key the key that it follows, or null to stand first
 */
record TimeColumn(FieldConfig field, ObservedType record, @Nullable String key, Holds holds) {
  enum Holds {
    ONE,
    /** The members of the array at its key. */
    ARRAY,
    /** All the times that a star finds. */
    MAP
  }

  /** A further field stays beside its key if a record has that. All else goes to the top. */
  static TimeColumn of(FieldConfig field, ObservedType root) {
    FieldPath path = field.path();
    TimeColumn atTop =
        new TimeColumn(
            field, root, null, path != null && path.hasWildcard() ? Holds.MAP : Holds.ONE);
    if (path == null || path.selectors().size() > 1) {
      return atTop;
    }
    FieldPath.Selector selector = path.selectors().get(0);
    List<Step> steps = selector.steps();
    if (selector.root() != FieldPath.Root.VALUE
        || steps.isEmpty()
        || (steps.size() > 1 && field.name().equals(FieldConfig.MAIN))) {
      return atTop;
    }
    boolean isArray = steps.size() > 1 && steps.get(steps.size() - 1) instanceof FieldPath.Each;
    steps = isArray ? steps.subList(0, steps.size() - 1) : steps;
    ObservedType parent = root;
    for (int i = 0; i < steps.size() - 1 && parent != null; i++) {
      if (steps.get(i) instanceof FieldPath.Name step) {
        parent = parent.byKey.get(step.name());
      } else {
        parent = steps.get(i) instanceof FieldPath.Each ? parent.members : null;
      }
    }
    return parent != null
            && steps.get(steps.size() - 1) instanceof FieldPath.Name last
            && parent.byKey.containsKey(last.name())
        ? new TimeColumn(field, parent, last.name(), isArray ? Holds.ARRAY : Holds.ONE)
        : atTop;
  }

  /** Whether the column takes the place of its key, which has its name and holds nothing more. */
  boolean replacesKey() {
    ObservedType own = field.name().equals(key) ? record.byKey.get(key) : null;
    if (own != null && holds == Holds.ARRAY) {
      own = own.hasOnlyArrays() ? own.members : null;
    }
    return own != null && !own.hasContainers() && field.after().isEmpty() && !field.skipsInvalid();
  }
}
