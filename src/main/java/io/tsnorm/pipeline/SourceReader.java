package io.tsnorm.pipeline;

import io.tsnorm.config.SourceConfig;
import io.tsnorm.extract.Extractor;
import io.tsnorm.extract.Matches;
import io.tsnorm.extract.Times;
import io.tsnorm.input.InputRecord;
import io.tsnorm.input.Payload;
import io.tsnorm.input.ReadContext;
import io.tsnorm.input.SourceInput;
import io.tsnorm.input.SourceSplitter;
import io.tsnorm.output.Event;
import io.tsnorm.output.OutputShape;
import org.jspecify.annotations.Nullable;

/** Reads the records of one source on one thread. */
final class SourceReader implements AutoCloseable {
  final SourceConfig config;
  final @Nullable SourceSplitter splitter;
  final Extractor extractor;
  private final SourceInput input;

  SourceReader(SourceConfig config, ReadContext context, OutputShape shape) {
    this.config = config;
    splitter =
        config.split() == SourceConfig.Split.NONE ? null : new SourceSplitter(config, context);
    input = new SourceInput(config, context, shape.writesInPlace());
    extractor = new Extractor(config, input.finder());
  }

  /** Returns the record as an event that has no timestamps yet. */
  Event open(InputRecord record) {
    Matches matches = new Matches(input.finder());
    Payload payload = input.read(record, matches);
    return new Event(config, record, payload, new Times(matches, record.timestamp(), payload));
  }

  @Override
  public void close() {
    input.close();
  }
}
