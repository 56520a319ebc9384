package io.tsnorm.connect;

import static io.tsnorm.connect.Transforms.configured;
import static io.tsnorm.connect.Transforms.forValues;
import static io.tsnorm.connect.Transforms.record;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Timestamp;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.transforms.TimestampConverter;
import org.apache.kafka.connect.transforms.Transformation;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Kafka's own transform is the oracle, wherever it can do the same. */
class TimestampConverterAgreesTest {
  private static final String PATTERN = "yyyy-MM-dd HH:mm:ss.SSS";

  @ParameterizedTest
  @CsvSource({
    "string, Timestamp, milliseconds, output.encoding=unix-millis",
    "string, unix, microseconds, output.encoding=unix-micros",
    "string, unix, nanoseconds, output.encoding=unix-nanos",
    "Timestamp, unix, microseconds, output.encoding=unix-micros",
    "Timestamp, string, milliseconds, output.pattern=" + PATTERN,
    "unix-seconds, Timestamp, seconds, output.encoding=unix-millis",
    "unix-millis, Timestamp, milliseconds, output.encoding=unix-millis",
    "unix-micros, Timestamp, microseconds, output.encoding=unix-millis",
    "unix-nanos, Timestamp, nanoseconds, output.encoding=unix-millis",
    "unix-millis, string, milliseconds, output.pattern=" + PATTERN
  })
  void givesTheSameRecord(String from, String to, String unit, String output) {
    for (String field : List.of("", "ts")) {
      Transformation<SourceRecord> kafkas =
          configured(
              new TimestampConverter.Value<SourceRecord>(),
              "field=" + field,
              "target.type=" + to,
              "format=" + PATTERN,
              "unix.precision=" + unit);
      List<String> settings = new ArrayList<>(List.of(output, "zone=UTC"));
      settings.addAll(field.isEmpty() ? List.of() : List.of("path=" + field));
      settings.addAll(from.startsWith("unix") ? List.of("encoding=" + from) : List.of());
      settings.addAll(from.equals("string") ? List.of("pattern=" + PATTERN) : List.of());
      Transformation<SourceRecord> ours = forValues(settings.toArray(String[]::new));
      Random random = new Random(21);
      for (int i = 0; i < 30; i++) {
        Object time = written(from, random.nextLong(-2_000_000_000_000L, 4_000_000_000_000L));
        Schema type =
            time instanceof Date
                ? Timestamp.SCHEMA
                : time instanceof Long ? Schema.INT64_SCHEMA : Schema.STRING_SCHEMA;
        Schema row =
            SchemaBuilder.struct()
                .name("Row")
                .field("id", Schema.INT32_SCHEMA)
                .field("ts", type)
                .build();
        SourceRecord typed =
            field.isEmpty()
                ? record(type, time)
                : record(row, new Struct(row).put("id", i).put("ts", time));
        assertSame(ours.apply(typed), kafkas.apply(typed));
        // Without a schema Kafka's gives a Date, which its JSON converter cannot write.
        if (!to.equals("Timestamp")) {
          SourceRecord plain = record(null, field.isEmpty() ? time : Map.of("id", i, "ts", time));
          assertSame(ours.apply(plain), kafkas.apply(plain));
        }
      }
    }
  }

  private static void assertSame(SourceRecord ours, SourceRecord kafkas) {
    assertThat(ours.value()).isEqualTo(kafkas.value());
    assertThat(ours.valueSchema()).isEqualTo(kafkas.valueSchema());
  }

  private static Object written(String as, long millis) {
    return switch (as) {
      case "string" ->
          DateTimeFormatter.ofPattern(PATTERN)
              .format(Instant.ofEpochMilli(millis).atOffset(ZoneOffset.UTC));
      case "Timestamp" -> new Date(millis);
      case "unix-seconds" -> millis / 1000;
      case "unix-millis" -> millis;
      case "unix-micros" -> millis * 1000;
      default -> millis * 1_000_000;
    };
  }
}
