package io.tsnorm.pipeline;

import io.tsnorm.pipeline.LogicalRecords.Kind;
import io.tsnorm.pipeline.LogicalRecords.Type;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Timestamp;

/** Logical records as Connect's data, each time in one of the many types that can hold it. */
record VariedConnectData(LogicalRecords records, Schema mapKeys) {
  private static final String JSON = "io.debezium.data.Json";
  private static final String LINE = "shop.Line";
  private static final String STRUCTURED = "io.debezium.time.StructuredTimestamp";
  private static final String STRUCTURED_ZONED = "io.debezium.time.StructuredZonedTimestamp";
  private static final String DATE = "org.apache.kafka.connect.data.Date";

  Schema schema(Type type) {
    Random random = records.random();
    SchemaBuilder schema =
        switch (type.kind()) {
          case STRUCT -> SchemaBuilder.struct().name("shop.Part").version(3).parameter("a", "b");
          case ARRAY -> SchemaBuilder.array(schema(type.member()));
          case MAP -> SchemaBuilder.map(mapKeys, schema(type.member()));
          default -> leaf(type);
        };
    type.fields().forEach((name, field) -> schema.field(name, schema(field)));
    if (schema.type() != Schema.Type.STRUCT && random.nextInt(5) == 0) {
      Type required = new Type(type.kind(), false, type.fields(), type.member());
      schema.defaultValue(data(schema, records.value(required)));
    }
    schema.doc(random.nextBoolean() ? "A note." : null);
    return (type.isOptional() ? schema.optional() : schema).build();
  }

  private SchemaBuilder leaf(Type type) {
    Schema usual = ConnectRecords.schema(type, mapKeys);
    SchemaBuilder same = SchemaBuilder.type(usual.type()).name(usual.name());
    if (usual.parameters() != null) {
      same.parameters(usual.parameters());
    }
    if (records.random().nextBoolean()) {
      return same;
    } else if (type.kind() == Kind.NOTE) {
      return SchemaBuilder.string().name(records.oneOf(JSON, LINE));
    }
    return switch (type.kind()) {
      case INSTANT ->
          records.oneOf(Timestamp.builder(), SchemaBuilder.string(), structured(STRUCTURED_ZONED));
      case WALL_TIME -> structured(STRUCTURED);
      case DATE -> org.apache.kafka.connect.data.Date.builder();
      default -> same;
    };
  }

  private static SchemaBuilder structured(String name) {
    SchemaBuilder struct = SchemaBuilder.struct().name(name);
    for (String member : "year month day hour minute second nanos offsetSeconds".split(" ")) {
      struct.field(member, Schema.OPTIONAL_INT32_SCHEMA);
    }
    return struct;
  }

  Object data(Schema schema, Object logical) {
    return ConnectRecords.value(schema, fitted(schema, logical));
  }

  private Object fitted(Schema schema, Object value) {
    if (value == null) {
      return null;
    } else if (value instanceof List<?> list) {
      return list.stream().map(member -> fitted(schema.valueSchema(), member)).toList();
    } else if (value instanceof Map<?, ?> map) {
      boolean isStruct = schema.type() == Schema.Type.STRUCT;
      Map<Object, Object> parts = new LinkedHashMap<>();
      map.forEach(
          (key, part) ->
              parts.put(
                  key,
                  fitted(
                      isStruct ? schema.field((String) key).schema() : schema.valueSchema(),
                      part)));
      return parts;
    }
    return switch (Objects.toString(schema.name(), "")) {
      case JSON -> "{\"é\": 1, \"in_at\": \"%s\", \"n_at\": 1714824000}".formatted(value);
      case LINE -> "é seen at %s by \"us\"".formatted(value);
      case Timestamp.LOGICAL_NAME -> Date.from((Instant) value);
      case DATE -> Date.from(((LocalDate) value).atStartOfDay().toInstant(ZoneOffset.UTC));
      case STRUCTURED -> members((LocalDateTime) value);
      case STRUCTURED_ZONED -> {
        OffsetDateTime time = ((Instant) value).atOffset(ZoneOffset.ofHours(2));
        Map<String, Object> members = members(time.toLocalDateTime());
        members.put("offsetSeconds", time.getOffset().getTotalSeconds());
        yield members;
      }
      default -> value;
    };
  }

  private static Map<String, Object> members(LocalDateTime time) {
    return new LinkedHashMap<>(
        Map.of(
            "year", time.getYear(),
            "month", time.getMonthValue(),
            "day", time.getDayOfMonth(),
            "hour", time.getHour(),
            "minute", time.getMinute(),
            "second", time.getSecond(),
            "nanos", time.getNano()));
  }
}
