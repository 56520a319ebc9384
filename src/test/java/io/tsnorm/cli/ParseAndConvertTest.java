package io.tsnorm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ParseAndConvertTest {
  @Test
  void parsePrintsTheDocumentedJson() {
    Cli run = Cli.run("", "parse", "--json", "2020-04-29T04:48:15Z");
    assertThat(run.exit()).isZero();
    assertThat(run.out().lines())
        .containsExactly(
            "{\"utc\":\"2020-04-29T04:48:15.000000000Z\",\"offset_seconds\":0,\"packed\":\"01d61de164ccd1bc\",\"encoding\":\"rfc3339\",\"flags\":[],\"original\":\"2020-04-29T04:48:15Z\"}");
  }

  @Test
  void parseAnswersEveryLineInOrder() throws IOException {
    Cli run =
        Cli.run(
            "1588135695\r\n\n\"\\\u0000\r\u2028\n" + "9".repeat(100_000) + "\n1500-01-01T00:00Z",
            "parse",
            "--json");
    List<String> results = new ArrayList<>();
    for (String line : run.out().lines().toList()) {
      var json = new ObjectMapper().readTree(line);
      results.add(
          json.has("error")
              ? json.get("error").asText() + " " + json.get("field").asText()
              : json.get("original").asText() + " " + json.get("packed").asText());
    }
    assertThat(results)
        .containsExactly(
            "1588135695 01d61de164ccd1bc",
            "UNRECOGNIZED time",
            "UNRECOGNIZED time",
            "TOO_LARGE time",
            "1500-01-01T00:00Z null");
    assertThat(run.exit()).isEqualTo(1);
  }

  @Test
  void parseShowsAPersonEachClock() {
    Cli run =
        Cli.run(
            "",
            "parse",
            "--zone-out",
            "america/los_angeles",
            "--set",
            "zone=Asia/Kolkata",
            "--reference",
            "2020-05-01T00:00:00Z",
            "Apr 29 10:18:15");
    assertThat(run.out().lines())
        .containsExactly(
            "Apr 29 10:18:15",
            "  UTC       2020-04-29T04:48:15Z",
            "  sender    2020-04-29 10:18:15 UTC+5:30",
            "  here      2020-04-28 21:48:15 UTC-7 (America/Los_Angeles)",
            "  encoding  syslog",
            "  flags     ZONE_APPLIED YEAR_INFERRED",
            "  packed    0x01d61de164ccd1d2");
  }

  @Test
  void negativeNumbersAreValues() {
    assertThat(Cli.run("", "parse", "--set", "encoding=unix-seconds", "-1", "-2.5e1").out())
        .contains("23:59:59Z", "23:59:35Z");
    assertThat(Cli.run("", "convert", "--from", "ole", "--to", "rfc3339", "-2.5").out().lines())
        .containsExactly("1899-12-28T12:00:00Z");
  }

  @Test
  void convertWritesAPatternAndLeavesAMarker() {
    for (String to : List.of("--to=pattern", "--from=auto")) {
      Cli run =
          Cli.run(
              "",
              "convert",
              to,
              "--set=output.pattern=%F %R",
              "--set=output.zone=Asia/Seoul",
              "2024-05-04T20:00Z");
      assertThat(run.out().lines()).containsExactly("2024-05-05 05:00");
    }
    assertThat(Cli.run("", "convert", "--to=pattern", "2024-05-04").exit()).isEqualTo(2);
    assertThat(Cli.run("", "convert", "2024-05-04").exit()).isEqualTo(2);
    Cli marker =
        Cli.run(
            "",
            "convert",
            "--to=unix-days",
            "--set=zone=-05:00",
            "--set=markers=keep",
            "9999-12-31");
    assertThat(marker.out().lines()).containsExactly("2932896");
  }

  @Test
  void convertGoesPastValidRangeButNeverWraps() {
    assertThat(
            Cli.run("", "convert", "--from", "filetime", "--to", "iso8601", "0xffffffffffffffff")
                .out()
                .lines())
        .containsExactly("+60056-05-28T05:36:10.955161500Z");
    Cli run = Cli.run("", "convert", "--to", "time32", "2038-01-19T03:14:08Z");
    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains("OUT_OF_RANGE", "time32");
  }

  @Test
  void mistakesInOptionsExitWithTwo() {
    for (String line :
        List.of(
            "convert --to uuid 1",
            "convert --from unix-milis --to ole 1",
            "parse --zone-out Mars 1",
            "parse --set pattern=YYYY-MM-dd 1")) {
      assertThat(Cli.run("", line.split(" ")).exit()).as(line).isEqualTo(2);
    }
  }

  @Test
  void aPlainCommandLineMeansWhatItDoesToPicocli() {
    String example = "config/examples/windows-events.";
    for (String line :
        List.of(
            "parse 1588135695 - soon --json",
            "parse --set zone=Asia/Kolkata 2020-04-29T10:18 --set epoch.local=true 1588135695",
            "parse --set zone=Nowhere 1",
            "parse --set=max.ahead=PT1H --reference=2020-04-29T00:00:00Z 1588135695",
            "parse --reference 1588135695 --set max.ahead=PT1H 1588135695",
            "try --json " + example + "properties " + example + "jsonl --set output.shape=inline",
            "try " + example + "nothing " + example + "jsonl")) {
      assertThat(PlainArguments.of(line.split(" "))).isNotNull();
      // Only picocli knows the mark that ends the options.
      String[] general = (line + " --").split(" ");
      assertThat(PlainArguments.of(general)).isNull();
      assertThat(Cli.run("", line.split(" "))).as(line).isEqualTo(Cli.run("", general));
    }
    for (String line :
        List.of(
            "parse --json --json 1",
            "parse 1 --set",
            "parse --reference soon 1",
            "try",
            "try config/normalizer.properties missing")) {
      assertThat(Cli.run("", line.split(" ")).err()).as(line).contains("--help");
    }
  }

  @Test
  void parseLoadsNoKafkaJacksonOrLogging() throws IOException, InterruptedException {
    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-verbose:class",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "parse",
                "--set",
                "zone=Europe/Berlin",
                "29 April 2020 10:00")
            .redirectErrorStream(true)
            .start();
    String output = new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(java.waitFor()).isZero();
    assertThat(output.lines())
        .anyMatch(line -> line.contains("] io.tsnorm.encoding.internal.auto.FreeText "))
        .noneMatch(
            line -> line.matches(".*] (org\\.apache|com\\.fasterxml|org\\.slf4j|ch\\.qos)\\..*"));
  }
}
