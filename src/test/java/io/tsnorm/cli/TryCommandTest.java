package io.tsnorm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tsnorm.config.Problems;
import io.tsnorm.config.Settings;
import io.tsnorm.pipeline.Pipeline;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TryCommandTest {
  private static final String EXAMPLES = "config/examples/";

  @TempDir Path folder;

  private String config(String text) throws IOException {
    return Files.writeString(folder.resolve("job.properties"), text).toString();
  }

  static List<JsonNode> lines(Cli result) throws IOException {
    List<JsonNode> lines = new ArrayList<>();
    for (String line : result.out().lines().toList()) {
      lines.add(new ObjectMapper().readTree(line));
    }
    return lines;
  }

  @Test
  void aCsvFileFillsASchemaByItsHeaderAndWhatIsLeftOutIsListed() throws IOException {
    Files.writeString(
        folder.resolve("row.avsc"),
        """
        {"type":"record","name":"Row","fields":[{"name":"n","type":"long"},
          {"name":"time","type":{"type":"long","logicalType":"timestamp-millis"}}]}""");
    String config =
        config(
            "tsnorm.input.format=csv\ntsnorm.path=ts\n"
                + "tsnorm.output.shape=typed\ntsnorm.output.schema=row.avsc");
    String rows = "n,ts,note,a\u001bb\n1,1588135695,x,y\n2,1588135695,x\n3,1588135695\n";
    Cli result = Cli.run(rows, "try", config, "-", "--json");
    List<JsonNode> lines = lines(result);
    assertThat(lines).map(line -> line.at("/record/n").longValue()).containsExactly(1L, 2L, 3L);
    assertThat(lines.get(1).get("dropped_keys")).hasToString("[\"note\"]");
    assertThat(lines.get(2).has("dropped_keys")).isFalse();
    assertThat(result.err()).contains("  dropped keys: note 2, [\"a\\u001bb\"] 1");
    assertThat(result.exit()).isZero();
  }

  @Test
  void printsALineForEachRecordInOrderAndFailsIfAnyWasRefused() throws IOException {
    String input = "{\"ts\":\"2020-04-29T04:48:15Z\"}\n{\"ts\":\n\n{\"ts\":\"Apr 29 04:48:15\"}\n";
    Cli result =
        Cli.run(
            input,
            "try",
            config("tsnorm.path=ts"),
            "-",
            "--json",
            "--set",
            "zone=UTC",
            "--reference",
            "2020-05-01T00:00:00Z");
    assertThat(result.out().lines())
        .first()
        .isEqualTo(
            "{\"time\":{\"utc\":\"2020-04-29T04:48:15.000000000Z\",\"offset_seconds\":0,"
                + "\"packed\":\"01d61de164ccd1bc\",\"encoding\":\"rfc3339\",\"flags\":[],"
                + "\"original\":\"2020-04-29T04:48:15Z\"},\"other_times\":{},"
                + "\"payload\":\"{\\\"ts\\\":\\\"2020-04-29T04:48:15Z\\\"}\"}");
    List<JsonNode> lines = lines(result);
    assertThat(lines).hasSize(3);
    assertThat(lines.get(1).get("error").asText()).isEqualTo("MALFORMED_RECORD");
    assertThat(lines.get(2).at("/time/packed").asText()).isEqualTo("01d61de164ccd1bc");
    assertThat(result.err())
        .contains("3 records: 2 normalized, 1 refused", "rfc3339 1", "MALFORMED_RECORD 1");
    assertThat(result.exit()).isEqualTo(1);
  }

  @Test
  void theTableShowsLinesAndKeepsControlCharactersOffTheTerminal() throws IOException {
    Cli result =
        Cli.run("\n1714816800\n\u001b[2J\n", "try", config("tsnorm.input.format=text"), "-");
    assertThat(result.out())
        .containsPattern("(?m)^2 +1714816800 +2024-05-04T10:00:00Z")
        .containsPattern("(?m)^3 .*UNRECOGNIZED")
        .doesNotContain("\u001b");
  }

  @Test
  void mistakesOfUsageOrSettingsExitWithTwo() throws IOException {
    Cli unnamed = Cli.run("", "try", EXAMPLES + "several-sources.properties", "-");
    assertThat(unnamed.err()).contains("--source", "orders, sensors, web");
    Cli noFile = Cli.run("", "try", config("tsnorm.path=ts"), "nowhere.json");
    assertThat(noFile.err()).contains("nowhere.json: no such file");
    Cli noColumn =
        Cli.run(
            "id;created\n1;2024-05-04\n",
            "try",
            config("tsnorm.path=creatd"),
            "-",
            "--set",
            "input.format=csv");
    assertThat(noColumn.err()).contains("but it has \"created\"");
    assertThat(List.of(unnamed, noFile, noColumn)).extracting(Cli::exit).containsOnly(2);
  }

  @Test
  void anEmptyFileHasNoRecords() throws IOException {
    Cli result = Cli.run("", "try", config("tsnorm.path=ts\ntsnorm.input.format=csv"), "-");
    assertThat(result).isEqualTo(new Cli(0, "", "0 records: 0 normalized, 0 refused\n"));
  }

  @Test
  void showsAndChecksTypedOutput() throws IOException {
    String settings = EXAMPLES + "typed-orders.properties";
    JsonNode order =
        lines(Cli.run("", "try", settings, EXAMPLES + "orders.jsonl", "--json")).get(0);
    assertThat(order.at("/record/total").asDouble()).isEqualTo(18.5);
    assertThat(order.at("/record/time/packed")).isEqualTo(order.at("/time/packed"));
    assertThat(order.at("/record/items/0/shipped").asLong()).isEqualTo(1714989600_000000L);
    assertThat(order.at("/record/items/1/shipped").isNull()).isTrue();

    Cli misfit = Cli.run("{\"id\":\"x\",\"created\":1714816800}", "try", settings, "-", "--json");
    assertThat(misfit.out()).startsWith("{\"error\":\"SCHEMA_MISMATCH\",\"field\":\"id\"");
  }

  /**
   * Each time is given as its month, day, hour and minute in UTC; further ones follow their main.
   */
  @ParameterizedTest
  @CsvSource({
    "web-log,web-log.log,default,05-04T07:15 05-04T07:15 05-04T07:15 12-31T23:59",
    "firewall,firewall.log,default,05-04T10:00 05-04T10:00 05-04T10:01 12-02T07:30",
    "windows-events,windows-events.jsonl,default,05-04T10:00 05-04T10:00 01-01T00:00 05-04T10:00 05-04T09:59",
    "batches,batches.jsonl,default,05-04T10:00 05-04T10:01 05-04T10:01 05-04T10:05",
    "spreadsheet,spreadsheet.csv,default,05-04T07:30 05-04T10:00 05-13T14:05 05-13T22:00 12-02T07:00",
    "debezium,debezium.avro,default,05-04T10:00 05-04T10:00 05-06T14:30 05-04T10:00 05-06T14:30 06-01T00:00 05-04T10:00 05-06T14:30",
    "typed-orders,orders.jsonl,default,05-04T10:00 05-06T10:00 05-04T10:01 05-06T12:15 05-04T10:02",
    "several-sources,orders.jsonl,orders,05-04T10:00 05-06T10:00 05-04T10:01 05-06T12:15 05-04T10:02",
    "several-sources,web-log.log,web,05-04T07:15 05-04T07:15 05-04T07:15 12-31T23:59",
    "several-sources,sensors.csv,sensors,05-04T10:00 05-04T10:00 05-04T10:01",
  })
  void theExamplesAreWholeJobsThatReadTheirSamples(
      String name, String sample, String source, String expected) throws IOException {
    String settings = EXAMPLES + name + ".properties";
    Problems problems = new Problems();
    Pipeline.check(
        Settings.load(List.of(Path.of(settings)), List.of()).job(problems).pipeline(), problems);
    assertThat(problems.list()).isEmpty();

    Cli result = Cli.run("", "try", settings, EXAMPLES + sample, "--source", source, "--json");
    assertThat(result.exit()).as(result.err()).isZero();
    List<String> times = new ArrayList<>();
    for (JsonNode line : lines(result)) {
      times.add(line.at("/time/utc").asText().substring(5, 16));
      line.get("other_times").forEach(time -> times.add(time.get("utc").asText().substring(5, 16)));
    }
    assertThat(String.join(" ", times)).isEqualTo(expected);
  }
}
