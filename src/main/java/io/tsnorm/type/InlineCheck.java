package io.tsnorm.type;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Selector;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.config.OutputStyle;
import io.tsnorm.config.OutputStyle.Column;
import io.tsnorm.config.Problems;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.text.SafeText;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Notes the settings under which a timestamp would have no place in the output. */
public final class InlineCheck {
  private static final String OTHER_SHAPE = "; use tsnorm.output.shape=envelope or typed";

  public static final String NEW_FIELD = "tsnorm.output.field";

  private InlineCheck() {}

  /** Takes a source whose records are written again as they came. */
  public static void check(SourceConfig source, OutputStyle style, Problems problems) {
    List<FieldConfig> replaced = source.fields().stream().filter(source::replaces).toList();
    replaced.forEach(field -> check(field, style, problems));
    checkJoins(replaced, problems);
  }

  private static void check(FieldConfig field, OutputStyle style, Problems problems) {
    String otherPlace = field.isMain() ? OTHER_SHAPE + ", or set " + NEW_FIELD : OTHER_SHAPE;
    if (field.onMissing() == FieldConfig.OnMissing.RECORD_TIME) {
      problems.add(
          field.keyPrefix() + "on.missing",
          "the record's own time has no place in the value, where inline output writes"
              + otherPlace);
    }
    if (field.onInvalid() == FieldConfig.OnInvalid.RECORD_TIME) {
      checkOriginal(field, style, problems);
    }
    if (field.path() == null || field.findsByType()) {
      return;
    }
    for (List<Selector> parts : field.path().alternatives()) {
      String name = SafeText.quote(parts.get(0).text());
      List<Step> steps = parts.get(0).steps();
      if (parts.get(0).root() != FieldPath.Root.VALUE) {
        problems.add(
            field.keyPrefix() + "path",
            name + " is not in the value, where inline output writes" + otherPlace);
      } else if (!style.columns().isEmpty() && !endsWithKey(steps)) {
        problems.add(
            field.keyPrefix() + "path",
            name
                + " is an array's member, which has no name to give to tsnorm.output.columns; leave those out, or use tsnorm.output.shape=envelope");
      }
    }
  }

  private static void checkOriginal(FieldConfig main, OutputStyle style, Problems problems) {
    String key = main.keyPrefix() + "on.invalid";
    if (!main.after().isEmpty()) {
      problems.add(key, "record-time has no place in a text that it cannot read; set " + NEW_FIELD);
    } else if (!style.columns().contains(Column.ORIGINAL)) {
      problems.add(
          key,
          "record-time would lose the value that it replaces; add original to tsnorm.output.columns, or set "
              + NEW_FIELD);
    }
  }

  /** A joined path replaces its first part, so no other timestamp can have that place. */
  private static void checkJoins(List<FieldConfig> fields, Problems problems) {
    Map<List<Step>, Integer> mostParts = new HashMap<>();
    for (FieldConfig field : fields) {
      Map<List<Step>, Integer> own = new HashMap<>();
      FieldPath path = field.path();
      for (List<Selector> parts : path == null ? List.<List<Selector>>of() : path.alternatives()) {
        Integer earlier = mostParts.get(parts.get(0).steps());
        if (earlier != null && Math.max(earlier, parts.size()) > 1) {
          problems.add(
              field.keyPrefix() + "path",
              "inline output would write two timestamps in place of "
                  + SafeText.quote(parts.get(0).text())
                  + OTHER_SHAPE);
        }
        own.merge(parts.get(0).steps(), parts.size(), Math::max);
      }
      own.forEach((steps, count) -> mostParts.merge(steps, count, Math::max));
    }
  }

  private static boolean endsWithKey(List<Step> steps) {
    Step last = steps.isEmpty() ? null : steps.get(steps.size() - 1);
    return last instanceof FieldPath.Name || last instanceof FieldPath.Glob;
  }
}
