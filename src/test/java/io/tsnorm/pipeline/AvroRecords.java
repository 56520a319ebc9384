package io.tsnorm.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.tsnorm.pipeline.LogicalRecords.Type;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;

/** Logical records as Avro's generic data. */
final class AvroRecords {
  private AvroRecords() {}

  static Schema schema(Type type, String name) {
    Schema schema =
        switch (type.kind()) {
          case INSTANT -> logical("long", "timestamp-micros");
          case WALL_TIME -> logical("long", "local-timestamp-millis");
          case DATE -> logical("int", "date");
          case TIME_OF_DAY -> logical("long", "time-micros");
          case DURATION ->
              Rig.schema("{'type':'long','connect.name':'io.debezium.time.MicroDuration'}");
          case ID -> Schema.create(Schema.Type.LONG);
          case NOTE -> Schema.create(Schema.Type.STRING);
          case DECIMAL -> LogicalTypes.decimal(12, 2).addToSchema(Schema.create(Schema.Type.BYTES));
          case BOOLEAN -> Schema.create(Schema.Type.BOOLEAN);
          case ARRAY -> Schema.createArray(schema(type.member(), name));
          case MAP -> Schema.createMap(schema(type.member(), name));
          case STRUCT ->
              Schema.createRecord(
                  name,
                  null,
                  "test",
                  false,
                  type.fields().keySet().stream()
                      .map(key -> new Schema.Field(key, schema(type.at(key), name + "_" + key)))
                      .toList());
        };
    return type.isOptional() ? Schema.createUnion(Schema.create(Schema.Type.NULL), schema) : schema;
  }

  private static Schema logical(String type, String name) {
    return Rig.schema("{'type':'%s','logicalType':'%s'}".formatted(type, name));
  }

  /** Returns the record in Confluent's framing. */
  static byte[] bytes(Schema schema, Object logical) {
    return Rig.avro(1, schema, fieldValues(schema, logical));
  }

  private static Object[] fieldValues(Schema schema, Object struct) {
    Map<Object, Object> parts = LogicalRecords.parts(struct);
    return schema.getFields().stream().map(f -> value(f.schema(), parts.get(f.name()))).toArray();
  }

  private static Object value(Schema schema, Object value) {
    if (value == null) {
      return null;
    }
    Map<Object, Object> parts = LogicalRecords.parts(value);
    return switch (schema.getType()) {
      case UNION -> value(schema.getTypes().get(1), value);
      case RECORD -> Rig.generic(schema, fieldValues(schema, value));
      case ARRAY -> parts.values().stream().map(v -> value(schema.getElementType(), v)).toList();
      case MAP -> {
        parts.replaceAll((key, v) -> value(schema.getValueType(), v));
        yield parts;
      }
      case BYTES -> ByteBuffer.wrap(((BigDecimal) value).unscaledValue().toByteArray());
      default ->
          value instanceof Instant time
              ? (Object) (time.toEpochMilli() * 1000)
              : ConnectRecords.number(value);
    };
  }

  /** Returns maps and lists, whose leaves are each a value with its type in front. */
  static Object read(Schema schema, byte[] framed) {
    BinaryDecoder in = DecoderFactory.get().binaryDecoder(framed, 5, framed.length - 5, null);
    try {
      Object record = new GenericDatumReader<>(schema).read(null, in);
      assertThat(in.isEnd()).isTrue();
      return labelled(schema, record);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Object labelled(Schema schema, Object value) {
    Map<String, Object> parts = new LinkedHashMap<>();
    if (value == null) {
      return null;
    } else if (schema.isUnion()) {
      return labelled(schema.getTypes().get(GenericData.get().resolveUnion(schema, value)), value);
    } else if (value instanceof GenericRecord record) {
      schema
          .getFields()
          .forEach(f -> parts.put(f.name(), labelled(f.schema(), record.get(f.pos()))));
    } else if (value instanceof Map<?, ?> map) {
      map.forEach((key, v) -> parts.put(key.toString(), labelled(schema.getValueType(), v)));
    } else if (value instanceof List<?> list) {
      return list.stream().map(v -> labelled(schema.getElementType(), v)).toList();
    } else {
      String logical = schema.getProp("logicalType");
      return (logical == null ? schema : logical) + " " + GenericData.get().toString(value);
    }
    return parts;
  }
}
