package io.tsnorm.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.input.avro.GenericAvro;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.json.JsonConverter;

/**
 * A search that skips what it cannot read runs over random schemas. It may change the strings and
 * numbers whose keys fit, and nothing else; where one of them is no time, the record is refused.
 * Connect's and Avro's own code write and read the data.
 */
class InlineSchemaPropertyTest {
  private static final String TEXT = "2025-03-10T10:15:00+01:00";
  private static final long MILLIS = Instant.parse("2025-03-10T09:15:00Z").toEpochMilli();
  private static final String SKIP = "field.any.on.invalid=skip";

  @Property(seed = "14", tries = 300)
  void inConnectsEnvelope(@ForAll long seed) {
    Struct input = record(new Random(seed), true);
    Rig rig =
        InlineJsonTest.rig(
            "path=payload.ts", "field.any.path=**.*_at", SKIP, "output.encoding=unix-millis");
    try (JsonConverter converter = new JsonConverter()) {
      converter.configure(Map.of("schemas.enable", "true"), false);
      Outcome outcome = rig.run(converter.fromConnectData("in", input.schema(), input));
      if (wouldLose("", plain(input))) {
        Rig.refused(outcome, ErrorCode.SCHEMA_MISMATCH);
        return;
      }
      assertThat(outcome).isInstanceOf(Outcome.Accepted.class);
      Object output = converter.toConnectData("out", ((Outcome.Accepted) outcome).value()).value();
      assertThat(plain(output)).isEqualTo(expected("", plain(input)));
    }
  }

  @Property(seed = "14", tries = 300)
  void inAvro(@ForAll long seed) {
    Struct input = record(new Random(seed), false);
    org.apache.avro.Schema schema = avroType(input.schema());
    Rig rig =
        new Rig(
            schema,
            "input.format=avro",
            "path=ts",
            "field.any.path=**.*_at",
            SKIP,
            "output.shape=inline",
            "output.precision=millis");
    byte[] data = GenericAvro.encode(schema, avroValue(input), 5);
    if (wouldLose("", plain(input))) {
      Rig.refused(rig.run(data), ErrorCode.SCHEMA_MISMATCH);
    } else {
      assertThat(plain(rig.typed(data))).isEqualTo(expected("", plain(input)));
    }
  }

  private static boolean wouldLose(String key, Object value) {
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream().anyMatch(e -> wouldLose(e.getKey().toString(), e.getValue()));
    }
    return value instanceof List<?> list
        ? list.stream().anyMatch(member -> wouldLose("", member))
        : value != null && !value.equals("") && expected(key, value) == null;
  }

  private static Object expected(String key, Object value) {
    if (value instanceof Map<?, ?> map) {
      Map<Object, Object> changed = new HashMap<>();
      map.forEach((name, member) -> changed.put(name, expected(name.toString(), member)));
      return changed;
    }
    if (value instanceof List<?> list) {
      return list.stream().map(member -> expected("", member)).toList();
    }
    if (!key.matches("ts|.*_at") || value instanceof Boolean) {
      return value;
    }
    return TEXT.equals(value) || Long.valueOf(MILLIS / 1000).equals(value) ? MILLIS : null;
  }

  /** Returns maps, lists and scalars in place of either library's objects. */
  private static Object plain(Object value) {
    Map<Object, Object> map = new HashMap<>();
    if (value instanceof Struct struct) {
      struct.schema().fields().forEach(f -> map.put(f.name(), plain(struct.get(f))));
    } else if (value instanceof GenericRecord record) {
      record.getSchema().getFields().forEach(f -> map.put(f.name(), plain(record.get(f.pos()))));
    } else if (value instanceof Map<?, ?> entries) {
      entries.forEach((key, member) -> map.put(plain(key), plain(member)));
    } else if (value instanceof List<?> list) {
      return list.stream().map(InlineSchemaPropertyTest::plain).toList();
    } else if (value instanceof Date date) {
      return date.getTime();
    } else {
      return value instanceof CharSequence ? value.toString() : value;
    }
    return map;
  }

  private static Struct record(Random random, boolean hasPairs) {
    Schema type = struct(random, 0, hasPairs).field("ts", Schema.STRING_SCHEMA).build();
    return ((Struct) value(type, random)).put("ts", TEXT);
  }

  private static SchemaBuilder struct(Random random, int depth, boolean hasPairs) {
    SchemaBuilder struct = SchemaBuilder.struct().name("R" + random.nextLong(Long.MAX_VALUE));
    for (int i = random.nextInt(4); i >= 0; i--) {
      struct.field("k" + i + (random.nextBoolean() ? "_at" : ""), type(random, depth, hasPairs));
    }
    return struct;
  }

  private static Schema type(Random random, int depth, boolean hasPairs) {
    Schema keys = hasPairs && random.nextBoolean() ? Schema.INT64_SCHEMA : Schema.STRING_SCHEMA;
    SchemaBuilder type =
        switch (random.nextInt(depth < 3 ? 6 : 3)) {
          case 0 -> SchemaBuilder.string();
          case 1 -> SchemaBuilder.int64();
          case 2 -> SchemaBuilder.bool();
          case 3 -> SchemaBuilder.array(type(random, depth + 1, hasPairs));
          case 4 -> SchemaBuilder.map(keys, type(random, depth + 1, hasPairs));
          default -> struct(random, depth + 1, hasPairs);
        };
    return (random.nextBoolean() ? type.optional() : type).build();
  }

  private static Object value(Schema type, Random random) {
    if (type.isOptional() && random.nextInt(4) == 0) {
      return null;
    }
    return switch (type.type()) {
      case STRING -> List.of(TEXT, TEXT, TEXT, "", "", "soon").get(random.nextInt(6));
      case INT64 -> random.nextInt(6) > 0 ? MILLIS / 1000 : 7L;
      case BOOLEAN -> random.nextBoolean();
      case ARRAY -> {
        List<Object> list = new ArrayList<>();
        for (int i = random.nextInt(4); i > 0; i--) {
          list.add(value(type.valueSchema(), random));
        }
        yield list;
      }
      case MAP -> {
        Map<Object, Object> map = new HashMap<>();
        for (int i = random.nextInt(3); i > 0; i--) {
          map.put(value(type.keySchema(), random), value(type.valueSchema(), random));
        }
        yield map;
      }
      default -> {
        Struct struct = new Struct(type);
        type.fields().forEach(field -> struct.put(field, value(field.schema(), random)));
        yield struct;
      }
    };
  }

  private static org.apache.avro.Schema avroType(Schema type) {
    return Rig.schema(avroText(type));
  }

  private static String avroText(Schema type) {
    String text =
        switch (type.type()) {
          case STRING -> "'string'";
          case INT64 -> "'long'";
          case BOOLEAN -> "'boolean'";
          case ARRAY -> "{'type':'array','items':" + avroText(type.valueSchema()) + "}";
          case MAP -> "{'type':'map','values':" + avroText(type.valueSchema()) + "}";
          default ->
              "{'type':'record','name':'%s','fields':%s}"
                  .formatted(
                      type.name(),
                      type.fields().stream()
                          .map(
                              f ->
                                  "{'name':'%s','type':%s}"
                                      .formatted(f.name(), avroText(f.schema())))
                          .toList());
        };
    return type.isOptional() ? "['null'," + text + "]" : text;
  }

  private static Object avroValue(Object value) {
    if (value instanceof Struct struct) {
      org.apache.avro.Schema type = avroType(struct.schema());
      GenericRecord record = new GenericData.Record(type.isUnion() ? type.getTypes().get(1) : type);
      for (Field field : struct.schema().fields()) {
        record.put(field.name(), avroValue(struct.get(field)));
      }
      return record;
    }
    if (value instanceof Map<?, ?> entries) {
      Map<Object, Object> map = new HashMap<>();
      entries.forEach((key, member) -> map.put(key, avroValue(member)));
      return map;
    }
    return value instanceof List<?> list
        ? list.stream().map(InlineSchemaPropertyTest::avroValue).toList()
        : value;
  }
}
