package io.tsnorm.pipeline;

import io.tsnorm.config.SourceConfig;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.extract.InputException;
import io.tsnorm.extract.Limits;
import io.tsnorm.extract.Refusal;
import io.tsnorm.extract.Stamp;
import io.tsnorm.input.InputRecord;
import io.tsnorm.input.SourceSplitter;
import io.tsnorm.output.Event;
import io.tsnorm.output.Framing;
import io.tsnorm.output.Output;
import io.tsnorm.output.OutputShape;
import io.tsnorm.output.UserSerializer;
import io.tsnorm.pipeline.Outcome.Accepted;
import io.tsnorm.pipeline.Outcome.Rejected;
import io.tsnorm.pipeline.Outcome.Tombstone;
import io.tsnorm.registry.WireFormat;
import io.tsnorm.type.OutputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Turns input records into outcomes, on one thread. It changes nothing of its input. */
public final class Normalizer implements AutoCloseable {
  // Each timestamp gains fields, so the output can be many times the events.
  private static final int MAX_OUTPUT_BYTES = 2 * Limits.EVENT_BYTES;

  /** An event, or a record that is not split, and what became of it. */
  public record Result(InputRecord record, Outcome outcome) {}

  private record OfTopic(String name, SourceReader reader, Framing framing) {}

  private final Pipeline pipeline;
  private final @Nullable UserSerializer serializer;
  private final OutputShape shape;
  private final OutputShape.Writer writer;
  private final Map<String, SourceReader> readers = new HashMap<>();
  private final Map<String, OfTopic> topics = new HashMap<>();
  private @Nullable OfTopic current;

  Normalizer(Pipeline pipeline, OutputShape shape, @Nullable UserSerializer serializer) {
    this.pipeline = pipeline;
    this.serializer = serializer;
    this.shape = shape;
    writer = shape.newWriter(new CurrentFraming());
  }

  /** Frames for the topic at hand. A lambda would load Avro's classes, which JSON does without. */
  private final class CurrentFraming implements Framing {
    @Override
    public Output frame(Schema schema, byte[] encoded, Headers headers) {
      return Objects.requireNonNull(current).framing().frame(schema, encoded, headers);
    }
  }

  /** Splits a record if its source says so, and does {@link #normalize} for each event in order. */
  public List<Result> normalizeAll(InputRecord record) {
    SourceReader reader = readerOf(record.topic());
    if (reader.splitter == null || record.value() == null) {
      return List.of(new Result(record, normalize(record)));
    }
    try {
      List<Result> results = new ArrayList<>();
      long bytes = 0;
      boolean isChecked = false;
      for (InputRecord event : reader.splitter.split(record)) {
        Outcome outcome = normalize(event);
        if (outcome instanceof Rejected && !isChecked) {
          // A batch that is malformed is one letter, wherever the fault lies.
          reader.splitter.check(record);
          isChecked = true;
        }
        results.add(new Result(event, outcome));
        bytes += outcome instanceof Accepted accepted ? accepted.value().length : 0;
        if (bytes > MAX_OUTPUT_BYTES) {
          throw InputException.overLimit(MAX_OUTPUT_BYTES, "bytes of output once it is split");
        }
      }
      return results;
    } catch (InputException e) {
      return List.of(new Result(record, refuse(reader.config.name(), e)));
    }
  }

  /** Returns the event at that place of a record, or null if the record gives none there. */
  public @Nullable InputRecord eventOf(InputRecord record, int index) {
    SourceSplitter splitter = readerOf(record.topic()).splitter;
    try {
      List<InputRecord> events =
          splitter == null || record.value() == null ? List.of() : splitter.split(record);
      return index < events.size() && events.get(index).isEvent() ? events.get(index) : null;
    } catch (InputException e) {
      return null;
    }
  }

  private static Rejected refuse(String source, InputException e) {
    return new Rejected(source, e.code(), "", "", String.valueOf(e.getMessage()));
  }

  /**
   * Normalizes one event, or a record that is not split. Whatever is wrong with the record itself
   * is a {@link Rejected}.
   *
   * @throws RegistryException if the registry is unavailable: wait, and try the record again
   * @throws IllegalStateException for a fault of the set-up, which retrying cannot mend
   */
  public Outcome normalize(InputRecord record) {
    SourceReader reader = readerOf(record.topic());
    String source = reader.config.name();
    if (record.value() == null) {
      return new Tombstone(source, WireFormat.withoutSchemaId(record.headers()));
    }
    pipeline.watchIds();
    try {
      Event event = reader.open(record);
      Refusal why = reader.extractor.read(event.times());
      return why == null
          ? accept(event, writer.write(event))
          : new Rejected(source, why.code(), why.field(), why.value(), why.message());
    } catch (InputException e) {
      return refuse(source, e);
    } catch (OutputException e) {
      return new Rejected(source, e.code(), e.field(), e.value(), e.getMessage());
    } catch (StackOverflowError e) {
      // Our own code stays within the stack; a user's class or Avro's generic reader may not.
      return new Rejected(source, ErrorCode.TOO_LARGE, "", "", "the record is nested too deeply");
    }
  }

  private static Accepted accept(Event event, Output output) {
    Stamp time = event.times().mainIfAny();
    return new Accepted(
        event.source().name(),
        output.value(),
        output.headers(),
        time == null ? 0 : time.epochSecond(),
        time == null ? 0 : time.nano(),
        time == null ? null : time.encoding(),
        event.times().flags(),
        event.dropped() == null ? 0 : event.dropped().count());
  }

  /** Takes apart a record that was accepted by a pipeline that registers nothing. */
  public Preview preview(InputRecord record) {
    SourceReader reader = readerOf(record.topic());
    Event event = reader.open(record);
    reader.extractor.read(event.times());
    return Preview.of(event, writer.write(event));
  }

  /** Also turns the writer to that topic's output. */
  private SourceReader readerOf(String topic) {
    if (current == null || !current.name().equals(topic)) {
      current = topics.computeIfAbsent(topic, this::open);
    }
    return current.reader();
  }

  private OfTopic open(String topic) {
    SourceConfig source = pipeline.sourceOf(topic);
    String output = pipeline.outputOf(topic);
    return new OfTopic(
        topic,
        readers.computeIfAbsent(
            source.name(), name -> new SourceReader(source, pipeline.readContext(), shape)),
        serializer == null ? pipeline.framingOf(output) : serializer.framingFor(output));
  }

  @Override
  public void close() {
    readers.values().forEach(SourceReader::close);
    if (serializer != null) {
      serializer.close();
    }
  }
}
