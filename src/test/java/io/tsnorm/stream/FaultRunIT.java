package io.tsnorm.stream;

import static io.tsnorm.testing.Records.event;
import static org.assertj.core.api.Assertions.assertThat;

import io.tsnorm.testing.BrokerCluster;
import io.tsnorm.testing.TestJob;
import io.tsnorm.testing.TsnormProcess;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * The job on three brokers with three replicas. The properties fault.records, fault.rounds and
 * fault.seed make the fault run long. Each input has its own output, unless fault.shared is true.
 */
class FaultRunIT {
  private static final int RECORDS = Integer.getInteger("fault.records", 30_000);
  private static final int ROUNDS = Integer.getInteger("fault.rounds", 1);
  private static final long SEED = Long.getLong("fault.seed", 1);

  private static BrokerCluster cluster;

  @BeforeAll
  static void startCluster() {
    cluster = new BrokerCluster();
  }

  @AfterAll
  static void stopCluster() throws IOException {
    cluster.close();
  }

  @Test
  @Timeout(value = 1, unit = TimeUnit.HOURS)
  void exactlyOnceLosesAndRepeatsNothing() {
    try (FaultRun run = new FaultRun(cluster, RECORDS, Boolean.getBoolean("fault.shared"))) {
      FaultLedger.Verdict verdict = run.play(FaultRun.schedule(ROUNDS, SEED));

      assertThat(verdict).isEqualTo(new FaultLedger.Verdict(0, 0, 0, 0));
    }
  }

  /** No commit comes before the kill, whenever that falls, so the successor repeats them all. */
  @Test
  void theCheckFindsDuplicatesUnderAtLeastOnce() {
    try (TestJob job = new TestJob()) {
      job.createTopic(job.input, 1)
          .set("processing.guarantee", "at_least_once")
          .set("commit.interval.ms", "3600000")
          // The successor then takes the dead member's place at once.
          .set("group.instance.id", "only");
      FaultLedger ledger = new FaultLedger(job);
      try (TsnormProcess process = new TsnormProcess("run", job.file())) {
        // Kafka Streams commits once as it starts, which may or may not take this record in.
        job.send(ledger.jsonRecord(0));
        job.awaitRecords(job.output, 1);
        IntStream.range(1, 100).forEach(n -> job.send(ledger.jsonRecord(n)));
        job.awaitRecords(job.output, 90);
        job.awaitRecords(job.letters, 10);
        process.kill();
      }
      job.start();
      job.awaitRecords(job.output, 179);
      job.awaitRecords(job.letters, 20);

      FaultLedger.Verdict verdict = ledger.audit(100);

      assertThat(verdict.duplicated()).isPositive();
      assertThat(verdict.lost()).isZero();
    }
  }

  @Test
  void createdTopicsAreAsSafeAsTheInputUnlessTheSettingsSayOtherwise() {
    try (TestJob job = onCluster();
        TestJob thrifty = onCluster()) {
      job.createTopic(job.input, 1, "min.insync.replicas", "2");
      thrifty
          .createTopic(thrifty.input, 1, "min.insync.replicas", "2")
          .set("replication.factor", "1");

      job.prepareTopics();
      thrifty.prepareTopics();
      assertThat(job.cli("dlq", "discard", "--yes").exit()).isZero();

      for (String topic : List.of(job.output, job.letters, "_tsnorm-replay-" + job.letters)) {
        assertThat(job.describe(topic).partitions().get(0).replicas()).hasSize(3);
        assertThat(job.config(topic)).containsEntry("min.insync.replicas", "2");
      }
      assertThat(thrifty.describe(thrifty.output).partitions().get(0).replicas()).hasSize(1);
      assertThat(thrifty.config(thrifty.output)).containsEntry("min.insync.replicas", "1");
      assertThat(thrifty.set("replication.factor", "2").cli("check").out())
          .contains(
              "has replication factor 1 and the input 3", "replication.factor=2 has no effect");
    }
  }

  @Test
  void anOutputBelowItsMinimumOfReplicasIsNotReady() {
    try (TestJob job = onCluster()) {
      job.createTopic(job.input, 1).createTopic(job.output, 1, "min.insync.replicas", "3");
      job.send("before", event("2020-04-29T04:48:15Z"));
      job.start();
      job.awaitRecords(job.output, 1);

      cluster.stop(0);
      try {
        job.send("during", event("2020-04-29T04:48:16Z"));
        Health stalled =
            TestJob.soon().until(job.running()::health, now -> now.text().contains("in-sync"));

        assertThat(stalled.isReady()).isFalse();
        assertThat(stalled.isLive()).isTrue();
        assertThat(stalled.text())
            .contains(
                "no commit for",
                job.output + " has 2 in-sync replicas",
                "min.insync.replicas is 3");
        assertThat(Metrics.of(job, "seconds-since-progress")).isGreaterThanOrEqualTo(2);
        assertThat(job.log()).contains("Waiting for a commit");
      } finally {
        cluster.start(0);
        cluster.awaitWhole();
      }

      assertThat(job.keys(job.output, 2)).containsExactly("before", "during");
      TestJob.soon().until(() -> job.running().health().isReady());
    }
  }

  private static TestJob onCluster() {
    return new TestJob(cluster.bootstrapServers(), TestJob.sharedSandbox().registry().url())
        .replicas(BrokerCluster.SIZE);
  }
}
