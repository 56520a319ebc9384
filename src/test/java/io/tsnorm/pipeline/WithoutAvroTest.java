package io.tsnorm.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tsnorm.config.PipelineConfig;
import io.tsnorm.config.Problems;
import io.tsnorm.config.Settings;
import io.tsnorm.input.InputRecord;
import io.tsnorm.input.ReadContext;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** Inline output of JSON runs with no topic, and with neither Avro nor Kafka Streams at hand. */
class WithoutAvroTest {
  /** Loaded anew without those jars, so it must not name them. */
  public static final class Inline implements UnaryOperator<String> {
    @Override
    public String apply(String json) {
      List<String> settings =
          List.of("output.shape=inline", "path=payload.ts", "output.encoding=unix-millis");
      PipelineConfig job = Settings.load(List.of(), settings).pipeline(new Problems());
      try (Pipeline pipeline = Pipeline.offline(job.withSources(job.sources()), ReadContext.NONE);
          Normalizer normalizer = pipeline.newNormalizer()) {
        Outcome outcome = normalizer.normalize(InputRecord.of(0, -1, json.getBytes(UTF_8)));
        return outcome instanceof Outcome.Accepted accepted
            ? new String(accepted.value(), UTF_8)
            : ((Outcome.Rejected) outcome).code().name();
      }
    }
  }

  @Test
  @SuppressWarnings("unchecked")
  void jsonIsRewritten() throws Exception {
    List<URL> jars = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
      File file = new File(entry);
      if (!file.getName().matches("(avro|kafka-streams|protobuf).*")) {
        jars.add(file.toURI().toURL());
      }
    }
    try (URLClassLoader loader =
        new URLClassLoader(jars.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      assertThatThrownBy(() -> loader.loadClass("org.apache.avro.Schema"))
          .isInstanceOf(ClassNotFoundException.class);
      UnaryOperator<String> inline =
          (UnaryOperator<String>)
              loader.loadClass(Inline.class.getName()).getConstructor().newInstance();
      String schema = "{\"type\":\"struct\",\"fields\":[{\"type\":\"string\",\"field\":\"ts\"}]}";
      assertThat(inline.apply("{\"payload\":{\"ts\":\"1970-01-01T00:00:01Z\"}}"))
          .isEqualTo("{\"payload\":{\"ts\":1000}}");
      assertThat(
              inline.apply(
                  "{\"schema\":" + schema + ",\"payload\":{\"ts\":\"1970-01-02T00:00Z\"}}"))
          .contains("connect.data.Timestamp", "{\"ts\":86400000}");
      assertThat(inline.apply("{}")).isEqualTo("MISSING_FIELD");
    }
  }
}
