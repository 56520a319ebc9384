package io.tsnorm.broker;

import io.tsnorm.pipeline.Outcome;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * What one input record became: an output record or a dead letter that its topic will accept.
 *
 * @param outcome null only for a letter that replay could not even try
 * @param letter null for an output record
 */
@SuppressWarnings("ArrayRecordComponent") // Bytes in passing, never compared.
public record Delivery(
    @Nullable Outcome outcome,
    @Nullable Letter letter,
    byte @Nullable [] key,
    byte @Nullable [] value,
    Headers headers,
    long timestamp) {

  public boolean isLetter() {
    return letter != null;
  }

  /** Returns a size that a batch of this one record cannot pass. */
  public long size() {
    return TopicLimits.sizeOf(key, value, headers);
  }
}
