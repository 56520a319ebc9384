package io.tsnorm.detect.report;

import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Selector;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.detect.fields.Finding;
import io.tsnorm.detect.schemas.DataKeys;
import io.tsnorm.path.PathList;
import io.tsnorm.path.PathState;
import io.tsnorm.path.Routes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Finds timestamps under keys that are data, for which one path with a star fits later records. */
final class StarredPaths {
  private StarredPaths() {}

  /**
   * Returns the starred path for each finding that gets one. All that it finds in the sample must
   * be such timestamps, and be read in the same way.
   *
   * @param allPaths those of every place in the sample that has a value
   */
  static Map<Finding, String> of(List<Finding> findings, List<String> allPaths) {
    List<List<Step>> places = allPaths.stream().map(StarredPaths::stepsOf).toList();
    Map<Finding, String> starred = new HashMap<>();
    findings.stream()
        .collect(Collectors.groupingBy(finding -> withStars(stepsOf(finding.column.path()))))
        .forEach(
            (path, group) -> {
              if (group.size() > 1
                  && !path.isEmpty()
                  && areReadAlike(group)
                  && countFound(path, places) == group.size()) {
                group.forEach(finding -> starred.put(finding, path));
              }
            });
    return starred;
  }

  /** A zone's path cannot have a star in a key, so such findings keep their own paths. */
  private static boolean areReadAlike(List<Finding> group) {
    Finding first = group.get(0);
    return first.settings.getOrDefault("zone.path", "").isEmpty()
        && !first.asks("zone.path")
        && group.stream()
                .map(f -> List.of(f.verdict, f.settings, f.questions, f.holdsOnlyDates()))
                .distinct()
                .count()
            == 1;
  }

  /** Returns no steps for a line of text, a header, or a path of several parts. */
  private static List<Step> stepsOf(String path) {
    List<Selector> selectors = path.isEmpty() ? List.of() : FieldPath.parse(path).selectors();
    return selectors.size() == 1 && selectors.get(0).root() == FieldPath.Root.VALUE
        ? selectors.get(0).steps()
        : List.of();
  }

  private static String withStars(List<Step> steps) {
    String path = "";
    for (Step step : steps) {
      if (step instanceof FieldPath.Name key) {
        boolean isData = !path.isEmpty() && DataKeys.isSpelledAsData(key.name());
        path = isData ? path + ".*" : PathList.below(path, key.name());
      } else {
        path += step instanceof FieldPath.Index index ? "[" + index.index() + "]" : "[*]";
      }
    }
    return path;
  }

  /** Returns at how many of these places the job's own matcher would find a path. */
  private static long countFound(String path, List<List<Step>> places) {
    PathState start = new Routes(FieldPath.parse(path).selectors(), Selector::steps).start();
    return places.stream().filter(place -> start.after(place).isEnd()).count();
  }
}
