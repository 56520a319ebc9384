package io.tsnorm.stream;

import io.tsnorm.pipeline.Pipeline;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.streams.processor.internals.DefaultKafkaClientSupplier;

/** Kafka Streams' usual clients, but for a {@link GatedConsumer} as the main consumer. */
final class GatedClients extends DefaultKafkaClientSupplier implements AutoCloseable {
  private static final int LOOK_UP_THREADS = 4;

  private final Pipeline pipeline;
  private final RegistryOutage outage;
  private final ScheduledExecutorService lookUps =
      Executors.newScheduledThreadPool(
          LOOK_UP_THREADS,
          task -> {
            Thread thread = new Thread(task, "tsnorm-schema-look-up");
            thread.setDaemon(true);
            return thread;
          });

  GatedClients(Pipeline pipeline, RegistryOutage outage) {
    this.pipeline = pipeline;
    this.outage = outage;
  }

  @Override
  public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
    return new GatedConsumer(config, pipeline, outage, lookUps, new PollBudget());
  }

  @Override
  public void close() {
    lookUps.shutdownNow();
  }
}
