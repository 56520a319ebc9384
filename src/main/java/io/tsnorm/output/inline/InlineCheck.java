package io.tsnorm.output.inline;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Selector;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.config.OutputStyle;
import io.tsnorm.config.PipelineConfig;
import io.tsnorm.config.Problems;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.text.SafeText;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Notes the settings under which a timestamp would have no place in the output. */
final class InlineCheck {
  private static final String OTHER_SHAPE = "; use tsnorm.output.shape=envelope or typed";

  private InlineCheck() {}

  static void check(PipelineConfig config, Problems problems) {
    for (SourceConfig source : config.sources()) {
      if (source.format().isRewritable()) {
        source.fields().forEach(field -> check(field, config.style(), problems));
        checkJoins(source, problems);
      } else {
        problems.add(
            "tsnorm.output.shape",
            "inline output needs json or avro input, but source %s is %s"
                .formatted(source.name(), source.format().id()));
      }
    }
  }

  private static void check(FieldConfig field, OutputStyle style, Problems problems) {
    if (field.onMissing() == FieldConfig.OnMissing.RECORD_TIME) {
      problems.add(
          field.keyPrefix() + "on.missing",
          "the record's own time has no place in the value, where inline output writes"
              + OTHER_SHAPE);
    }
    if (field.path() == null) {
      return;
    }
    for (List<Selector> parts : field.path().alternatives()) {
      String name = SafeText.quote(parts.get(0).text());
      List<Step> steps = parts.get(0).steps();
      if (parts.get(0).root() != FieldPath.Root.VALUE) {
        problems.add(
            field.keyPrefix() + "path",
            name + " is not in the value, where inline output writes" + OTHER_SHAPE);
      } else if (!style.columns().isEmpty() && !endsWithKey(steps)) {
        problems.add(
            field.keyPrefix() + "path",
            name
                + " is an array's member, which has no name to give to tsnorm.output.columns; leave those out, or use tsnorm.output.shape=envelope");
      }
    }
  }

  /** A joined path replaces its first part, so no other timestamp can have that place. */
  private static void checkJoins(SourceConfig source, Problems problems) {
    Map<List<Step>, Integer> mostParts = new HashMap<>();
    for (FieldConfig field : source.fields()) {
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
