package io.tsnorm.stream;

import io.tsnorm.broker.DeletedOffsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Deals with the partitions in which a consumer has no valid offset. Left to itself, Kafka's client
 * would jump over deleted input without a word.
 */
final class OffsetResets {
  private static final Logger LOG = LoggerFactory.getLogger(Job.class);
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Losses losses;
  private final boolean mayReset;
  private final Set<TopicPartition> starting = new HashSet<>();

  OffsetResets(KafkaConsumer<byte[], byte[]> consumer, Losses losses, boolean mayReset) {
    this.consumer = consumer;
    this.losses = losses;
    this.mayReset = mayReset;
  }

  /** Moves the partitions on, or throws for Kafka Streams to apply {@code auto.offset.reset}. */
  void handle(InvalidOffsetException invalid) {
    if (!(invalid instanceof OffsetOutOfRangeException outOfRange)) {
      starting.addAll(invalid.partitions());
      throw invalid;
    }
    Map<TopicPartition, Long> starts;
    try {
      starts = consumer.beginningOffsets(invalid.partitions(), PATIENCE);
    } catch (org.apache.kafka.common.errors.TimeoutException e) {
      // The next fetch meets it again.
      return;
    }
    outOfRange
        .offsetOutOfRangePartitions()
        .forEach(
            (partition, at) -> move(partition, at, starts.getOrDefault(partition, 0L), invalid));
  }

  private void move(TopicPartition partition, long at, long start, InvalidOffsetException why) {
    if (at < start) {
      losses.input(new DeletedOffsets(partition, at, start));
      if (!mayReset) {
        throw why;
      }
      // Whatever auto.offset.reset says: a jump to the end would lose what is left, too.
      consumer.seek(partition, start);
      commitIfAt(partition, at, start);
      return;
    }
    LOG.error(
        "Topic {}, partition {} has no offset {} any more: it was made anew, or the broker lost its end. Records may be missed or repeated",
        partition.topic(),
        partition.partition(),
        at);
    OffsetAndMetadata fork =
        why instanceof LogTruncationException cut ? cut.divergentOffsets().get(partition) : null;
    if (fork == null || !mayReset) {
      throw why;
    }
    consumer.seek(partition, fork);
  }

  /**
   * Commits where new partitions start. Without an offset, what arrives and expires while the job
   * is down would leave no trace.
   */
  void commitStarts() {
    if (starting.isEmpty()) {
      return;
    }
    starting.retainAll(consumer.assignment());
    try {
      Map<TopicPartition, OffsetAndMetadata> starts = new HashMap<>();
      for (TopicPartition partition : starting) {
        starts.put(partition, new OffsetAndMetadata(consumer.position(partition, PATIENCE)));
      }
      consumer.commitSync(starts, PATIENCE);
    } catch (KafkaException e) {
      LOG.debug("The first record's commit will do instead", e);
    }
    starting.clear();
  }

  /** So that a gap is reported once. With work in flight, that work's commit passes the gap. */
  private void commitIfAt(TopicPartition partition, long at, long next) {
    try {
      OffsetAndMetadata committed = consumer.committed(Set.of(partition), PATIENCE).get(partition);
      if (committed != null && committed.offset() == at) {
        consumer.commitSync(Map.of(partition, new OffsetAndMetadata(next)), PATIENCE);
      }
    } catch (KafkaException e) {
      LOG.debug("The next record's commit will do instead", e);
    }
  }
}
