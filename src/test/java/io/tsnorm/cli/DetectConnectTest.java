package io.tsnorm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tsnorm.connect.Normalize;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.source.SourceRecord;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs {@code detect --connect}, and then the real transform with what it prints. */
class DetectConnectTest {
  private static final String NOW = "--reference=2024-06-01T00:00:00Z";
  private static final String BERLIN = "2024-05-04T12:00:00+02:00";
  private static final String UTC = "2024-05-04T10:00:00.000000Z";

  @Test
  void aQuestionStaysAndItsAnswerWorks() throws IOException {
    Cli result = detect("{\"ts\":\"2024-05-04 10:00:00\"}");
    assertThat(result.exit()).isZero();
    assertThat(result.out()).contains("# The main timestamp", "# QUESTION: which zone");
    String answered = result.out().replace("#transforms.time.zone=", "transforms.time.zone=");
    assertThat(apply(answered, null, Map.of("ts", "2024-05-04 10:00:00")))
        .isEqualTo(Map.of("ts", UTC));
  }

  @Test
  void aFieldNamedPayloadKeepsItsNameAndOtherLettersSurviveLatin1() throws IOException {
    Cli result = detect("{\"payload\":{\"geändert\":\"" + BERLIN + "\"}}");
    assertThat(apply(result.out(), null, Map.of("payload", Map.of("geändert", BERLIN))))
        .isEqualTo(Map.of("payload", Map.of("geändert", UTC)));
  }

  @Test
  void pathsStartInsideTheEnvelope() throws IOException {
    Cli result =
        detect(
            """
            {"schema":{"type":"struct","fields":[{"field":"ts","type":"string"},\
            {"field":"a,payload.b","type":"string"},{"field":"payload","type":"string"}]},\
            "payload":{"ts":"%1$s","a,payload.b":"%1$s","payload":"%1$s"}}"""
                .formatted(BERLIN));
    assertThat(result.out()).contains("path=ts\n").doesNotContain("=payload.");
    SchemaBuilder fields = SchemaBuilder.struct();
    String[] names = {"ts", "a,payload.b", "payload"};
    for (String name : names) {
      fields.field(name, Schema.STRING_SCHEMA);
    }
    Struct row = new Struct(fields.build());
    for (String name : names) {
      row.put(name, BERLIN);
    }
    Struct output = (Struct) apply(result.out(), row.schema(), row);
    assertThat(names).extracting(output::getString).containsOnly(UTC);
  }

  @Test
  void declaredTimesAreFoundByType() throws IOException {
    Cli result =
        detect(
            """
            {"schema":{"type":"struct","fields":[{"field":"at","type":"int64",\
            "name":"io.debezium.time.Timestamp"}]},"payload":{"at":1714824000000}}""",
            "--set=zone=Europe/Berlin");
    assertThat(result.out()).contains("transforms.time.find=types\n");
    Schema wallTime = SchemaBuilder.int64().name("io.debezium.time.Timestamp").build();
    Schema schema = SchemaBuilder.struct().field("at", wallTime).build();
    Struct row = new Struct(schema).put("at", 1714824000000L);
    assertThat(((Struct) apply(result.out(), schema, row)).get("at")).isEqualTo(UTC);
  }

  @ParameterizedTest
  @CsvSource({
    "spreadsheet.csv, it is csv",
    "web-log.log, it is text",
    "batches.jsonl, cannot split",
  })
  void aSampleThatNeedsTheJobGetsNoLines(String file, String why) {
    Cli result = Cli.run("", "detect", "config/examples/" + file, "--connect");
    assertThat(result.exit()).isEqualTo(1);
    assertThat(result.out()).isEmpty();
    assertThat(result.err()).contains(why, "without --connect");
  }

  @ParameterizedTest
  @CsvSource({"--schema=a.avsc", "--set=output.shape=typed"})
  void anotherShapeIsAMistake(String option) {
    Cli result = detect("{}", option);
    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.err()).contains("--connect");
  }

  private static Cli detect(String sample) {
    return Cli.run(sample, "detect", "-", "--connect", NOW);
  }

  private static Cli detect(String sample, String option) {
    return Cli.run(sample, "detect", "-", "--connect", NOW, option);
  }

  /** Reads the lines as a worker does. */
  private static Object apply(String lines, @Nullable Schema schema, Object value)
      throws IOException {
    Properties connector = new Properties();
    connector.load(new ByteArrayInputStream(lines.getBytes(UTF_8)));
    String prefix = "transforms." + connector.remove("transforms") + ".";
    assertThat(connector.remove(prefix + "type")).isEqualTo(Normalize.Value.class.getName());
    Map<String, String> settings = new HashMap<>();
    for (String key : connector.stringPropertyNames()) {
      assertThat(key).startsWith(prefix);
      settings.put(key.substring(prefix.length()), connector.getProperty(key));
    }
    try (Normalize.Value<SourceRecord> transform = new Normalize.Value<>()) {
      transform.configure(settings);
      return transform.apply(new SourceRecord(null, null, "rows", schema, value)).value();
    }
  }
}
