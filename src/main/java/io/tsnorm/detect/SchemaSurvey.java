package io.tsnorm.detect;

import io.tsnorm.extract.InputException;
import io.tsnorm.input.InputRecord;
import io.tsnorm.input.json.JsonPayload;
import io.tsnorm.input.json.JsonTree;
import java.util.Map;
import java.util.Objects;
import io.tsnorm.pipeline.Outcome;
import io.tsnorm.config.OutputStyle;
import io.tsnorm.input.Payload;
import io.tsnorm.pipeline.Pipeline;
import io.tsnorm.config.PipelineConfig;
import io.tsnorm.input.ReadContext;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.input.SourceInput;

import io.tsnorm.pipeline.Normalizer;

/** Goes through a sample's events as the job reads them, and notes their values and times. */
final class SchemaSurvey {
  private static final int MAX_FIELDS = 5000;

  private final Slot root = new Slot();
  private final TimeTypes times;

  private SchemaSurvey(OutputStyle style) {
    times = new TimeTypes(style.chosenPrecision());
  }

  /**
   * Drafts the schema of all events, also of those whose times these settings cannot read yet.
   *
   * @throws NoSchemaException if they are not objects, or too varied
   */
  static SchemaDraft draft(String name, Map<String, String> settings, Sample sample) {
    OutputStyle style = TrialRun.config(settings, sample).style();
    PipelineConfig config = TrialRun.config(TrialRun.withoutOutput(settings), sample);
    SourceConfig source = Objects.requireNonNull(config.sourceOf(Sample.TOPIC));
    SchemaSurvey survey = new SchemaSurvey(style);
    survey.read(config, source, sample);
    if (survey.root.objects == 0) {
      throw new NoSchemaException(
          "typed output needs JSON objects, and these records are arrays or single values");
    }
    DataKeys.makeMaps(survey.root);
    survey.limit(MAX_FIELDS);
    return new SchemaDraft(name, survey.root, source.fields(), survey.times, style.columns());
  }

  private void read(PipelineConfig config, SourceConfig source, Sample sample) {
    ReadContext whole =
        new ReadContext(sample.schemas().schemas(), sample.schemas().texts(), null, true);
    try (Pipeline pipeline = Pipeline.offline(config, sample.schemas());
        Normalizer normalizer = pipeline.newNormalizer();
        SourceInput input = new SourceInput(source, whole)) {
      for (InputRecord record : sample.records()) {
        for (Normalizer.Result result : normalizer.normalizeAll(record)) {
          if (result.outcome() instanceof Outcome.Accepted) {
            times.add(normalizer.preview(result.record()));
          }
          // A batch that could not be split is no event.
          if (result.record().isEvent()
              || source.split() == SourceConfig.Split.NONE
              || result.outcome() instanceof Outcome.Accepted) {
            add(input, result.record());
          }
        }
        // This bounds the memory, and leaves room for keys that will turn out to be a map's.
        limit(10 * MAX_FIELDS);
      }
    }
  }

  private void add(SourceInput input, InputRecord event) {
    Payload payload;
    try {
      payload = input.read(event);
    } catch (InputException e) {
      // The trial run counts it among the dead letters.
      return;
    }
    JsonTree tree = Objects.requireNonNull(((JsonPayload) payload).tree());
    if (tree.isWhole() && tree.kind(JsonTree.ROOT) == JsonTree.Kind.OBJECT) {
      root.add(tree, JsonTree.ROOT, 0);
    }
  }

  private void limit(int keys) {
    if (root.keys() > keys) {
      throw new NoSchemaException("the records have more than " + MAX_FIELDS + " different keys");
    }
  }
}
