package io.tsnorm.deadletter;

import io.tsnorm.broker.Delivery;
import io.tsnorm.broker.Destinations;
import io.tsnorm.broker.KafkaSettings;
import io.tsnorm.config.JobConfig;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Writes what replayed letters became, and the progress made, in one transaction at a time. Records
 * are gathered first, so that a transaction is never open while we wait for anything else: an open
 * one holds up every reader of the output.
 */
final class ReplayWriter implements AutoCloseable {
  private static final long MAX_GATHERED_BYTES = 8 << 20;

  private final JobConfig job;
  private final ReplayProgress progress;
  private final KafkaProducer<byte[], byte[]> producer;
  private final List<ProducerRecord<byte[], byte[]>> gathered = new ArrayList<>();
  private final Map<Integer, Long> nextOffsets = new HashMap<>();
  private long gatheredBytes;

  /** Also stops any other replay of this topic, and settles the transaction that it left open. */
  ReplayWriter(JobConfig job, Destinations destinations, ReplayProgress progress) {
    this.job = job;
    this.progress = progress;
    progress.createTopic();
    Map<String, Object> settings = KafkaSettings.producer(job.pipeline().clientSettings());
    settings.putAll(destinations.producerSettings());
    settings.put("transactional.id", job.replayTopic());
    settings.put("enable.idempotence", true);
    settings.put("acks", "all");
    // As short as the job's, since that is how long a killed replay holds up readers.
    settings.putIfAbsent("transaction.timeout.ms", 10_000);
    producer = new KafkaProducer<>(settings);
    try {
      producer.initTransactions();
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Adds what the letter at these coordinates became; null for a record that is no letter. */
  void add(int partition, long offset, @Nullable Delivery delivery) {
    nextOffsets.put(partition, offset + 1);
    if (delivery == null) {
      return;
    }
    gathered.add(
        new ProducerRecord<>(
            delivery.isLetter() ? job.deadLetterTopic() : job.outputTopic(),
            delivery.isLetter() ? Integer.valueOf(partition) : null,
            delivery.timestamp(),
            delivery.key(),
            delivery.value(),
            delivery.headers()));
    gatheredBytes += delivery.size();
    if (gatheredBytes > MAX_GATHERED_BYTES) {
      commit();
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The commit fails if any send did.
  void commit() {
    if (nextOffsets.isEmpty()) {
      return;
    }
    nextOffsets.forEach((partition, offset) -> gathered.add(progress.note(partition, offset)));
    producer.beginTransaction();
    for (ProducerRecord<byte[], byte[]> record : gathered) {
      producer.send(record);
    }
    producer.commitTransaction();
    gathered.clear();
    nextOffsets.clear();
    gatheredBytes = 0;
  }

  /** Closing aborts a transaction that is still open. */
  @Override
  public void close() {
    producer.close(Duration.ofSeconds(5));
  }
}
