package io.tsnorm.stream;

import io.tsnorm.delivery.Delivery;
import io.tsnorm.delivery.Router;
import io.tsnorm.input.InputRecord;
import io.tsnorm.registry.RegistryException;
import java.util.List;
import java.util.function.Supplier;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Forwards each event to exactly one sink, with its whole delivery as the key. */
@SuppressWarnings("NullAway.Init") // Kafka Streams calls init first.
final class NormalizeProcessor implements Processor<byte[], byte[], Delivery, byte @Nullable []> {
  private final Supplier<Router> routers;
  private final JobMetrics metrics;
  private final RecordLog log;
  private final RegistryOutage outage;

  private ProcessorContext<Delivery, byte @Nullable []> context;
  private Router router;
  private JobMetrics.Recorder recorder;

  NormalizeProcessor(
      Supplier<Router> routers, JobMetrics metrics, RecordLog log, RegistryOutage outage) {
    this.routers = routers;
    this.metrics = metrics;
    this.log = log;
    this.outage = outage;
  }

  /**
   * Kafka Streams drops a record whose timestamp is negative, and -1 means that it has none. So
   * timestamps travel from the source to here raised by one, which keeps "none" apart from 0.
   */
  static long lift(long timestamp) {
    return timestamp < 0 ? 0 : Math.min(timestamp, Long.MAX_VALUE - 1) + 1;
  }

  @Override
  public void init(ProcessorContext<Delivery, byte @Nullable []> context) {
    this.context = context;
    this.router = routers.get();
    this.recorder = metrics.recorder(context.metrics());
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    RecordMetadata from = context.recordMetadata().orElseThrow();
    InputRecord input =
        new InputRecord(
            from.topic(),
            from.partition(),
            from.offset(),
            record.timestamp() - 1,
            record.key(),
            record.value(),
            record.headers());
    long now = System.currentTimeMillis();
    List<Delivery> deliveries;
    try {
      deliveries = router.route(input, 0, now);
    } catch (RegistryException e) {
      deliveries = outage.waitOut(e, () -> router.route(input, 0, System.currentTimeMillis()));
    }
    for (int i = 0; i < deliveries.size(); i++) {
      forward(input, deliveries.get(i), now);
    }
  }

  private void forward(InputRecord input, Delivery delivery, long now) {
    recorder.record(delivery, input.timestamp(), now);
    log.note(input, delivery, now);
    context.forward(
        new Record<>(delivery, delivery.value(), delivery.timestamp(), delivery.headers()),
        NormalizerTopology.sinkOf(delivery));
  }

  @Override
  public void close() {
    if (router != null) {
      router.close();
    }
  }
}
