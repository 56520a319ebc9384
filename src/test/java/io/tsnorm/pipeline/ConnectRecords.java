package io.tsnorm.pipeline;

import io.tsnorm.pipeline.LogicalRecords.Type;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.data.Decimal;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaAndValue;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.json.JsonConverter;

/** Logical records as Connect's data, with Debezium's types. Kafka's converter does the JSON. */
final class ConnectRecords {
  private static final String DEBEZIUM = "io.debezium.time.";
  private static final JsonConverter CONVERTER = new JsonConverter();

  static {
    CONVERTER.configure(Map.of("schemas.enable", "true"), false);
  }

  private ConnectRecords() {}

  /** The converter writes a map as pairs if its keys are not strings. */
  static Schema schema(Type type, Schema mapKeys) {
    SchemaBuilder schema =
        switch (type.kind()) {
          case INSTANT -> SchemaBuilder.string().name(DEBEZIUM + "ZonedTimestamp");
          case WALL_TIME -> SchemaBuilder.int64().name(DEBEZIUM + "Timestamp");
          case DATE -> SchemaBuilder.int32().name(DEBEZIUM + "Date");
          case TIME_OF_DAY -> SchemaBuilder.int64().name(DEBEZIUM + "MicroTime");
          case DURATION -> SchemaBuilder.int64().name(DEBEZIUM + "MicroDuration");
          case ID -> SchemaBuilder.int64();
          case NOTE -> SchemaBuilder.string();
          case DECIMAL -> Decimal.builder(2);
          case BOOLEAN -> SchemaBuilder.bool();
          case STRUCT -> SchemaBuilder.struct();
          case ARRAY -> SchemaBuilder.array(schema(type.member(), mapKeys));
          case MAP -> SchemaBuilder.map(mapKeys, schema(type.member(), mapKeys));
        };
    type.fields().forEach((name, field) -> schema.field(name, schema(field, mapKeys)));
    return (type.isOptional() ? schema.optional() : schema).build();
  }

  static Object value(Schema schema, Object value) {
    if (value == null) {
      return null;
    }
    Map<Object, Object> parts = LogicalRecords.parts(value);
    return switch (schema.type()) {
      case STRUCT -> {
        Struct struct = new Struct(schema);
        schema.fields().forEach(f -> struct.put(f, value(f.schema(), parts.get(f.name()))));
        yield struct;
      }
      case ARRAY -> parts.values().stream().map(v -> value(schema.valueSchema(), v)).toList();
      case MAP -> {
        boolean hasTextKeys = schema.keySchema().type() == Schema.Type.STRING;
        Map<Object, Object> map = new LinkedHashMap<>();
        parts.forEach(
            (key, v) ->
                map.put(
                    hasTextKeys ? key : Integer.valueOf((String) key),
                    value(schema.valueSchema(), v)));
        yield map;
      }
      case STRING -> value.toString();
      default -> number(value);
    };
  }

  /** Returns the count that Debezium gives for a time, and any other value as it is. */
  static Object number(Object value) {
    if (value instanceof LocalDateTime wall) {
      return wall.toInstant(ZoneOffset.UTC).toEpochMilli();
    } else if (value instanceof LocalDate date) {
      return (int) date.toEpochDay();
    } else if (value instanceof LocalTime time) {
      return time.toNanoOfDay() / 1000;
    }
    return value instanceof Duration duration ? (Object) (duration.toNanos() / 1000) : value;
  }

  static byte[] json(Schema schema, Object logical) {
    return CONVERTER.fromConnectData("in", schema, value(schema, logical));
  }

  /** Returns maps and lists, whose leaves are each a value with its type in front. */
  static Object read(byte[] json) {
    SchemaAndValue data = CONVERTER.toConnectData("out", json);
    return labelled(data.schema(), data.value());
  }

  static Object labelled(Schema schema, Object value) {
    Map<String, Object> parts = new LinkedHashMap<>();
    if (value instanceof Struct struct) {
      schema.fields().forEach(f -> parts.put(f.name(), labelled(f.schema(), struct.get(f))));
    } else if (value instanceof Map<?, ?> map) {
      map.forEach((key, v) -> parts.put(key.toString(), labelled(schema.valueSchema(), v)));
    } else if (value instanceof List<?> list) {
      return list.stream().map(v -> labelled(schema.valueSchema(), v)).toList();
    } else {
      Object shown = value instanceof Date date ? date.toInstant() : value;
      return value == null
          ? null
          : (schema.name() == null ? schema.type() : schema.name()) + " " + shown;
    }
    return parts;
  }
}
