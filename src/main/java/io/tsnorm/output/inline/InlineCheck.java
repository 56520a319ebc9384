package io.tsnorm.output.inline;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Selector;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.config.OutputStyle;
import io.tsnorm.config.PipelineConfig;
import io.tsnorm.config.Problems;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.config.SourceConfig.Format;
import io.tsnorm.text.SafeText;
import java.util.List;

/** Notes the settings under which a timestamp would have no place in the output. */
final class InlineCheck {
  private static final String OTHER_SHAPE = "; use tsnorm.output.shape=envelope or typed";

  private InlineCheck() {}

  static void check(PipelineConfig config, Problems problems) {
    for (SourceConfig source : config.sources()) {
      if (source.format() == Format.JSON || source.format() == Format.AVRO) {
        source.fields().forEach(field -> check(field, config.style(), problems));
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

  private static boolean endsWithKey(List<Step> steps) {
    Step last = steps.isEmpty() ? null : steps.get(steps.size() - 1);
    return last instanceof FieldPath.Name || last instanceof FieldPath.Glob;
  }
}
