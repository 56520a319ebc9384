package io.tsnorm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tsnorm.config.Problems;
import io.tsnorm.input.avro.GenericAvro;
import io.tsnorm.registry.RegistryClient;
import io.tsnorm.registry.RegistryConfig;
import io.tsnorm.registry.WireFormat;
import io.tsnorm.sandbox.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Map;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DetectTopicIT {
  private static final Instant SUMMER = Instant.parse("2024-07-03T08:00:00Z");

  @TempDir static Path folder;
  private static Sandbox sandbox;
  private static Map<String, Object> broker;
  private static String config;

  @BeforeAll
  static void start() throws IOException {
    sandbox = Sandbox.start(0, 0);
    broker = Map.of("bootstrap.servers", sandbox.broker().bootstrapServers());
    String text =
        "bootstrap.servers=%s\nschema.registry.url=%s\n"
            .formatted(sandbox.broker().bootstrapServers(), sandbox.registry().url());
    config = Files.writeString(folder.resolve("kafka.properties"), text).toString();
  }

  @AfterAll
  static void stop() {
    sandbox.close();
  }

  /** Sends events a minute apart, each three seconds after it happened, and samples them. */
  private static Cli detect(
      String topic, Instant first, int count, Function<Instant, byte[]> event) {
    try (var producer =
        new KafkaProducer<>(broker, new ByteArraySerializer(), new ByteArraySerializer())) {
      for (int i = 0; i < count; i++) {
        Instant time = first.plusSeconds(60L * i);
        producer.send(
            new ProducerRecord<>(topic, null, time.toEpochMilli() + 3000, null, event.apply(time)));
      }
      producer.send(new ProducerRecord<>(topic, new byte[1], null));
    }
    Cli result = Cli.run("", "detect", config, "--topic", topic);
    assertThat(result.exit()).as(result.err()).isZero();
    return result;
  }

  private static Function<Instant, byte[]> local(String pattern, String zone) {
    return time ->
        DateTimeFormatter.ofPattern(pattern).format(time.atZone(ZoneId.of(zone))).getBytes(UTF_8);
  }

  @Test
  void recordTimestampsGiveTheOffsetAndTheDateOrder() throws Exception {
    Cli result =
        detect(
            "wall", SUMMER, 1500, local("'{\"at\":\"'MM/dd/yyyy HH:mm:ss'\"}'", "America/Chicago"));
    assertThat(DetectCommandTest.settings(result))
        .containsEntry("input.topics", "wall")
        .containsEntry("date.order", "MDY")
        .containsEntry("zone", "-05:00");
    assertThat(result.out())
        .contains("QUESTION: which zone", "#tsnorm.zone=America/Chicago", "and 0 dead-lettered")
        .doesNotContain("from 1500 records", "bootstrap.servers");
    try (Admin admin = Admin.create(broker)) {
      assertThat(admin.listGroups().all().get()).isEmpty();
    }
  }

  @Test
  void writesTheSchemaOfATopicsLines(@TempDir Path out) throws IOException {
    detect("lines", SUMMER, 3, t -> ("{\"ts\":\"" + t + "\",\"n\":1}\n").repeat(2).getBytes(UTF_8));
    Path file = out.resolve("lines.avsc");
    Cli result = Cli.run("", "detect", config, "--topic", "lines", "--schema", file.toString());
    assertThat(result.err()).contains("6 of 6 events are normalized");
    assertThat(DetectCommandTest.settings(result)).containsEntry("output.shape", "typed");
    assertThat(new Schema.Parser().parse(file.toFile()).getFields())
        .extracting(Schema.Field::name)
        .containsExactly("ts", "time", "n");
  }

  @Test
  void aChangeOfClocksWithinTheSampleGivesAZone() throws IOException {
    Instant before = Instant.parse("2024-03-31T00:30:00Z");
    Cli result = detect("rows", before, 60, local("'a;'yyyy-MM-dd HH:mm:ss';b'", "Europe/Berlin"));
    assertThat(DetectCommandTest.settings(result))
        .containsEntry("csv.delimiter", ";")
        .containsEntry("path", "2")
        .containsEntry("zone", "Europe/Berlin");
  }

  @Test
  void aCountThatFollowsTheRecordTimestampsIsATimeWhateverItsName() throws IOException {
    Schema schema =
        SchemaBuilder.record("R").fields().requiredLong("id").requiredLong("x").endRecord();
    var settings =
        RegistryConfig.from(
            Map.of("schema.registry.url", sandbox.registry().url()), new Problems());
    try (RegistryClient registry = new RegistryClient(settings)) {
      int id = registry.writerSchema("avro", schema).id();
      Cli result =
          detect(
              "avro",
              SUMMER,
              20,
              time -> {
                long since2001 = time.getEpochSecond() - 978_307_200;
                var record =
                    new GenericRecordBuilder(schema).set("id", 1_500_000_000L).set("x", since2001);
                byte[] value = GenericAvro.encode(schema, record.build(), WireFormat.PREFIX_LENGTH);
                WireFormat.writePrefix(value, id);
                return value;
              });
      assertThat(DetectCommandTest.settings(result))
          .isEqualTo(
              Map.of(
                  "input.topics",
                  "avro",
                  "input.format",
                  "avro",
                  "path",
                  "x",
                  "encoding",
                  "cocoa"));
    }
  }

  @Test
  void valuesOfSeveralLinesAreSplitIfEachLineHasATime() throws IOException {
    Cli batches = detect("batches", SUMMER, 5, t -> (t + " a\n" + t + " b").getBytes(UTF_8));
    assertThat(DetectCommandTest.settings(batches)).containsEntry("split", "lines");
    assertThat(batches.out()).contains("10 of 10 events");

    Cli traces = detect("traces", SUMMER, 5, t -> (t + " failed\n  at a.B").getBytes(UTF_8));
    assertThat(DetectCommandTest.settings(traces)).doesNotContainKey("split");
    assertThat(traces.out()).contains("5 of 5 records are normalized");
  }

  @Test
  void aMissingTopicIsNamed() {
    Cli result = Cli.run("", "detect", config, "--topic", "nowhere");
    assertThat(result.exit()).isEqualTo(1);
    assertThat(result.err()).contains("\"nowhere\" does not exist");
  }
}
