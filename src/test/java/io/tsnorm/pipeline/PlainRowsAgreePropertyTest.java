package io.tsnorm.pipeline;

import io.tsnorm.connect.Normalize;
import io.tsnorm.connect.ShortCuts;
import java.io.IOException;
import java.time.Instant;
import java.util.Date;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.statistics.Statistics;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaAndValue;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Timestamp;
import org.apache.kafka.connect.source.SourceRecord;

/** The transform agrees with the job on rows of nested structs, for which it has a short cut. */
@SuppressWarnings("JavaUtilDate") // Connect's types hold it.
class PlainRowsAgreePropertyTest {
  private static final String DEBEZIUM = "io.debezium.time.";

  @Property(tries = 600, seed = "21", shrinking = ShrinkingMode.OFF)
  void onNestedStructs(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    SchemaBuilder row = SchemaBuilder.struct().optional().field("id", Schema.INT32_SCHEMA);
    Schema table = row.field("paid", time(random)).field("sent", time(random)).build();
    Schema schema =
        seldom(random)
            ? time(random)
            : SchemaBuilder.struct()
                .field("before", table)
                .field("after", table)
                .field("ts", time(random))
                .build();
    Map<String, String> settings = settings(random, schema.type() != Schema.Type.STRUCT);
    String[] jobs =
        Stream.concat(
                Stream.of("output.shape=inline"),
                settings.entrySet().stream().map(Object::toString))
            .toArray(String[]::new);
    if (!Rig.problems(jobs).isEmpty()) {
      Statistics.collect("bad settings");
      return;
    }
    Normalize<SourceRecord> transform = new Normalize.Value<>();
    transform.configure(settings);
    Rig job = new Rig(jobs);
    for (int i = 0; i < 4; i++) {
      SchemaAndValue input = new SchemaAndValue(schema, data(random, schema));
      TransformAgreesPropertyTest.compare(job, transform, input, settings);
      Statistics.collect(ShortCuts.isTaken(settings, input, Rig.NOW) ? "short cut" : "general");
    }
    Statistics.coverage(share -> share.check("short cut").percentage(percent -> percent > 50));
  }

  private static Map<String, String> settings(Random random, boolean isBare) {
    Map<String, String> all = new TreeMap<>();
    boolean byTypes = random.nextBoolean();
    all.put("find", byTypes ? "types" : "");
    all.put("zone", seldom(random) ? "" : oneOf(random, "Asia/Shanghai", "Europe/Berlin"));
    if (!byTypes || random.nextBoolean()) {
      all.put("path", isBare ? "payload" : "payload." + oneOf(random, "ts", "ts", "after.paid"));
      all.put("on.missing", oneOf(random, "", "skip", "skip"));
      addReading(random, "", all);
    }
    if (random.nextInt(3) == 0) {
      String path = oneOf(random, "ts", "after.paid", "before.sent", "*.sent", "after.*t", "none");
      all.put("field.f.path", "payload." + path);
      all.put("field.f.on.missing", seldom(random) ? "reject" : "");
      all.put("field.f.zone", oneOf(random, "", "America/New_York"));
      addReading(random, "field.f.", all);
    }
    if (byTypes && random.nextInt(4) == 0) {
      all.put("find.except", "payload." + oneOf(random, "before", "*.sent", "after.paid", "ts"));
    }
    all.put(
        "output.encoding",
        oneOf(random, "", "unix-millis", "unix-millis", "unix-nanos", "seconds-nanos"));
    all.put("output.zone", oneOf(random, "", "", "", "sender", "America/New_York"));
    all.put("output.precision", seldom(random) ? "seconds" : "");
    all.values().removeIf(String::isEmpty);
    return all;
  }

  private static void addReading(Random random, String prefix, Map<String, String> all) {
    all.put(prefix + "null.values", seldom(random) ? "0,infinity" : "");
    all.put(prefix + "max.behind", seldom(random) ? "P30D" : "");
    all.put(prefix + "on.invalid", seldom(random) ? "skip" : "");
    all.put(
        prefix + "encoding",
        seldom(random) ? oneOf(random, "unix-micros", "unix-seconds", "iso8601") : "");
  }

  private static Schema time(Random random) {
    SchemaBuilder type =
        switch (random.nextInt(7)) {
          case 0 -> Timestamp.builder();
          case 1 -> SchemaBuilder.int64().name(DEBEZIUM + "Timestamp");
          case 2 -> SchemaBuilder.int64().name(DEBEZIUM + "MicroTimestamp");
          case 3 -> SchemaBuilder.int64().name(DEBEZIUM + "NanoTimestamp");
          case 4 -> SchemaBuilder.string().name(DEBEZIUM + "ZonedTimestamp");
          case 5 -> SchemaBuilder.string();
          default -> SchemaBuilder.int64();
        };
    if (seldom(random)) {
      type.defaultValue(data(random, type));
    }
    return (random.nextBoolean() ? type.optional() : type).build();
  }

  private static Object data(Random random, Schema schema) {
    if (schema.type() == Schema.Type.STRUCT) {
      Struct struct = new Struct(schema);
      for (Field field : schema.fields()) {
        if (!field.schema().isOptional() || random.nextInt(5) > 0) {
          struct.put(field, data(random, field.schema()));
        }
      }
      return struct;
    } else if (schema.type() == Schema.Type.INT32) {
      return 7;
    }
    boolean isOdd = random.nextInt(16) == 0;
    long millis = Rig.NOW - random.nextLong(4_000_000_000L);
    String name = String.valueOf(schema.name());
    if (schema.type() == Schema.Type.STRING) {
      return isOdd
          ? oneOf(random, "", "0", "infinity", "0001-01-01T00:00:00Z", "2025-03-30 02:30:00", "x")
          : Instant.ofEpochMilli(millis).toString();
    }
    long perMilli = name.contains("Micro") ? 1000 : name.contains("Nano") ? 1_000_000 : 1;
    long count =
        isOdd
            ? oneOf(
                random,
                0L,
                -1L,
                9223372036825200000L,
                -9223372036832400000L,
                Long.MIN_VALUE,
                253402300799000L * perMilli,
                -62135596800000L * perMilli,
                1743301800000L * perMilli)
            : millis * perMilli + random.nextLong(perMilli);
    return name.equals(Timestamp.LOGICAL_NAME) ? new Date(count) : (Object) count;
  }

  private static boolean seldom(Random random) {
    return random.nextInt(10) == 0;
  }

  @SafeVarargs
  private static <T> T oneOf(Random random, T... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
