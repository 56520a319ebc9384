package io.tsnorm.shipping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Probe;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.tsnorm.broker.ClientKeys;
import io.tsnorm.broker.IdleKeys;
import io.tsnorm.broker.JobSettings;
import io.tsnorm.config.JobConfig;
import io.tsnorm.config.Settings;
import io.tsnorm.testing.TestJob;
import io.tsnorm.testing.TsnormProcess;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.JacksonAnnotationIntrospector;
import tools.jackson.dataformat.yaml.YAMLMapper;

/** Holds config/kubernetes.yaml against Kubernetes' model, and against the real job. */
class KubernetesIT {
  private static final YAMLMapper STRICT =
      YAMLMapper.builder()
          .annotationIntrospector(new NoSpareFields())
          .enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .build();

  private static String[] documents;
  private static Secret secret;
  private static Deployment deployment;
  private static PodSpec pod;
  private static Container container;

  /** The model would keep unknown fields in a map. */
  private static final class NoSpareFields extends JacksonAnnotationIntrospector {
    private static final long serialVersionUID = 1L;

    @Override
    public Boolean hasAnySetter(MapperConfig<?> config, Annotated member) {
      return false;
    }
  }

  @BeforeAll
  static void read() throws IOException {
    documents = Files.readString(Path.of("config/kubernetes.yaml")).split("\n---\n", -1);
    assertThat(documents).hasSize(2);
    secret = STRICT.readValue(documents[0], Secret.class);
    deployment = STRICT.readValue(documents[1], Deployment.class);
    pod = deployment.getSpec().getTemplate().getSpec();
    container = pod.getContainers().get(0);
  }

  @Test
  void aMisspeltFieldWouldBeNoticed() {
    String misspelt = documents[1].replace("readOnlyRootFilesystem", "readOnlyRootFileSystem");

    assertThatThrownBy(() -> STRICT.readValue(misspelt, Deployment.class))
        .hasMessageContaining("readOnlyRootFileSystem");
  }

  @Test
  void thePodIsLockedDownAndItsPartsReferToEachOther() throws IOException {
    assertThat(deployment.getApiVersion() + " " + deployment.getKind())
        .isEqualTo("apps/v1 Deployment");
    assertThat(deployment.getSpec().getTemplate().getMetadata().getLabels())
        .containsAllEntriesOf(deployment.getSpec().getSelector().getMatchLabels());
    assertThat(container.getEnvFrom().get(0).getSecretRef().getName())
        .isEqualTo(secret.getMetadata().getName());
    assertThat(pod.getSecurityContext().getRunAsNonRoot()).isTrue();
    assertThat(Files.readString(Path.of("Dockerfile")))
        .contains("USER " + pod.getSecurityContext().getRunAsUser() + ":");
    assertThat(container.getSecurityContext().getReadOnlyRootFilesystem()).isTrue();
    assertThat(container.getResources().getLimits()).containsKey("memory");
    assertThat(container.getVolumeMounts().get(0).getMountPath()).isEqualTo("/tmp");
    assertThat(container.getVolumeMounts().get(0).getName())
        .isEqualTo(pod.getVolumes().get(0).getName());
    assertThat(pod.getVolumes().get(0).getEmptyDir()).isNotNull();
    assertThat(environment().get("TSNORM_STATE_DIR")).startsWith("/tmp/");
  }

  @Test
  void itsSettingsPassTheCheckAndOpenThePortThatIsProbed() {
    Settings settings = Settings.load(List.of(), List.of(), environment(), ClientKeys.all());
    JobConfig job = JobSettings.check(settings);

    assertThat(settings.variableWarnings()).isEmpty();
    assertThat(IdleKeys.of(job)).isEmpty();
    assertThat(job.pipeline().clientSettings()).containsEntry("compression.type", "lz4");
    assertThat(job.httpListen().getHostString()).isEqualTo("0.0.0.0");
    assertThat(job.httpListen().getPort())
        .isEqualTo(container.getPorts().get(0).getContainerPort());
    assertThat(probes())
        .extracting(probe -> probe.getHttpGet().getPort().getStrVal())
        .containsOnly(container.getPorts().get(0).getName());
  }

  @Test
  void theJobRunsOnItsEnvironmentAloneAndAnswersTheProbes(@TempDir Path temp) throws Exception {
    try (TestJob job = new TestJob()) {
      Map<String, String> environment = environment();
      environment.put("TSNORM_BOOTSTRAP_SERVERS", job.settings.get("bootstrap.servers"));
      environment.put("TSNORM_SCHEMA_REGISTRY_URL", job.settings.get("schema.registry.url"));
      environment.put("TSNORM_SECURITY_PROTOCOL", "PLAINTEXT");
      environment.put("TSNORM_APPLICATION_ID", job.id);
      environment.put("TSNORM_INPUT_TOPICS", job.input);
      environment.put("TSNORM_OUTPUT_TOPIC", job.output);
      environment.put("TSNORM_DEAD_LETTER_TOPIC", job.letters);
      environment.put("TSNORM_HTTP_LISTEN", "127.0.0.1:0");
      environment.put("TSNORM_STATE_DIR", temp.resolve("state").toString());
      environment.put("TSNORM_PORT", "tcp://127.0.0.1:9404");
      job.createTopic(job.input, 1).send("k", "{\"ts\":\"2020-04-29T04:48:15Z\"}");

      try (TsnormProcess run =
          new TsnormProcess(environment, "io.tsnorm.cli.Main", container.getArgs().toArray())) {
        assertThat(job.decode(job.awaitRecords(job.output, 1).get(0)).toString())
            .containsAnyOf("1588135695000000", "2020-04-29T04:48:15");
        Matcher base = Pattern.compile("(?<=health on )[^\"]+").matcher(run.log());
        assertThat(base.find()).as(run.log()).isTrue();
        for (Probe probe : probes()) {
          assertThat(status(base.group() + probe.getHttpGet().getPath())).isEqualTo(200);
        }
        assertThat(run.terminate()).isZero();
        assertThat(run.log())
            .contains("compression.type=lz4", "TSNORM_SASL_JAAS_CONFIG")
            .doesNotContain("change-me", "TSNORM_PORT");
      }
    }
  }

  private static Map<String, String> environment() {
    Map<String, String> environment = new HashMap<>(secret.getStringData());
    container
        .getEnv()
        .forEach(variable -> environment.put(variable.getName(), variable.getValue()));
    return environment;
  }

  private static List<Probe> probes() {
    return List.of(
        container.getStartupProbe(), container.getLivenessProbe(), container.getReadinessProbe());
  }

  private static int status(String url) throws IOException, InterruptedException {
    HttpRequest request = HttpRequest.newBuilder(URI.create(url)).build();
    return HttpClient.newHttpClient()
        .send(request, HttpResponse.BodyHandlers.discarding())
        .statusCode();
  }
}
