package io.tsnorm.promises;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tsnorm.cli.Cli;
import io.tsnorm.config.Settings;
import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.Flag;
import io.tsnorm.sandbox.EmbeddedRegistry;
import io.tsnorm.stream.NormalizerTopology;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

/** The names in users' scripts, settings files and dashboards. {@link ReleasedHttpIT} has more. */
class ReleasedNamesTest {
  private static final EmbeddedRegistry REGISTRY = EmbeddedRegistry.start(0);

  @AfterAll
  static void close() {
    REGISTRY.close();
  }

  @Test
  void commandsAndTheirFlags() throws IOException {
    Released.assertKept("commands", describe("tsnorm"));
  }

  @Test
  void settingsWithTheirDefaultsAndChoices() throws IOException {
    Map<String, String> defaults = Settings.of(Map.of()).describe(Map.of());
    assertThat(isKnown("tsnorm.no.such.key")).isFalse();
    for (String line : Released.list("settings")) {
      String[] words = line.split("[ |]");
      String[] sides = words[0].split("=", 2);
      String key = sides[0];
      assertThat(isKnown(key)).as(key).isTrue();
      assertThat(defaults.getOrDefault(key, "")).as(key).isEqualTo(sides[1]);
      for (String choice : Arrays.copyOfRange(words, 1, words.length)) {
        assertThat(refuses(key, "nonsense")).as(key).isTrue();
        assertThat(refuses(key, choice)).as(key + "=" + choice).isFalse();
      }
    }
  }

  @Test
  void codesFlagsAndEncodings() throws IOException {
    Released.assertKept("codes", Arrays.stream(ErrorCode.values()).map(Enum::name).toList());
    Released.assertKept("flags", Arrays.stream(Flag.values()).map(Enum::name).toList());
    Released.assertKept("encodings", Arrays.stream(Encoding.values()).map(Encoding::id).toList());
  }

  @Test
  void letterHeaders() throws IOException {
    // A letter that is too large for its record, and one for an event of a batch.
    List<String> names = new ArrayList<>(headersIn("dlq", "x".repeat(2 << 20)));
    names.addAll(headersIn("dlq", "x\ny", "tsnorm.split=lines"));
    Released.assertKept("letter-headers", names);
  }

  @Test
  void outputHeaders() throws IOException {
    String batch = "{\"ts\":1588135695}\n".repeat(2);
    Released.assertKept(
        "output-headers",
        headersIn("out", batch, "tsnorm.split=lines", "tsnorm.output.shape=inline"));
  }

  @Test
  void metricsWithTheirLabels() throws IOException {
    List<String> metrics = new ArrayList<>();
    try (TopologyTestDriver driver = driverAfter("{\"ts\":\"2020-04-29T04:48:15Z\"}")) {
      for (MetricName name : driver.metrics().keySet()) {
        TreeSet<String> labels = new TreeSet<>(name.tags().keySet());
        if (labels.remove("direction")) {
          labels.add("direction=" + name.tags().get("direction"));
        }
        metrics.add(name.group() + " " + name.name() + " " + String.join(",", labels));
      }
    }
    Released.assertKept("metrics", metrics);
  }

  /** Returns a line for the command, each of its flags and all below it, as its help shows them. */
  private static List<String> describe(String command) {
    String[] words = (command + " --help").split(" ");
    Cli help = Cli.run("", Arrays.copyOfRange(words, 1, words.length));
    assertThat(help.exit()).as(command).isZero();
    List<String> lines = new ArrayList<>(List.of(command));
    for (MatchResult flag : find("^ {2}(?:(-\\w), | {4})(--[\\w-]+=?)", help.out())) {
      lines.add(command + " " + flag.group(2));
      if (flag.group(1) != null) {
        lines.add(command + " " + flag.group(1));
      }
    }
    for (MatchResult list : find("(?s)^Commands:.*", help.out())) {
      for (MatchResult below : find("^ {2}([a-z-]+) ", list.group())) {
        lines.addAll(describe(command + " " + below.group(1)));
      }
    }
    return lines;
  }

  private static List<MatchResult> find(String regex, String text) {
    return Pattern.compile(regex, Pattern.MULTILINE).matcher(text).results().toList();
  }

  private static boolean isKnown(String key) {
    return !problems(key, "1").contains(key + ": unknown setting");
  }

  // A choice may need other keys beside it, so only a complaint about the word itself counts.
  private static boolean refuses(String key, String choice) {
    return problems(key, choice).contains(key + ": \"" + choice + "\" is not");
  }

  private static String problems(String key, String value) {
    Properties settings = settings();
    settings.put(key, value);
    try {
      NormalizerTopology.streamsConfig(settings);
      return "";
    } catch (IllegalArgumentException e) {
      return e.getMessage();
    }
  }

  private static List<String> headersIn(String topic, String value, String... more) {
    try (TopologyTestDriver driver = driverAfter(value, more)) {
      ByteArrayDeserializer bytes = new ByteArrayDeserializer();
      Header[] headers =
          driver.createOutputTopic(topic, bytes, bytes).readRecord().headers().toArray();
      return Arrays.stream(headers).map(Header::key).toList();
    }
  }

  private static TopologyTestDriver driverAfter(String value, String... more) {
    Properties settings = settings();
    for (String setting : more) {
      String[] sides = setting.split("=", 2);
      settings.put(sides[0], sides[1]);
    }
    TopologyTestDriver driver =
        new TopologyTestDriver(
            NormalizerTopology.build(settings), NormalizerTopology.streamsConfig(settings));
    ByteArraySerializer bytes = new ByteArraySerializer();
    driver.createInputTopic("in", bytes, bytes).pipeInput(value.getBytes(UTF_8));
    return driver;
  }

  private static Properties settings() {
    Properties settings = new Properties();
    settings.put("application.id", "released");
    settings.put("bootstrap.servers", "127.0.0.1:9"); // required, but never contacted
    settings.put("schema.registry.url", REGISTRY.url());
    settings.put("tsnorm.input.topics", "in");
    settings.put("tsnorm.output.topic", "out");
    settings.put("tsnorm.dead.letter.topic", "dlq");
    settings.put("tsnorm.path", "ts");
    return settings;
  }
}
