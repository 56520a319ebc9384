package io.tsnorm.stream;

import io.tsnorm.broker.BrokerException;
import io.tsnorm.broker.Cluster;
import io.tsnorm.broker.Destinations;
import io.tsnorm.broker.JobTopics;
import io.tsnorm.config.JobConfig;
import io.tsnorm.pipeline.Pipeline;
import io.tsnorm.registry.RegistryException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.common.errors.ApplicationRecoverableException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TransactionAbortableException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.CloseOptions.GroupMembershipOperation;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.MissingSourceTopicException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Internal: the job's life, from the checks at start-up to a clean stop or a fatal fault. */
public final class Job {
  private static final Logger LOG = LoggerFactory.getLogger(Job.class);
  private static final Duration RETRY = Duration.ofMillis(500);
  private static final Duration PING = Duration.ofSeconds(5);
  // Under the 30 seconds that Kubernetes allows before it kills.
  private static final Duration CLOSE = Duration.ofSeconds(20);

  /** What the health routes say. */
  enum Health {
    STARTING("starting"),
    REBALANCING("rebalancing"),
    NO_BROKER("waiting for the broker"),
    NO_REGISTRY("waiting for the schema registry"),
    READY("running"),
    STOPPING("stopping"),
    FAILED("failed");

    final String text;

    Health(String text) {
      this.text = text;
    }
  }

  private final JobConfig config;
  private final RegistryOutage registryOutage = new RegistryOutage();
  private final WaitLog brokerOutage = new WaitLog("the broker");
  private final CountDownLatch ended = new CountDownLatch(1);
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private volatile @Nullable KafkaStreams streams;

  public Job(JobConfig config) {
    this.config = config;
  }

  /**
   * Runs until {@link #stop} is called. It waits out every outage, also at start-up.
   *
   * @throws RuntimeException with one clear line, on a fault that retrying cannot mend
   */
  @SuppressWarnings("try") // The server is only opened and closed here.
  public void run() {
    try (StatusServer status =
            config.httpListen() == null ? null : new StatusServer(config.httpListen(), this);
        Pipeline pipeline = Pipeline.open(config.pipeline());
        Cluster cluster = new Cluster(config.pipeline().clientSettings());
        GatedClients clients = new GatedClients(pipeline, registryOutage)) {
      register(pipeline);
      Destinations destinations = awaitTopics(cluster);
      stream(open(pipeline, destinations, clients), cluster);
      Throwable fault = failure.get();
      if (fault != null) {
        throw explain(fault, cluster);
      }
    } catch (CancellationException e) {
      LOG.debug("Stopped before it started");
    } catch (KafkaException e) {
      throw BrokerException.of("start", e);
    }
    LOG.info("Stopped");
  }

  private BrokerException explain(Throwable fault, Cluster cluster) {
    // Kafka Streams does not say which topic it misses.
    List<String> missing =
        BrokerException.causes(fault).stream()
                .anyMatch(MissingSourceTopicException.class::isInstance)
            ? new JobTopics(cluster, config).missingInputs()
            : List.of();
    return missing.isEmpty()
        ? BrokerException.of("go on", fault)
        : new BrokerException(String.join("; ", missing), false, fault);
  }

  /** Asks {@link #run} to commit what it has done and return. Any thread may call it. */
  public void stop() {
    ended.countDown();
    registryOutage.stop();
  }

  private void register(Pipeline pipeline) {
    try {
      pipeline.register();
    } catch (RegistryException e) {
      registryOutage.waitOut(
          e,
          () -> {
            pipeline.register();
            return true;
          });
    }
  }

  /** Waits for missing inputs, since a producer's first record is often what creates its topic. */
  private Destinations awaitTopics(Cluster cluster) {
    WaitLog inputs = new WaitLog("input");
    do {
      try {
        JobTopics topics = new JobTopics(cluster, config);
        brokerOutage.over();
        List<String> missing = topics.missingInputs();
        if (missing.isEmpty()) {
          inputs.over();
          return topics.prepare();
        }
        inputs.waiting(String.join("; ", missing));
      } catch (BrokerException e) {
        if (!e.isPassing()) {
          throw e;
        }
        brokerOutage.waiting(String.valueOf(e.getMessage()));
      }
    } while (!endsWithin(RETRY));
    throw new CancellationException();
  }

  private KafkaStreams open(Pipeline pipeline, Destinations destinations, GatedClients clients) {
    Topology topology = NormalizerTopology.build(config, pipeline, destinations, registryOutage);
    Properties settings = NormalizerTopology.streamsConfig(config, destinations);
    // Under the streams protocol Kafka Streams builds its own consumer.
    return "streams".equalsIgnoreCase(settings.getProperty("group.protocol"))
        ? new KafkaStreams(topology, settings)
        : new KafkaStreams(topology, settings, clients);
  }

  private void stream(KafkaStreams opened, Cluster cluster) {
    streams = opened;
    opened.setUncaughtExceptionHandler(this::onThreadFailure);
    opened.setStateListener((state, earlier) -> onState(state));
    Thread watch = new Thread(() -> watchBroker(cluster), "tsnorm-broker-watch");
    watch.setDaemon(true);
    try {
      opened.start();
      watch.start();
      ended.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      stop();
      if (!opened.close(CloseOptions.timeout(CLOSE).withGroupMembershipOperation(onClose()))) {
        LOG.warn("Stopping without the broker's answer; what was not committed will be redone");
      }
    }
  }

  /** Leaving hands the partitions over at once; a static member means to come back for them. */
  private GroupMembershipOperation onClose() {
    return config.pipeline().clientSettings().keySet().stream()
            .anyMatch(key -> key.endsWith("group.instance.id"))
        ? GroupMembershipOperation.REMAIN_IN_GROUP
        : GroupMembershipOperation.LEAVE_GROUP;
  }

  /** Kafka Streams stays RUNNING while the broker is away, so somebody else has to notice. */
  private void watchBroker(Cluster cluster) {
    while (!endsWithin(PING)) {
      try {
        cluster.ping();
        brokerOutage.over();
      } catch (BrokerException e) {
        if (ended.getCount() > 0) {
          brokerOutage.waiting(String.valueOf(e.getMessage()));
        }
      }
    }
  }

  private void onState(KafkaStreams.State state) {
    if (state == KafkaStreams.State.RUNNING) {
      LOG.info(
          "Running: output to {}, dead letters to {}",
          config.outputTopic(),
          config.deadLetterTopic());
    } else if (state == KafkaStreams.State.ERROR && ended.getCount() > 0) {
      fail(new IllegalStateException("Kafka Streams shut down; the log above says why"));
    }
  }

  private StreamThreadExceptionResponse onThreadFailure(Throwable fault) {
    if (ended.getCount() == 0) {
      return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }
    if (BrokerException.causes(fault).stream().anyMatch(Job::isPassing)) {
      LOG.warn(
          "Starting over from the last commit: {}",
          BrokerException.of("go on", fault).getMessage());
      return StreamThreadExceptionResponse.REPLACE_THREAD;
    }
    fail(fault);
    return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
  }

  /** A timeout, or a transaction that the broker gave up on while one of us was away. */
  private static boolean isPassing(Throwable cause) {
    return cause instanceof RetriableException
        || cause instanceof ApplicationRecoverableException
        || cause instanceof TransactionAbortableException
        || cause instanceof InvalidTxnStateException;
  }

  private void fail(Throwable fault) {
    failure.compareAndSet(null, fault);
    stop();
  }

  private boolean endsWithin(Duration time) {
    try {
      return ended.await(time.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return true;
    }
  }

  Health health() {
    KafkaStreams running = streams;
    if (ended.getCount() == 0) {
      return failure.get() == null ? Health.STOPPING : Health.FAILED;
    }
    if (brokerOutage.isWaiting()) {
      return Health.NO_BROKER;
    }
    if (registryOutage.isOn()) {
      return Health.NO_REGISTRY;
    }
    if (running == null) {
      return Health.STARTING;
    }
    return running.state() == KafkaStreams.State.RUNNING ? Health.READY : Health.REBALANCING;
  }

  Map<MetricName, ? extends Metric> metrics() {
    KafkaStreams running = streams;
    return running == null ? Map.of() : running.metrics();
  }
}
