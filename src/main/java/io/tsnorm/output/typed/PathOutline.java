package io.tsnorm.output.typed;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Step;
import java.util.List;

/**
 * What a timestamp's path says about the members that it belongs to.
 *
 * @param searches whether it has a star in a key, and so names its timestamps by their places
 * @param joins whether it has a {@code +}
 * @param lends whether its timestamps' names are enough to give them to members elsewhere
 * @param fixedArrays the arrays before its first {@code [*]}, which add no index to those names.
 *     The array of a batch that was split is such a one
 */
record PathOutline(boolean searches, boolean joins, boolean lends, int fixedArrays) {
  static final PathOutline PLAIN = new PathOutline(false, false, true, 0);

  static PathOutline of(FieldConfig field) {
    FieldPath path = field.path();
    if (path == null) {
      return PLAIN;
    }
    List<Step> starred =
        path.selectors().stream()
            .filter(FieldPath.Selector::hasWildcard)
            .findFirst()
            .map(FieldPath.Selector::steps)
            .orElse(List.of());
    long fixed =
        starred.subList(0, Math.max(0, starred.indexOf(new FieldPath.Each()))).stream()
            .filter(FieldPath.Index.class::isInstance)
            .count();
    int alternatives = path.alternatives().size();
    // The members of two arrays have the same names.
    boolean lends = starred.isEmpty() || (!path.searches() && alternatives == 1);
    return new PathOutline(
        path.searches(), path.selectors().size() > alternatives, lends, (int) fixed);
  }
}
