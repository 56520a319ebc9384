package io.tsnorm.detect.sample;

import io.tsnorm.config.PipelineConfig;
import io.tsnorm.config.Problems;
import io.tsnorm.config.Settings;
import io.tsnorm.input.InputRecord;
import io.tsnorm.pipeline.Normalizer;
import io.tsnorm.pipeline.Outcome;
import io.tsnorm.pipeline.Outcome.Rejected;
import io.tsnorm.pipeline.Pipeline;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What the job's own pipeline makes of a sample, so that what is claimed is what the job would do.
 *
 * @param events as many as the records, unless those are split
 * @param refusals by their code and field
 * @param droppedKeys those that the output's schema has left out
 */
public record TrialRun(int events, Map<String, Refusals> refusals, long droppedKeys) {
  public record Refusals(int count, String example) {}

  /** Tries the settings that read records, since the shape of output has no say in finding them. */
  public static TrialRun of(Map<String, String> proposed, Sample sample) {
    return withOutput(withoutOutput(proposed), sample);
  }

  /** Keeps inline output where records may lack a main timestamp, which no other shape allows. */
  public static Map<String, String> withoutOutput(Map<String, String> proposed) {
    KnownSettings all = new KnownSettings(proposed);
    boolean mayLackMain =
        all.says("on.missing", "skip") || (all.says("find", "types") && all.says("path", ""));
    List<String> kept =
        all.isInline() && mayLackMain
            ? List.of(KnownSettings.OUTPUT + "shape", KnownSettings.OUTPUT + "field")
            : List.of();
    Map<String, String> settings = new HashMap<>(proposed);
    settings.keySet().removeIf(key -> key.startsWith(KnownSettings.OUTPUT) && !kept.contains(key));
    return settings;
  }

  /** Returns the pipeline's settings for the sample, or throws what is wrong with them. */
  public static PipelineConfig config(Map<String, String> proposed, Sample sample) {
    Map<String, String> settings = new HashMap<>(proposed);
    settings.put(KnownSettings.TOP + "input.topics", Sample.TOPIC);
    settings.remove(KnownSettings.TOP + "input.pattern");
    Problems problems = new Problems();
    PipelineConfig config = Settings.of(settings).pipeline(problems);
    problems.throwIfAny();
    return sample.fromTopic()
        ? config
        : config.withSources(
            config.sources().stream()
                .map(source -> source.transcodedFrom(source.decoding().charset()))
                .toList());
  }

  public static TrialRun withOutput(Map<String, String> proposed, Sample sample) {
    PipelineConfig config = config(proposed, sample);
    int events = 0;
    long droppedKeys = 0;
    Map<String, Refusals> refusals = new LinkedHashMap<>();
    try (Pipeline pipeline = Pipeline.offline(config, sample.schemas());
        Normalizer normalizer = pipeline.newNormalizer()) {
      for (InputRecord record : sample.records()) {
        for (Normalizer.Result result : normalizer.normalizeAll(record)) {
          events++;
          droppedKeys += result.outcome() instanceof Outcome.Accepted one ? one.droppedKeys() : 0;
          if (result.outcome() instanceof Rejected rejected) {
            refusals.merge(
                rejected.code() + (rejected.field().isEmpty() ? "" : " in " + rejected.field()),
                new Refusals(1, rejected.message()),
                (earlier, next) -> new Refusals(earlier.count() + 1, earlier.example()));
          }
        }
      }
    }
    return new TrialRun(events, refusals, droppedKeys);
  }

  public int letters() {
    return refusals.values().stream().mapToInt(Refusals::count).sum();
  }

  public int normalized() {
    return events - letters();
  }
}
