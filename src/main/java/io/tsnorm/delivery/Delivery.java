package io.tsnorm.delivery;

import io.tsnorm.broker.TopicLimits;
import io.tsnorm.pipeline.Outcome;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * What one input record became: an output record or a dead letter that its topic will accept.
 *
 * @param outcome null only for a letter that replay could not even try
 * @param letter null for an output record
 * @param inputPartition the partition number to keep, or -1 to let the key choose
 */
@SuppressWarnings("ArrayRecordComponent") // Bytes in passing, never compared.
public record Delivery(
    String topic,
    @Nullable Outcome outcome,
    @Nullable Letter letter,
    byte @Nullable [] key,
    byte @Nullable [] value,
    Headers headers,
    long timestamp,
    Stamping stamping,
    int inputPartition) {

  /** How the Kafka timestamp came about. */
  public enum Stamping {
    AS_ASKED,
    /** The event's time as asked, although retention will soon delete the record for it. */
    AS_ASKED_BUT_EXPIRING,
    /** Replaced, since there was none, or the topic would refuse it. */
    REFUSED,
    /** Replaced, since retention would soon delete the record for it. */
    EXPIRING;

    public boolean isReplaced() {
      return this == REFUSED || this == EXPIRING;
    }

    public String explain(String topic) {
      return switch (this) {
        case AS_ASKED -> "the record has the Kafka timestamp that the settings ask for";
        case AS_ASKED_BUT_EXPIRING ->
            "the event's time is so old that retention will soon delete it from %s. Raise the topic's retention.ms, or set tsnorm.output.record.timestamp=input"
                .formatted(topic);
        case REFUSED ->
            "the Kafka timestamp is missing, or one that %s would refuse, so the record gets another"
                .formatted(topic);
        case EXPIRING ->
            "the Kafka timestamp is so old that retention would soon delete the record from %s, so it is stamped with the present. Raise the topic's retention.ms to keep such timestamps"
                .formatted(topic);
      };
    }
  }

  /** Returns the partition in a topic of that many, or null to leave it to the producer. */
  public @Nullable Integer partition(int partitions) {
    return inputPartition < 0 ? null : inputPartition % partitions;
  }

  public boolean isLetter() {
    return letter != null;
  }

  /** Returns a size that a batch of this one record cannot pass. */
  public long size() {
    return TopicLimits.sizeOf(key, value, headers);
  }
}
