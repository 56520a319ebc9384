package io.tsnorm.output.typed;

import static io.tsnorm.config.FieldPath.EACH;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Selector;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.config.SourceConfig;
import java.util.List;

/**
 * What a timestamp's path says about the objects that it belongs to.
 *
 * @param searches whether it has a star in a key, and so names its timestamps by their places
 * @param isSpread whether it joins parts of different objects, of which only the first has a place
 * @param hasHome whether it ends at an inner key that has the name of its column
 * @param lends whether its timestamps' names are enough to give them to members elsewhere
 * @param splitArrays the arrays on its way that were split, and so add no index to those names
 */
record PathOutline(
    boolean searches, boolean isSpread, boolean hasHome, boolean lends, int splitArrays) {
  static final PathOutline PLAIN = new PathOutline(false, false, false, true, 0);

  static PathOutline of(FieldConfig field, SourceConfig source) {
    FieldPath path = field.path();
    if (path == null) {
      return PLAIN;
    }
    List<List<Selector>> alternatives = path.alternatives();
    boolean isSpread =
        alternatives.stream()
            .anyMatch(parts -> parts.stream().map(PathOutline::parentOf).distinct().count() > 1);
    boolean hasHome = alternatives.stream().allMatch(parts -> endsAt(field.name(), parts.get(0)));
    // The members of two arrays have the same names.
    boolean hasSeveralHomes = hasHome && alternatives.size() > 1 && path.hasWildcard();
    return new PathOutline(
        path.searches(),
        isSpread,
        hasHome,
        !path.searches() && !hasSeveralHomes,
        path.selectors().stream().mapToInt(part -> splitArrays(part, source)).max().orElse(0));
  }

  private static List<Step> parentOf(Selector selector) {
    return selector.steps().subList(0, Math.max(0, selector.steps().size() - 1));
  }

  private static boolean endsAt(String name, Selector selector) {
    List<Step> steps = selector.steps();
    int last = steps.size() - 1;
    while (last > 0 && steps.get(last).equals(EACH)) {
      last--;
    }
    return last > 0 && steps.get(last).equals(new FieldPath.Name(name));
  }

  private static int splitArrays(Selector selector, SourceConfig source) {
    return (int)
        selector.steps().stream()
            .limit(source.batchAlong(selector.steps()).size())
            .takeWhile(step -> !step.equals(EACH))
            .filter(FieldPath.Index.class::isInstance)
            .count();
  }
}
