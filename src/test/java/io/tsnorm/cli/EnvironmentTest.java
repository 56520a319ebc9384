package io.tsnorm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.tsnorm.testing.TsnormProcess;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which commands read the variables. A JVM cannot change its own, so most of these start one. */
class EnvironmentTest {
  private static final String ORDERS = "config/examples/orders.jsonl";

  @ParameterizedTest
  @ValueSource(
      strings = {"run", "check", "tail", "dlq summary", "detect --topic t", "try " + ORDERS})
  void withNoSettingsAtAllACommandSaysWhereTheyGo(String command) {
    Cli result = Cli.run("", command.split(" "));

    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.err()).hasLineCount(2).contains("CONFIG", "TSNORM_");
  }

  @Test
  void detectStillNeedsAFileOrATopic() {
    Cli result = Cli.run("", "detect");

    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.err()).contains("FILE", "--topic");
  }

  @Test
  void tryNeedsNoFileAndLoadsNoKafkaClient() {
    Map<String, String> environment =
        Map.of(
            "TSNORM_PATH", "created",
            "TSNORM_BOOTSTRAP_SERVERS", "127.0.0.1:9",
            "JAVA_TOOL_OPTIONS", "-verbose:class");

    assertThat(run(environment, 0, "try", "--json", ORDERS))
        .contains("2024-05-04T10:00:00.25", "] io.tsnorm.config.Variables ")
        .doesNotContain(
            "is ignored",
            "] org.apache.kafka.clients.",
            "] org.apache.kafka.streams.",
            "] org.apache.kafka.common.config.");
  }

  @Test
  void aCommandSaysWhenVariablesChangeAFile() {
    Map<String, String> environment = Map.of("TSNORM_PATH", "created", "TSNORM_ZONNE", "s3cret");

    assertThat(run(environment, 0, "try", "config/normalizer.properties", ORDERS))
        .contains("note: settings from the environment: TSNORM_PATH", "did you mean TSNORM_ZONE?")
        .doesNotContain("s3cret");
  }

  @Test
  void parseIgnoresThem() {
    assertThat(run(Map.of("TSNORM_ZONE", "Asia/Tokyo"), 1, "parse", "2024-05-04 10:00"))
        .contains("zone")
        .doesNotContain("+09:00");
  }

  private static String run(Map<String, String> environment, int exit, Object... args) {
    try (TsnormProcess process = new TsnormProcess(environment, Main.class.getName(), args)) {
      assertThat(process.awaitExit()).as(process.log()).isEqualTo(exit);
      return process.log();
    }
  }
}
