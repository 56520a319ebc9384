package io.tsnorm.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import io.tsnorm.input.ReadContext;
import io.tsnorm.pipeline.LogicalRecords.Type;
import io.tsnorm.registry.SchemaText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.Timestamp;

/** The ways in which a logical record can come to the job. */
enum RecordForm {
  JSON("json", ""),
  CONNECT("json", "payload."),
  CONNECT_WITH_PAIRS("json", "payload."),
  CONNECT_UNDER_A_KEY("json", "data.payload."),
  CONNECT_IN_A_STRING("json", "data.payload."),
  AVRO("avro", ""),
  PROTOBUF("protobuf", "");

  private static final ObjectMapper MAPPER =
      new ObjectMapper()
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .registerModule(
              new SimpleModule()
                  .addSerializer(Temporal.class, ToStringSerializer.instance)
                  .addSerializer(Duration.class, ToStringSerializer.instance));

  private final String format;

  /** What a path needs in front to get to the record. */
  final String prefix;

  RecordForm(String format, String prefix) {
    this.format = format;
    this.prefix = prefix;
  }

  boolean hasSchema() {
    return this != JSON;
  }

  boolean isJson() {
    return format.equals("json");
  }

  /** Protobuf cannot tell an empty list or map from one that is not there. */
  boolean omits(Object value) {
    return this == PROTOBUF && (value.equals(List.of()) || value.equals(Map.of()));
  }

  byte[] write(Type type, Object record) {
    Schema keys = this == CONNECT_WITH_PAIRS ? Schema.INT32_SCHEMA : Schema.STRING_SCHEMA;
    return switch (this) {
      case JSON -> json(record);
      case AVRO -> AvroRecords.bytes(AvroRecords.schema(type, "R"), record);
      case PROTOBUF -> ProtobufRecords.bytes(ProtobufRecords.schema(type), type, record);
      default -> wrap(ConnectRecords.json(ConnectRecords.schema(type, keys), record));
    };
  }

  /** Puts Connect's envelope where this form has it. */
  byte[] wrap(byte[] envelope) {
    return switch (this) {
      case CONNECT_UNDER_A_KEY -> json(Map.of("data", tree(envelope)));
      case CONNECT_IN_A_STRING -> json(Map.of("data", new String(envelope, UTF_8)));
      default -> envelope;
    };
  }

  byte[] unwrap(byte[] value) {
    return switch (this) {
      case CONNECT_UNDER_A_KEY -> json(tree(value).get("data"));
      case CONNECT_IN_A_STRING -> tree(value).get("data").textValue().getBytes(UTF_8);
      default -> value;
    };
  }

  /** Returns a normalizer for records of the type. Inline output is in milliseconds. */
  Normalizer normalizer(Type type, List<String> settings) {
    List<String> all = new ArrayList<>(settings);
    all.add("input.format=" + format);
    if (all.contains("output.shape=inline")) {
      all.add(isJson() ? "output.encoding=unix-millis" : "output.precision=millis");
    }
    org.apache.avro.Schema avro = AvroRecords.schema(type, "R");
    ReadContext schemas =
        new ReadContext((id, topic) -> avro, (id, topic, format) -> descriptor(type), null, false);
    return Pipeline.offline(Rig.config(all.toArray(String[]::new)), schemas).newNormalizer();
  }

  private static SchemaText descriptor(Type type) {
    byte[] file = ProtobufRecords.schema(type).getFile().toProto().toByteArray();
    return new SchemaText(Base64.getEncoder().encodeToString(file), Map.of());
  }

  /** Reads a record with the format's own library, into maps and lists. */
  Object read(byte[] value, org.apache.avro.Schema ifAvro) {
    return switch (this) {
      case JSON -> MAPPER.convertValue(tree(value), Object.class);
      case AVRO -> AvroRecords.read(ifAvro, value);
      case PROTOBUF -> throw new UnsupportedOperationException("no output is Protobuf");
      default -> ConnectRecords.read(unwrap(value));
    };
  }

  /** Returns what {@link #read} gives for a timestamp in inline output. */
  Object written(Instant time) {
    return switch (this) {
      case JSON -> time.toEpochMilli();
      case AVRO -> "timestamp-millis " + time.toEpochMilli();
      default -> Timestamp.LOGICAL_NAME + " " + time;
    };
  }

  static byte[] json(Object value) {
    try {
      return MAPPER.writeValueAsBytes(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static JsonNode tree(byte[] json) {
    try {
      return MAPPER.readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
