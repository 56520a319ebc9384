package io.tsnorm.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tsnorm.config.FieldConfig.OnMissing;
import io.tsnorm.encoding.TimestampReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.streams.StreamsConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SettingsTest {
  @TempDir Path folder;

  @Test
  void innerLevelsInheritExceptPathAndOnMissing() {
    PipelineConfig config =
        pipeline(
            "path=ts",
            "zone=Asia/Tokyo",
            "on.missing=record-time",
            "field.sent.path=sent",
            "source.a.input.topics=x",
            "source.b.input.pattern=y.*",
            "source.b.zone=+02:00",
            "source.b.field.sent.zone=-03:00");

    assertThat(config.sources()).extracting(SourceConfig::name).containsExactly("a", "b");
    SourceConfig a = config.sourceOf("x");
    SourceConfig b = config.sourceOf("y1");
    assertThat(b.time().path().text()).isEqualTo("ts");
    assertThat(b.time().onMissing()).isEqualTo(OnMissing.RECORD_TIME);
    assertThat(b.otherTimes().get(0).onMissing()).isEqualTo(OnMissing.SKIP);
    assertThat(List.of(a.time(), a.otherTimes().get(0), b.time(), b.otherTimes().get(0)))
        .extracting(field -> read(field, "2024-01-01T09:00:00"))
        .containsExactly(
            "2024-01-01T00:00:00Z",
            "2024-01-01T00:00:00Z",
            "2024-01-01T07:00:00Z",
            "2024-01-01T12:00:00Z");
  }

  @Test
  void betweenPatternAndEncodingTheInnerLevelWins() {
    SourceConfig outerEncoding =
        pipeline(
                "path=a",
                "zone=UTC",
                "encoding=unix-seconds",
                "field.f.path=b",
                "field.f.pattern=yyyy|MM|dd")
            .sources()
            .get(0);
    SourceConfig outerPattern =
        pipeline(
                "path=a",
                "zone=UTC",
                "pattern=yyyy|MM|dd",
                "field.f.path=b",
                "field.f.encoding=auto")
            .sources()
            .get(0);

    assertThat(read(outerEncoding.time(), "60")).isEqualTo("1970-01-01T00:01:00Z");
    assertThat(read(outerEncoding.otherTimes().get(0), "2024|02|03")).startsWith("2024-02-03");
    assertThat(read(outerPattern.time(), "2024|02|03")).startsWith("2024-02-03");
    assertThat(read(outerPattern.otherTimes().get(0), "2024-02-04")).startsWith("2024-02-04");
    assertThat(outerPattern.time().namesEncoding()).isTrue();
    assertThat(outerPattern.otherTimes().get(0).namesEncoding()).isFalse();
  }

  @Test
  void aListedTopicWinsOverAPattern() {
    PipelineConfig config =
        pipeline("path=ts", "source.a.input.pattern=web.*", "source.b.input.topics=web-old");

    assertThat(config.sourceOf("web-old").name()).isEqualTo("b");
    assertThat(config.sourceOf("web-new").name()).isEqualTo("a");
    assertThat(config.sourceOf("cobweb")).isNull();
  }

  @Test
  void reportsEveryMistakeAtOnce() {
    Problems problems = new Problems();
    settings(
            "zonee=UTC",
            "dst.gap=maybe",
            "input.pattern=orders.*",
            "output.topic=orders.out",
            "field.f.zone=UTC",
            "source.s.output.topic=x",
            "regex=(a)",
            "http.listen=nowhere",
            "input.format=xml",
            "create.topics=yes")
        .job(problems);

    assertThat(problems.list())
        .map(problem -> problem.substring(0, problem.indexOf(": ")))
        .containsExactlyInAnyOrder(
            "tsnorm.zonee",
            "tsnorm.dst.gap",
            "tsnorm.input.pattern",
            "tsnorm.path",
            "tsnorm.field.f.path",
            "tsnorm.source.s.output.topic",
            "tsnorm.regex",
            "tsnorm.http.listen",
            "tsnorm.input.format",
            "tsnorm.create.topics",
            "tsnorm.dead.letter.topic");
    assertThat(problems.list())
        .contains("tsnorm.zonee: unknown setting; did you mean tsnorm.zone?")
        .anyMatch(problem -> problem.contains("would read its own records"));
  }

  @Test
  void declaredDefaultsAreValid() {
    List<String> all = new ArrayList<>(List.of("path=ts"));
    for (Setting setting : Setting.values()) {
      if (!setting.defaultValue.isEmpty()) {
        all.add(setting.key + "=" + setting.defaultValue);
      }
    }

    FieldConfig time = pipeline(all.toArray(String[]::new)).sources().get(0).time();

    assertThat(read(time, "1 Jan 69 00:00 UTC")).isEqualTo("1969-01-01T00:00:00Z");
  }

  @Test
  void noKafkaKeyIsTakenForASlipOfOurs() {
    List<String> keys = new ArrayList<>(StreamsConfig.configDef().names());
    keys.addAll(ConsumerConfig.configNames());
    keys.addAll(ProducerConfig.configNames());
    keys.addAll(List.of("max.retries", "use.schema.id", "proxy.host", "schema.format"));
    keys.removeIf(key -> key.startsWith("config.providers"));

    Settings settings = Settings.load(List.of(), keys.stream().map(key -> key + "=1").toList());

    assertThat(settings.clientSettings()).containsOnlyKeys(keys);
  }

  @Test
  void laterFilesAndOverridesWinInAnyUnicodeForm() throws IOException {
    Path first = file("a", "\uFEFFtsnorm.path=größe\r\ntsnorm.output.topic=one\r\nacks=1");
    Path second = folder.resolve("b");
    Files.writeString(second, "tsnorm.output.topic=two  \nacks=2", StandardCharsets.UTF_16);

    PipelineConfig config =
        Settings.load(List.of(first, second), List.of("acks=all")).pipeline(new Problems());

    assertThat(config.sources().get(0).time().path().text()).isEqualTo("größe");
    assertThat(config.outputs().template()).isEqualTo("two");
    assertThat(config.clientSettings()).isEqualTo(Map.of("acks", "all"));
  }

  @Test
  void refusesWhatThePropertiesFormatWouldSwallow() throws IOException {
    Path file =
        file(
            "a",
            """
            tsnorm.input.format=text
            tsnorm.regex=(\\d+)
            tsnorm.input.pattern=a\\\\.b
            tsnorm.zone=UTC
            tsnorm.zone=Asia/Tokyo
            path=ts
            """);
    Problems problems = new Problems();

    Settings.load(List.of(file), List.of()).pipeline(problems);

    assertThat(problems.list())
        .satisfiesExactlyInAnyOrder(
            problem -> assertThat(problem).startsWith("tsnorm.regex:").contains("backslash"),
            problem -> assertThat(problem).startsWith("tsnorm.zone: is set twice"),
            problem -> assertThat(problem).isEqualTo("path: lacks its prefix; write tsnorm.path"));
  }

  @Test
  void anUnreadableFileIsTheOnlyProblem() throws IOException {
    Path latin1 = Files.write(folder.resolve("a"), new byte[] {'a', '=', (byte) 0xe9});

    assertThatThrownBy(() -> Settings.load(List.of(latin1), List.of()))
        .isInstanceOf(SettingsException.class)
        .hasMessageEndingWith("is not UTF-8; save it as UTF-8");
    assertThatThrownBy(() -> Settings.load(List.of(folder.resolve("none")), List.of()))
        .hasMessageEndingWith("no such file");
  }

  @Test
  void fillsInPlaceholdersAndNeverShowsSecrets() throws IOException {
    Path secrets = file("secrets", "pw=s3cret$1");
    Files.writeString(folder.resolve("token"), "s3cret2");
    Settings settings =
        settings(
            "a=x${file:" + secrets + ":pw}y",
            "b=${env:PATH}",
            "c=${dir:" + folder + ":token}",
            "config.providers=dir",
            "config.providers.dir.class=org.apache.kafka.common.config.provider.DirectoryConfigProvider",
            "sasl.jaas.config=m required password=\"s3cret\";",
            "producer.ssl.key.password=s3cret",
            "basic.auth.user.info=me:s3cret",
            "username=\"me\" password=\"s3cret\";",
            "proxy=http://me:s3cret@x/,a@one/p?key=s3cret",
            "basic.auth.credentials.source=USER_INFO",
            "schema.registry.url=https://me:s3cret@x/,a@one/p,https://two/?token=s3cret");

    assertThat(settings.clientSettings())
        .containsEntry("a", "xs3cret$1y")
        .containsEntry("b", System.getenv("PATH"))
        .containsEntry("c", "s3cret2");
    Map<String, String> shown = settings.describe(settings.clientSettings());
    assertThat(shown.toString()).doesNotContain("s3cret");
    assertThat(shown)
        .containsEntry("b", "${env:PATH}")
        .containsEntry("basic.auth.credentials.source", "USER_INFO")
        .containsEntry("tsnorm.dst.gap", "reject");
  }

  @Test
  void anUnresolvedPlaceholderIsReportedOnce() {
    Problems problems = new Problems();

    settings("path=${env:TSNORM_NOT_SET}", "a=${file:/none:k}", "b=pa${ss}word").pipeline(problems);

    assertThat(problems.list())
        .hasSize(3)
        .contains("tsnorm.path: ${env:TSNORM_NOT_SET} is not set in the environment")
        .noneMatch(problem -> problem.contains("${ss}"));
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static Settings settings(String... overrides) {
    return Settings.load(List.of(), List.of(overrides));
  }

  private static PipelineConfig pipeline(String... overrides) {
    Problems problems = new Problems();
    PipelineConfig config = settings(overrides).pipeline(problems);
    problems.throwIfAny();
    return config;
  }

  private static String read(FieldConfig field, String value) {
    return TimestampReader.of(field.options()).read(value).time().toInstant().toString();
  }
}
