package io.tsnorm.shipping;

import static org.assertj.core.api.Assertions.assertThat;

import io.tsnorm.broker.ClientKeys;
import io.tsnorm.broker.JobSettings;
import io.tsnorm.config.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.dataformat.yaml.YAMLMapper;

/** What can be checked of the image and the compose file without Docker. */
class DockerTest {
  @TempDir Path folder;

  @Test
  void theComposeFileRunsTheSampleJob() {
    Map<String, String> environment = new HashMap<>();
    new YAMLMapper()
        .readTree(Path.of("docker-compose.yml"))
        .at("/services/tsnorm/environment")
        .properties()
        .forEach(variable -> environment.put(variable.getKey(), variable.getValue().asString()));
    Settings compose = Settings.load(List.of(), List.of(), environment, ClientKeys.all());
    Settings sample =
        Settings.load(
            List.of(Path.of("config/normalizer.properties")),
            List.of(
                "bootstrap.servers=kafka:19092",
                "schema.registry.url=http://registry:8081",
                "http.listen=0.0.0.0:9404"));

    assertThat(JobSettings.check(compose).pipeline().clientSettings())
        .containsEntry("compression.type", "lz4");
    assertThat(compose.variableWarnings()).isEmpty();
    assertThat(compose.describe(compose.clientSettings()))
        .isEqualTo(sample.describe(sample.clientSettings()));
  }

  @Test
  void withoutArgumentsTheImageRunsTheJobOnlyIfAClusterIsNamed() throws Exception {
    Map<String, String> cluster = Map.of("TSNORM_BOOTSTRAP_SERVERS", "127.0.0.1:9");

    assertThat(launched(Map.of())).isEqualTo("[--help]");
    assertThat(launched(cluster)).isEqualTo("[run]");
    assertThat(launched(cluster, "parse", "a b", "")).isEqualTo("[parse][a b][]");
  }

  /** Returns the arguments that the entry point gives the launcher. */
  private String launched(Map<String, String> variables, String... args) throws Exception {
    Path launcher = Files.writeString(folder.resolve("tsnorm"), "#!/bin/sh\nprintf '[%s]' \"$@\"");
    assertThat(launcher.toFile().setExecutable(true)).isTrue();
    String entryPoint = Files.readString(Path.of("Dockerfile")).split("\nENTRYPOINT ", 2)[1];
    List<String> command =
        new ArrayList<>(List.of(new JsonMapper().readValue(entryPoint, String[].class)));
    command.addAll(List.of(args));
    Map<String, String> environment = new HashMap<>(variables);
    environment.put("PATH", folder + ":" + System.getenv("PATH"));
    return Program.start(folder, environment, command.toArray(String[]::new)).result();
  }
}
