package io.tsnorm.pipeline;

import io.tsnorm.config.SourceConfig;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.Reading;
import io.tsnorm.input.InputException;
import io.tsnorm.input.Limits;
import io.tsnorm.output.Envelope;
import io.tsnorm.output.Framer;
import io.tsnorm.output.GenericAvro;
import io.tsnorm.output.JsonFiller;
import io.tsnorm.output.OutputException;
import io.tsnorm.output.Stamp;
import io.tsnorm.output.UserSchema;
import io.tsnorm.pipeline.Outcome.Accepted;
import io.tsnorm.pipeline.Outcome.Rejected;
import io.tsnorm.pipeline.Outcome.Tombstone;
import io.tsnorm.registry.RegistryException;
import io.tsnorm.registry.WireFormat;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/** Turns input records into outcomes, on one thread. It changes nothing of its input. */
public final class Normalizer implements AutoCloseable {
  private record Topic(String name, SourceReader reader, Envelope envelope) {}

  private final Pipeline pipeline;
  private final UserSerde serde;
  private final @Nullable JsonFiller filler;
  private final Map<String, SourceReader> readers = new HashMap<>();
  private final Map<String, Topic> topics = new HashMap<>();
  private @Nullable Topic lastTopic;
  private Schema lastSchema = Envelope.SCHEMA;

  Normalizer(Pipeline pipeline) {
    this.pipeline = pipeline;
    serde = new UserSerde(pipeline.config);
    UserSchema schema = pipeline.userSchema;
    filler = schema == null ? null : new JsonFiller(schema, Limits.VALUES, 2 * Limits.RECORD_BYTES);
  }

  /**
   * Normalizes a record. Whatever is wrong with the record itself is a {@link Rejected}.
   *
   * @throws RegistryException if the registry is unavailable: wait, and try the record again
   * @throws IllegalStateException for a fault of the set-up, which retrying cannot mend
   */
  public Outcome normalize(InputRecord record) {
    Topic topic = topicOf(record.topic());
    String source = topic.reader().config.name();
    byte[] value = record.value();
    if (value == null) {
      return new Tombstone(source, carried(record.headers()));
    }
    try {
      return normalize(record, value, topic);
    } catch (InputException e) {
      return new Rejected(source, e.code(), "", "", String.valueOf(e.getMessage()));
    } catch (OutputException e) {
      return new Rejected(source, e.code(), e.field(), e.value(), e.getMessage());
    } catch (StackOverflowError e) {
      // Our own code stays within the stack; a user's class or Avro's generic reader may not.
      return new Rejected(source, ErrorCode.TOO_LARGE, "", "", "the record is nested too deeply");
    }
  }

  private Outcome normalize(InputRecord record, byte[] value, Topic topic) {
    if (value.length > Limits.RECORD_BYTES) {
      throw new InputException(
          ErrorCode.TOO_LARGE, "the value has more than " + Limits.RECORD_BYTES + " bytes");
    }
    SourceReader reader = topic.reader();
    AvroData avro =
        reader.config.format() == SourceConfig.Format.AVRO
            ? avroData(record, value, reader.config)
            : null;
    Rejected rejected = reader.read(record, value, avro);
    if (rejected != null) {
      return rejected;
    }
    if (pipeline.isTyped()) {
      return avro == null ? typedJson(record, reader) : typedAvro(record, reader, avro);
    }
    byte[] text = reader.text();
    byte[] payload = text != null ? text : avro != null ? selfContained(value, record) : value;
    byte[] encoded =
        topic
            .envelope()
            .encode(
                reader.time(),
                reader.otherTimes(),
                payload,
                text != null,
                record.partition(),
                record.offset());
    return accept(record, reader, Envelope.SCHEMA, null, encoded);
  }

  private Accepted typedJson(InputRecord record, SourceReader reader) {
    byte[] json = Objects.requireNonNull(reader.text());
    byte[] encoded =
        Objects.requireNonNull(filler).encode(json, reader.time(), reader.otherTimes());
    Schema schema = Objects.requireNonNull(pipeline.userSchema).schema();
    return accept(record, reader, schema, null, encoded);
  }

  private Accepted typedAvro(InputRecord record, SourceReader reader, AvroData avro) {
    OutputSchemas.Derived derived = pipeline.outputs.derive(reader.config, avro.schema());
    byte[] encoded =
        derived.encoder().encode(avro.bytes(), avro.offset(), reader.time(), reader.otherTimes());
    return accept(record, reader, derived.encoder().schema(), derived.framer(), encoded);
  }

  /** Frames a record. The framer is null for the schema that is fixed from the start. */
  private Accepted accept(
      InputRecord record,
      SourceReader reader,
      Schema schema,
      @Nullable Framer framer,
      byte[] encoded) {
    Headers headers;
    byte[] framed;
    if (pipeline.serializer == null) {
      headers = carried(record.headers());
      framed = (framer == null ? pipeline.outputs.fixed(schema) : framer).frame(encoded);
    } else {
      headers = withoutSchemaId(record.headers());
      framed = serde.serialize(pipeline.serializer, schema, framer == null, encoded, headers);
    }
    lastSchema = schema;
    Stamp time = reader.time();
    return new Accepted(
        reader.config.name(),
        framed,
        headers,
        time.epochSecond(),
        time.nano(),
        time.encoding(),
        reader.flags());
  }

  private AvroData avroData(InputRecord record, byte[] value, SourceConfig source) {
    if (source.deserializer() != null && pipeline.usesDeserializers) {
      return serde.deserialize(source, source.deserializer(), record, value);
    }
    WireFormat.Frame frame = Pipeline.frameOf(value, record.headers());
    if (frame == null) {
      throw new InputException(ErrorCode.MALFORMED_RECORD, whyUnframed(record, value, source));
    }
    try {
      Schema schema = pipeline.inputSchemas.apply(frame.id(), record.topic());
      return new AvroData(schema, value, frame.payloadOffset());
    } catch (RegistryException e) {
      throw OutputSchemas.isOutage(e)
          ? e
          : new InputException(ErrorCode.UNKNOWN_SCHEMA, String.valueOf(e.getMessage()));
    }
  }

  private static String whyUnframed(InputRecord record, byte[] value, SourceConfig source) {
    if (Pipeline.idHeader(record.headers()) != null) {
      return "the header " + WireFormat.VALUE_SCHEMA_ID_HEADER + " holds no schema id";
    }
    return "the value does not start with a schema id, as Avro in Confluent's framing does"
        + (value.length > 0 && value[0] == '{'
            ? "; if it is JSON, set " + source.keyPrefix() + "input.format=json"
            : "");
  }

  /**
   * The id header is not carried over, so it goes in front of the data, where readers take it too.
   */
  private static byte[] selfContained(byte[] value, InputRecord record) {
    byte[] id = Pipeline.idHeader(record.headers());
    return id == null
        ? value
        : ByteBuffer.allocate(id.length + value.length).put(id).put(value).array();
  }

  private static Headers carried(Headers headers) {
    return headers.lastHeader(WireFormat.VALUE_SCHEMA_ID_HEADER) == null
        ? headers
        : withoutSchemaId(headers);
  }

  /** Readers prefer that header to the prefix, and would take the output for the input's schema. */
  private static Headers withoutSchemaId(Headers headers) {
    return new RecordHeaders(headers.toArray()).remove(WireFormat.VALUE_SCHEMA_ID_HEADER);
  }

  private Topic topicOf(String name) {
    Topic topic = lastTopic != null && lastTopic.name().equals(name) ? lastTopic : topics.get(name);
    if (topic == null) {
      if (topics.size() >= Pipeline.MAX_TOPICS_REMEMBERED) {
        topics.clear();
      }
      SourceConfig source = pipeline.sourceOf(name);
      SourceReader reader = readers.computeIfAbsent(source.name(), key -> new SourceReader(source));
      topic = new Topic(name, reader, new Envelope(name));
      topics.put(name, topic);
    }
    lastTopic = topic;
    return topic;
  }

  /** Takes apart the last outcome of a pipeline that registers nothing. */
  public Preview preview(Accepted last) {
    SourceReader reader = Objects.requireNonNull(lastTopic).reader();
    Map<String, Reading> others = new LinkedHashMap<>();
    reader.otherTimes().forEach(stamp -> others.put(stamp.name(), stamp.toReading()));
    byte[] text = reader.text();
    return new Preview(
        reader.time().toReading(),
        others,
        text == null ? null : new String(text, StandardCharsets.UTF_8),
        (GenericRecord)
            GenericAvro.decode(lastSchema, lastSchema, last.value(), WireFormat.PREFIX_LENGTH));
  }

  @Override
  public void close() {
    serde.close();
  }
}
