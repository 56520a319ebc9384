package io.tsnorm.stream;

import io.tsnorm.broker.BrokerException;
import io.tsnorm.broker.KafkaSettings;
import io.tsnorm.config.JobConfig;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One life of Kafka Streams. It ends when it is stopped, fails, or loses an input topic. */
final class Attempt {
  private static final Logger LOG = LoggerFactory.getLogger(Job.class);
  // Together under the 30 seconds that Kubernetes allows before it kills.
  private static final Duration CLOSE = Duration.ofSeconds(20);
  private static final Duration ABORT = Duration.ofSeconds(5);
  private static final Duration HOPELESS_CLOSE = Duration.ofSeconds(2);

  private final JobConfig job;
  private final GatedClients clients;
  private final KafkaStreams streams;
  private final CountDownLatch ended = new CountDownLatch(1);
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private volatile boolean lostInput;

  Attempt(JobConfig job, Topology topology, Properties settings, GatedClients clients) {
    this.job = job;
    this.clients = clients;
    // Under the streams protocol Kafka Streams builds its own consumer.
    streams =
        KafkaSettings.usesStreamsProtocol(job.pipeline().clientSettings())
            ? new KafkaStreams(topology, settings)
            : new KafkaStreams(topology, settings, clients);
    streams.setUncaughtExceptionHandler(this::onThreadFailure);
    streams.setStateListener((state, earlier) -> onState(state));
  }

  /** Returns the fault that ended it, if one did. */
  Optional<Throwable> run() {
    try {
      if (!hasEnded()) {
        streams.start();
      }
      ended.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      stop();
      close();
    }
    return Optional.ofNullable(failure.get());
  }

  void stop() {
    ended.countDown();
  }

  /** As {@link #stop}, where a commit may never end. */
  void stopForLostInput() {
    lostInput = true;
    stop();
  }

  boolean hasEnded() {
    return ended.getCount() == 0;
  }

  boolean hasFailed() {
    return failure.get() != null;
  }

  boolean isRunning() {
    return streams.state() == KafkaStreams.State.RUNNING;
  }

  /** Returns the input partitions of each thread. They are current only while it is running. */
  List<Set<TopicPartition>> partitions() {
    return streams.metadataForLocalThreads().stream()
        .map(
            thread ->
                thread.activeTasks().stream()
                    .flatMap(task -> task.topicPartitions().stream())
                    .collect(Collectors.toSet()))
        .toList();
  }

  Map<MetricName, ? extends Metric> metrics() {
    return streams.metrics();
  }

  private void close() {
    if (!closesWithin(lostInput ? HOPELESS_CLOSE : CLOSE)) {
      LOG.warn("Stopping without the broker's answer; what was not committed will be redone");
      clients.abort();
      closesWithin(ABORT);
    }
  }

  /** Leaving hands the partitions over at once; a static member means to come back for them. */
  private boolean closesWithin(Duration time) {
    boolean isStatic =
        job.pipeline().clientSettings().keySet().stream()
            .anyMatch(key -> key.endsWith("group.instance.id"));
    return streams.close(
        CloseOptions.timeout(time)
            .withGroupMembershipOperation(
                isStatic
                    ? CloseOptions.GroupMembershipOperation.REMAIN_IN_GROUP
                    : CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
  }

  private void onState(KafkaStreams.State state) {
    if (state == KafkaStreams.State.RUNNING) {
      LOG.info(
          "Running: output to {}, dead letters to {}", job.outputTopic(), job.deadLetterTopic());
    } else if (state == KafkaStreams.State.ERROR && !hasEnded()) {
      fail(new IllegalStateException("Kafka Streams shut down; the log above says why"));
    }
  }

  private StreamThreadExceptionResponse onThreadFailure(Throwable fault) {
    if (hasEnded()) {
      return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }
    if (Faults.willPass(fault)) {
      LOG.warn(
          "Starting over from the last commit: {}",
          BrokerException.of("go on", fault).getMessage());
      return StreamThreadExceptionResponse.REPLACE_THREAD;
    }
    fail(fault);
    return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
  }

  private void fail(Throwable fault) {
    failure.compareAndSet(null, fault);
    stop();
  }
}
