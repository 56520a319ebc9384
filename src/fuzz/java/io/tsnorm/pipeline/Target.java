package io.tsnorm.pipeline;

import io.tsnorm.config.PipelineConfig;
import io.tsnorm.config.Problems;
import io.tsnorm.config.Settings;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.file.RecordFile;
import io.tsnorm.input.InputRecord;
import io.tsnorm.output.envelope.Envelope;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.internals.RecordHeaders;

/** A pipeline under fuzzing. It may not throw, and Avro's own reader must take its output. */
final class Target {
  private final Normalizer normalizer;
  private final SourceConfig source;

  Target(String... settings) {
    this(Envelope.SCHEMA, settings);
  }

  Target(Schema input, String... settings) {
    // Any small number is a timestamp, so that the fuzzer gets past reading one.
    List<String> all =
        new ArrayList<>(
            List.of("input.topics=in", "encoding=unix-seconds", "on.missing=record-time"));
    all.addAll(List.of(settings));
    Problems problems = new Problems();
    PipelineConfig config = Settings.load(List.of(), all).pipeline(problems);
    problems.throwIfAny();
    source = config.sources().get(0);
    normalizer = Pipeline.offline(config, (id, topic) -> input).newNormalizer();
  }

  Outcome run(byte[] value) {
    return normalizer.normalize(record(value));
  }

  void split(byte[] value) {
    List<Normalizer.Result> results = normalizer.normalizeAll(record(value));
    require(!results.isEmpty(), "the record is lost");
    for (Normalizer.Result result : results) {
      List<Normalizer.Result> again = normalizer.normalizeAll(result.record());
      require(
          again.size() == 1 && again.get(0).outcome().getClass() == result.outcome().getClass(),
          "an event fares otherwise on replay");
    }
  }

  private static InputRecord record(byte[] value) {
    return new InputRecord("in", 0, 0, 0, null, value, new RecordHeaders());
  }

  /** Returns the decoded output, or null if the record was refused. */
  Preview read(byte[] value) {
    if (!(run(value) instanceof Outcome.Accepted)) {
      return null;
    }
    Preview preview = normalizer.preview(record(value));
    if (preview.output().schema() != null) {
      preview.output().decoded();
    }
    return preview;
  }

  /** Cuts the bytes into records as {@code try} does. It has to end, in few records. */
  void cut(byte[] bytes) {
    try {
      RecordFile file = RecordFile.open(new ByteArrayInputStream(bytes), source);
      for (int records = 0; file.next() != null; records++) {
        require(records <= bytes.length, "more records than bytes");
      }
    } catch (IOException e) {
      require(e.getMessage().startsWith("it"), e.getMessage());
    }
  }

  static void require(boolean holds, String fault) {
    if (!holds) {
      throw new AssertionError(fault);
    }
  }
}
