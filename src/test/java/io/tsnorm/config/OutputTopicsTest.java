package io.tsnorm.config;

import static org.assertj.core.api.Assertions.assertThat;

import io.tsnorm.broker.ClientKeys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutputTopicsTest {
  @Test
  void thePlaceholderSurvivesWhereverItIsWritten(@TempDir Path folder) throws IOException {
    String value = "${env:TSNORM_UNSET_PREFIX:-utc}.${topic}";
    Path file = Files.writeString(folder.resolve("job.properties"), "tsnorm.output.topic=" + value);

    assertThat(
            List.of(
                Settings.load(List.of(file), List.of()),
                Settings.load(List.of(), List.of("output.topic=" + value)),
                Settings.load(
                    List.of(), List.of(), Map.of("TSNORM_OUTPUT_TOPIC", value), ClientKeys.all()),
                Settings.of(Map.of("tsnorm.output.topic", value))))
        .map(settings -> settings.pipeline(new Problems()).outputs().of("shop.orders"))
        .containsOnly("utc.shop.orders");
  }

  @ParameterizedTest
  @CsvSource({
    "output.topic=${topic}, would read its own records",
    "output.topic=${topic}.${topic}, only once",
    "output.topic=utc/${topic}, is not a topic name",
    "output.topic=utc.${table}, unknown placeholder",
    "'input.topics=a,utc.a', would read its own records",
    "source.b.input.pattern=utc.*, would read its own records",
    "dead.letter.topic=dlq.${topic}, can stand only in tsnorm.output.topic"
  })
  void mistakesShowWithoutABroker(String mistake, String message) {
    Problems problems = new Problems();
    Settings.load(
            List.of(),
            List.of(
                "input.topics=a",
                "path=ts",
                "output.topic=utc.${topic}",
                "dead.letter.topic=dlq",
                mistake))
        .job(problems);

    assertThat(problems.list()).anyMatch(problem -> problem.contains(message));
  }

  @ParameterizedTest
  @CsvSource({
    "a.${topic}.b, a.x.y.b, x.y",
    "a.${topic}.b, a.b,",
    "a.${topic}.b, a..b,",
    "a.${topic}, b.x,",
    "out, out,"
  })
  void anOutputNamesItsInput(String template, String output, String input) {
    assertThat(new OutputTopics(template).inputOf(output)).isEqualTo(input);
  }
}
