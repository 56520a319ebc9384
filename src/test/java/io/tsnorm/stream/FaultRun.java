package io.tsnorm.stream;

import static org.assertj.core.api.Assertions.assertThat;

import io.tsnorm.broker.TopicReader;
import io.tsnorm.sandbox.EmbeddedBroker;
import io.tsnorm.sandbox.EmbeddedRegistry;
import io.tsnorm.testing.Records;
import io.tsnorm.testing.TestJob;
import io.tsnorm.testing.TsnormProcess;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import org.apache.avro.Schema;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;

/** Sends records through two job processes while faults strike, then audits both topics. */
final class FaultRun implements AutoCloseable {
  enum Fault {
    KILL,
    LEAVE_AND_JOIN,
    RESTART_BROKER,
    RESTART_REGISTRY
  }

  static final List<Fault> ONE_KILL = List.of(Fault.KILL);
  private static final Duration SHARE_OF_SENDING = Duration.ofSeconds(4);

  private final EmbeddedBroker broker =
      EmbeddedBroker.start(
          0,
          Map.of(
              "group.min.session.timeout.ms", "1000",
              "transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000"));
  private final EmbeddedRegistry registry = EmbeddedRegistry.start(0);
  private final TestJob job = new TestJob(broker.bootstrapServers(), registry.url());
  private final String avroTopic = job.id + ".avro";
  private final FaultLedger ledger = new FaultLedger(job);
  private final TsnormProcess[] processes = new TsnormProcess[2];
  private final Map<TopicPartition, Long> ends = new HashMap<>();
  private final int records;

  FaultRun(String guarantee, int records) {
    this.records = records;
    job.createTopic(job.input, 4)
        .createTopic(avroTopic, 4)
        .set("processing.guarantee", guarantee)
        // Only so that a dead member is noticed sooner.
        .set("session.timeout.ms", "4000")
        .set("heartbeat.interval.ms", "500")
        .set("transaction.timeout.ms", "5000")
        .set("tsnorm.source.db.input.topics", avroTopic)
        .set("tsnorm.source.db.input.format", "avro");
    if (guarantee.equals("at_least_once")) {
      // A kill then falls between commits even in a short run.
      job.set("commit.interval.ms", "5000");
    }
  }

  /** Each round has every fault once, in an order that the seed decides. */
  static List<Fault> schedule(int rounds, long seed) {
    Random random = new Random(seed);
    List<Fault> faults = new ArrayList<>();
    for (int round = 0; round < rounds; round++) {
      List<Fault> each = new ArrayList<>(List.of(Fault.values()));
      Collections.shuffle(each, random);
      faults.addAll(each);
    }
    return faults;
  }

  FaultLedger.Verdict play(List<Fault> faults) {
    for (int i = 0; i < processes.length; i++) {
      processes[i] = new TsnormProcess("run", job.file());
    }
    for (int i = 0; i < faults.size(); i++) {
      for (TsnormProcess process : processes) {
        process.awaitLog("Running");
      }
      // A schema that the jobs have yet to fetch, so that the registry's absence matters.
      Schema schema = Records.eventSchema("share " + i);
      int id = job.register(avroTopic, schema);
      int from = (int) ((long) records * i / faults.size());
      int to = (int) ((long) records * (i + 1) / faults.size());
      if (faults.get(i) == Fault.RESTART_REGISTRY) {
        registry.stop();
      }
      CompletableFuture<Void> sending =
          CompletableFuture.runAsync(() -> send(from, to, id, schema));
      pause(SHARE_OF_SENDING.dividedBy(2));
      strike(faults.get(i), i % 2);
      TestJob.get(sending);
    }
    TestJob.soon().atMost(Duration.ofMinutes(5)).until(this::allCommitted);
    for (TsnormProcess process : processes) {
      assertThat(process.awaitLog("Starting").terminate()).as(process.log()).isZero();
    }
    return audit(faults);
  }

  private void strike(Fault fault, int victim) {
    switch (fault) {
      case KILL, LEAVE_AND_JOIN -> {
        assertThat(processes[victim].isAlive()).as(processes[victim].log()).isTrue();
        if (fault == Fault.LEAVE_AND_JOIN) {
          assertThat(processes[victim].terminate()).as(processes[victim].log()).isZero();
        }
        processes[victim].close();
        processes[victim] = new TsnormProcess("run", job.file());
      }
      case RESTART_BROKER -> {
        broker.stop();
        pause(Duration.ofSeconds(1));
        broker.restart();
      }
      default -> registry.restart();
    }
  }

  private void send(int from, int to, int schemaId, Schema schema) {
    List<Future<RecordMetadata>> acks = new ArrayList<>();
    long start = System.nanoTime();
    for (int n = from; n < to; n++) {
      long due = start + SHARE_OF_SENDING.toNanos() * (n - from) / (to - from);
      LockSupport.parkNanos(due - System.nanoTime());
      acks.add(job.send(ledger.record(n, avroTopic, schemaId, schema)));
    }
    for (Future<RecordMetadata> ack : acks) {
      RecordMetadata at = TestJob.get(ack);
      ends.merge(new TopicPartition(at.topic(), at.partition()), at.offset() + 1, Math::max);
    }
  }

  private boolean allCommitted() {
    Map<TopicPartition, OffsetAndMetadata> committed =
        TestJob.get(job.admin().listConsumerGroupOffsets(job.id).partitionsToOffsetAndMetadata());
    return ends.entrySet().stream()
            .allMatch(
                end ->
                    committed.get(end.getKey()) != null
                        && committed.get(end.getKey()).offset() >= end.getValue())
        // A killed process's transaction hides what follows it until the broker aborts it.
        && TestJob.get(job.admin().listTransactions().all()).stream()
            .noneMatch(transaction -> transaction.state().name().matches("ONGOING|PREPARE.*"));
  }

  private FaultLedger.Verdict audit(List<Fault> faults) {
    for (String topic : List.of(job.output, job.letters)) {
      try (TopicReader reader = job.reader(topic)) {
        while (!reader.atEnd()) {
          reader.next().forEach(ledger::account);
        }
      }
    }
    FaultLedger.Verdict verdict = ledger.verdict(records);
    System.out.printf(
        "%s, %s records, faults %s: %s%n",
        job.settings.get("processing.guarantee"), records, faults, verdict);
    return verdict;
  }

  private static void pause(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void close() {
    for (TsnormProcess process : processes) {
      if (process != null) {
        process.close();
      }
    }
    job.close();
    registry.close();
    broker.close();
  }
}
