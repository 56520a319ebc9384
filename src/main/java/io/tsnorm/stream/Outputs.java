package io.tsnorm.stream;

import io.tsnorm.broker.BrokerException;
import io.tsnorm.broker.Cluster;
import io.tsnorm.broker.Destinations;
import io.tsnorm.broker.JobTopics;
import io.tsnorm.broker.TopicLimits;
import io.tsnorm.config.JobConfig;
import io.tsnorm.config.SettingsException;
import io.tsnorm.pipeline.Pipeline;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.acl.AclOperation;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Opens each input's output, for one {@link Attempt}: it creates the topic, reads its limits and
 * registers its schema. One that cannot be opened is tried again and again, off the stream threads,
 * while its input waits.
 */
final class Outputs implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Job.class);
  // Creating a topic is mostly waiting, and a database has hundreds.
  private static final int THREADS = 8;
  private static final long FIRST_RETRY_MILLIS = 500;
  private static final long LAST_RETRY_MILLIS = 10_000;

  private final JobConfig job;
  private final Pipeline pipeline;
  private final Cluster cluster;
  private final JobTopics topics;
  private final Set<String> asked = ConcurrentHashMap.newKeySet();
  private final Set<String> openInputs = ConcurrentHashMap.newKeySet();
  private final Map<String, String> obstacles = new ConcurrentSkipListMap<>();
  private final WaitLog log = new WaitLog("an output topic");
  private final CompletableFuture<@Nullable SettingsException> end = new CompletableFuture<>();
  private final ScheduledExecutorService threads = Daemons.pool("tsnorm-outputs", THREADS);
  private final Destinations destinations;

  /**
   * Tries the outputs of the inputs that there are, and sizes the producer for them.
   *
   * @throws BrokerException if the dead-letter topic or the output that all inputs share is unfit,
   *     since then no record has anywhere to go
   */
  Outputs(
      JobConfig job,
      Pipeline pipeline,
      Cluster cluster,
      JobTopics topics,
      BooleanSupplier isStopped) {
    this.job = job;
    this.pipeline = pipeline;
    this.cluster = cluster;
    this.topics = topics;
    Map<String, TopicLimits> opened = new ConcurrentHashMap<>();
    try {
      Set<String> names = topics.outputs();
      job.pipeline().outputs().shared().ifPresent(name -> opened.put(name, open(name)));
      TopicLimits letters = topics.prepareLetters(false, LOG::warn);
      warnOfRisks(job.deadLetterTopic());
      names.removeAll(opened.keySet());
      tryAll(names, opened, isStopped);
      destinations =
          new Destinations(
              opened.values().stream().map(TopicLimits::maxBytes).toList(),
              topics.outputPartitions(),
              letters,
              job.pipeline().clientSettings());
    } catch (RuntimeException e) {
      threads.shutdownNow();
      throw e;
    }
    opened.forEach(destinations::add);
    topics.inputs().forEach(this::isOpen);
  }

  private void tryAll(
      Set<String> names, Map<String, TopicLimits> opened, BooleanSupplier isStopped) {
    List<CompletableFuture<?>> tries = new ArrayList<>();
    for (String name : names) {
      Runnable attempt =
          () -> {
            TopicLimits limits = isStopped.getAsBoolean() ? null : tryToOpen(name);
            if (limits != null) {
              opened.put(name, limits);
            }
          };
      tries.add(CompletableFuture.runAsync(attempt, threads));
    }
    tries.forEach(CompletableFuture::join);
    if (isStopped.getAsBoolean()) {
      throw new CancellationException();
    }
  }

  Destinations destinations() {
    return destinations;
  }

  /**
   * Completes when the attempt has to end: with a fault if the job would read an output of its own,
   * and with null if a new output needs a producer with other limits.
   */
  CompletableFuture<@Nullable SettingsException> end() {
    return end;
  }

  /** Whether an input's records have somewhere to go. If not, it sees to that. It never blocks. */
  boolean isOpen(String input) {
    if (openInputs.contains(input)) {
      return true;
    }
    try {
      String output = job.outputOf(input);
      if (destinations.outputs().contains(output)) {
        openInputs.add(input);
        return true;
      }
      if (asked.add(output)) {
        openLater(output, 0);
      }
    } catch (SettingsException e) {
      end.complete(e);
    }
    return false;
  }

  /** Returns how many outputs have failed to open, and are waited for. */
  int waiting() {
    return obstacles.size();
  }

  /** Returns null unless an output is waited for. */
  @Nullable String whyWaiting() {
    List<String> all = List.copyOf(obstacles.values());
    if (all.isEmpty()) {
      return null;
    }
    return all.get(0)
        + (all.size() == 1 ? "" : " (%s more; tsnorm check lists them)".formatted(all.size() - 1));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The task reports its own failures.
  private void openLater(String output, long millis) {
    try {
      threads.schedule(() -> openNow(output, millis), millis, TimeUnit.MILLISECONDS);
    } catch (RejectedExecutionException e) {
      LOG.debug("The attempt has ended, and the next one will open {}", output);
    }
  }

  private void openNow(String output, long waited) {
    TopicLimits limits = tryToOpen(output);
    if (limits == null) {
      openLater(output, Math.min(Math.max(2 * waited, FIRST_RETRY_MILLIS), LAST_RETRY_MILLIS));
    } else if (destinations.suits(limits)) {
      destinations.add(output, limits);
    } else {
      LOG.info("Starting over, to fit the producer to the max.message.bytes of {}", output);
      end.complete(null);
    }
  }

  private @Nullable TopicLimits tryToOpen(String output) {
    try {
      TopicLimits limits = open(output);
      // A refused send would end the job for all the other inputs too.
      cluster.require(output, AclOperation.WRITE);
      obstacles.remove(output);
      return limits;
    } catch (RuntimeException e) {
      obstacles.put(output, Objects.requireNonNullElse(e.getMessage(), e.toString()));
      return null;
    } finally {
      report();
    }
  }

  private synchronized void report() {
    String why = whyWaiting();
    if (why == null) {
      log.over();
    } else if (!threads.isShutdown()) {
      log.waiting(why);
    }
  }

  private TopicLimits open(String output) {
    TopicLimits limits = topics.prepareOutput(output, false, LOG::warn);
    pipeline.register(output);
    warnOfRisks(output);
    return limits;
  }

  private void warnOfRisks(String topic) {
    try {
      topics.risks(cluster.topic(topic)).forEach(risk -> LOG.warn("The {}", risk));
    } catch (BrokerException e) {
      LOG.warn("The job's topics were not compared with its input: {}", e.getMessage());
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
