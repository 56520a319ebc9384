package io.tsnorm.pipeline;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.config.FormatOptions.LineOptions;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.input.InputRecord;
import io.tsnorm.input.ReadContext;
import io.tsnorm.input.SourceInput;
import io.tsnorm.input.SourceSplitter;
import io.tsnorm.output.Event;
import io.tsnorm.output.OutputShape;
import io.tsnorm.pipeline.Outcome.Rejected;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the records of one source on one thread. */
final class SourceReader implements AutoCloseable {
  final SourceConfig config;

  final @Nullable SourceSplitter splitter;
  private final SourceInput input;
  private final FieldReader main;
  private final FieldReader[] further;

  SourceReader(SourceConfig config, ReadContext context, OutputShape shape) {
    this.config = config;
    splitter =
        config.split() == SourceConfig.Split.NONE ? null : new SourceSplitter(config, context);
    input = new SourceInput(config, context);
    main = reader(config.time());
    further = config.otherTimes().stream().map(this::reader).toArray(FieldReader[]::new);
    if (shape.needsPlaces()) {
      input.matches().keepPlaces();
    }
    if (shape.writesInPlace()) {
      Stream.concat(Stream.of(main), Stream.of(further))
          .forEach(reader -> reader.readEveryAlternative(input.matches()));
    }
  }

  private FieldReader reader(FieldConfig field) {
    String key = field.path() == null && LineOptions.of(config).regex() != null ? "regex" : "path";
    return new FieldReader(config.name(), field, input.matches(), field.keyPrefix() + key);
  }

  /** Returns the record as an event that has no timestamps yet. */
  Event open(InputRecord record) {
    return new Event(config, record, input.read(record));
  }

  /** Adds the timestamps to the event that was opened last. Returns null unless it is refused. */
  @Nullable Rejected readTimes(Event event) {
    Rejected rejected = main.read(event);
    for (int i = 0; i < further.length && rejected == null; i++) {
      rejected = further[i].read(event);
    }
    return rejected;
  }

  @Override
  public void close() {
    input.close();
  }
}
