package io.tsnorm.input;

import io.tsnorm.config.FieldPath.Selector;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.config.Problems;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.extract.Finder;
import io.tsnorm.input.avro.AvroFormat;
import io.tsnorm.input.csv.CsvFormat;
import io.tsnorm.input.json.JsonFormat;
import io.tsnorm.input.kv.KvFormat;
import io.tsnorm.input.protobuf.ProtobufFormat;
import io.tsnorm.input.text.LineFormat;
import io.tsnorm.registry.SchemaId;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** A format of record values. The job, {@code try}, {@code detect} and replay all read by it. */
public interface InputFormat {
  static InputFormat of(SourceConfig source) {
    return switch (source.format()) {
      case JSON -> new JsonFormat();
      case AVRO -> new AvroFormat();
      case TEXT -> new LineFormat();
      case CSV -> new CsvFormat();
      case KV -> new KvFormat();
      case PROTOBUF -> new ProtobufFormat();
    };
  }

  /** Returns what a source looks for, as its format reads the paths. */
  static Finder finderOf(SourceConfig source, boolean inPlace) {
    InputFormat format = of(source);
    return Finder.of(source, selector -> format.stepsOf(selector, source), inPlace);
  }

  /** Returns the steps that a selector takes. An array that was split has one member, so all. */
  default List<Step> stepsOf(Selector selector, SourceConfig source) {
    List<Step> steps = new ArrayList<>(source.batchAlong(selector.steps()));
    steps.addAll(selector.steps().subList(steps.size(), selector.steps().size()));
    return steps;
  }

  /** Returns a reader for one thread. */
  RecordReader newReader(SourceConfig source, ReadContext context);

  /** Returns a splitter, for one thread, of a source that is split. Any text has lines. */
  default Splitter newSplitter(SourceConfig source, ReadContext context) {
    return new LineSplitter(source, null);
  }

  /** Notes the settings that the format cannot follow. */
  default void check(SourceConfig source, Problems problems) {}

  /** Whether reading takes schemas from the built-in registry client. */
  default boolean needsRegistry(SourceConfig source) {
    return false;
  }

  /** Returns the schema that reading this value would wait for, or null. */
  default @Nullable SchemaId schemaOf(byte[] value, Headers headers) {
    return null;
  }
}
