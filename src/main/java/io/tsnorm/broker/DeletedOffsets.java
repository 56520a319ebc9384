package io.tsnorm.broker;

import org.apache.kafka.common.TopicPartition;

/**
 * Offsets that were deleted before their turn came.
 *
 * @param to the first offset after them
 */
public record DeletedOffsets(TopicPartition partition, long from, long to) {
  public long offsets() {
    return to - from;
  }

  @Override
  public String toString() {
    return "topic %s, partition %s, offsets %s to %s"
        .formatted(partition.topic(), partition.partition(), from, to - 1);
  }
}
