package io.tsnorm.stream;

import io.tsnorm.pipeline.Pipeline;
import java.time.Duration;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ScheduledExecutorService;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.streams.processor.internals.DefaultKafkaClientSupplier;

/** Kafka Streams' usual clients, but for a {@link GatedConsumer} as the main consumer. */
final class GatedClients extends DefaultKafkaClientSupplier implements AutoCloseable {
  private static final int LOOK_UP_THREADS = 4;

  private final Pipeline pipeline;
  private final Outputs outputs;
  private final RegistryOutage outage;
  // Weak, since Kafka Streams replaces a client whenever it is fenced.
  private final Set<GatedConsumer> consumers = Collections.newSetFromMap(new WeakHashMap<>());
  private final Set<Producer<byte[], byte[]>> producers =
      Collections.newSetFromMap(new WeakHashMap<>());
  private final Losses losses;
  private final ScheduledExecutorService lookUps =
      Daemons.pool("tsnorm-schema-look-up", LOOK_UP_THREADS);

  GatedClients(Pipeline pipeline, Outputs outputs, RegistryOutage outage, Losses losses) {
    this.losses = losses;
    this.pipeline = pipeline;
    this.outputs = outputs;
    this.outage = outage;
  }

  @Override
  public synchronized Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
    GatedConsumer consumer = new GatedConsumer(config, pipeline, outputs, outage, lookUps, losses);
    consumers.add(consumer);
    return consumer;
  }

  @Override
  public synchronized Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
    Producer<byte[], byte[]> producer = super.getProducer(config);
    producers.add(producer);
    return producer;
  }

  /** Makes the calls that stream threads are stuck in fail, so that the threads can end. */
  synchronized void abort() {
    producers.forEach(producer -> producer.close(Duration.ZERO));
    // A commit under way waits out its timeout even on a closed producer.
    consumers.forEach(GatedConsumer::interruptOwner);
  }

  @Override
  public void close() {
    lookUps.shutdownNow();
  }
}
