package io.tsnorm.stream;

import static io.tsnorm.testing.Records.event;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.tsnorm.cli.Cli;
import io.tsnorm.sandbox.EmbeddedBroker;
import io.tsnorm.testing.Records;
import io.tsnorm.testing.TestJob;
import io.tsnorm.testing.TsnormProcess;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Starting, refusing to start, and stopping. */
class LifecycleIT {
  private final TestJob job = new TestJob();

  @AfterEach
  void close() {
    job.close();
  }

  @Test
  void waitsForItsInputThenRunsUntilSigterm() throws Exception {
    job.set("tsnorm.log.format", "json").set("ssl.key.password", "s3cret").set("lingr.ms", "5");
    try (TsnormProcess process = new TsnormProcess("run", job.file())) {
      process.awaitLog("input topic \\\"" + job.input + "\\\" does not exist");
      job.send("k", event("2020-04-29T04:48:15Z"));
      job.send("k", event("bad\\u001b[2J\\n"));
      job.awaitRecords(job.letters, 1);

      assertThat(process.terminate()).isZero();
      assertThat(process.log())
          .contains("time-zone database", "processing.guarantee=exactly_once_v2", "Stopped")
          .contains("ssl.key.password=[hidden]", "did you mean linger.ms?")
          .doesNotContain("GlobalThread", "s3cret", "\u001b");
      for (String line : process.log().lines().toList()) {
        assertThat(new ObjectMapper().readTree(line).get("level").asText()).isIn("INFO", "WARN");
      }
    }
    assertThat(job.read(job.output)).hasSize(1);
    assertThat(
            TestJob.get(job.admin().describeConsumerGroups(List.of(job.id)).all())
                .get(job.id)
                .members())
        .isEmpty();
  }

  @Test
  void aFaultThatRetryingCannotMendEndsTheProcessAndLosesNothing() {
    // A process that fails does not leave the group; with its id the successor need not wait.
    job.createTopic(job.input, 1).set("group.instance.id", "only");
    try (TsnormProcess process = new TsnormProcess("run", job.file()).awaitLog("Running")) {
      ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, job.output);
      ConfigEntry lowered = new ConfigEntry("max.message.bytes", "9000");
      TestJob.get(
          job.admin()
              .incrementalAlterConfigs(
                  Map.of(topic, List.of(new AlterConfigOp(lowered, AlterConfigOp.OpType.SET))))
              .all());
      TestJob.soon().until(() -> job.cli("check").out().contains("takes 9000 bytes"));
      job.send("k", "{\"ts\":1588135695,\"pad\":\"" + "x".repeat(10_000) + "\"}");

      assertThat(process.awaitExit()).isOne();
      List<String> lines = process.log().lines().toList();
      assertThat(lines.get(lines.size() - 1)).contains("Exiting", "larger than", "start again");
      assertThat(process.log()).doesNotContain("\tat ");
    }
    job.start();
    assertThat(Records.code(job.awaitRecords(job.letters, 1).get(0).headers()))
        .isEqualTo("TOO_LARGE");
  }

  @Test
  void anInputTopicThatIsDeletedIsNamed() {
    // Where topics are made on demand, the job's own producer can bring the input back.
    try (EmbeddedBroker broker =
            EmbeddedBroker.start(0, Map.of("auto.create.topics.enable", "false"));
        TestJob own =
            new TestJob(broker.bootstrapServers(), TestJob.sharedSandbox().registry().url())) {
      own.createTopic(own.input, 1)
          .set("metadata.max.age.ms", "500")
          .send("k", event("1588135695"));
      CompletableFuture<Void> running = own.start();
      own.awaitRecords(own.output, 1);

      TestJob.get(own.admin().deleteTopics(List.of(own.input)).all());

      assertThatThrownBy(() -> TestJob.get(running)).hasMessageContaining(own.input);
    }
  }

  @Test
  void refusesACompactedDeadLetterTopic() {
    job.createTopic(job.input, 1).createTopic(job.letters, 1, "cleanup.policy", "compact,delete");

    assertRefused("is compacted");
  }

  @Test
  void refusesASchemaThatTheRegistryRejects() {
    job.createTopic(job.input, 1).register(job.output, Records.eventSchema("taken"));

    assertRefused(job.output + "-value");
  }

  @Test
  void refusesMissingTopicsThatItMayNotCreate() {
    job.createTopic(job.input, 1).set("tsnorm.create.topics", "false");

    assertRefused("output topic \"" + job.output + "\" does not exist");
  }

  @Test
  void refusesToReadItsOwnTopics() {
    Cli run =
        job.set("tsnorm.input.topics", "").set("tsnorm.input.pattern", job.id + ".*").cli("run");

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains(job.output, job.letters).doesNotContain("\tat ");
  }

  @Test
  void checkNamesAMissingInputAndChangesNothing() {
    job.createTopic(job.input + "s", 1);
    Cli missing = job.cli("check");
    job.createTopic(job.input, 1);
    Cli mended = job.cli("check");

    assertThat(missing.exit()).isOne();
    assertThat(missing.out()).contains("\"" + job.input + "\" does not exist", "(there is ");
    assertThat(mended.exit()).as(mended.out()).isZero();
    assertThat(job.exists(job.output) || job.exists(job.letters)).isFalse();
    assertThat(job.register(job.output, Records.eventSchema("the subject is still free")))
        .isPositive();
  }

  /** Both {@code check} and the job must say so. */
  private void assertRefused(String message) {
    Cli check = job.cli("check");
    assertThat(check.exit()).isOne();
    assertThat(check.out()).contains(message);
    assertThatThrownBy(() -> TestJob.get(job.start())).rootCause().hasMessageContaining(message);
  }
}
