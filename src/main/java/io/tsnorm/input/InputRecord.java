package io.tsnorm.input;

import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/**
 * A record as its topic holds it, or an event that was split from one.
 *
 * @param timestamp milliseconds since 1970; negative if the record has none
 * @param index an event's place in its record, from 0
 */
@SuppressWarnings("ArrayRecordComponent") // Kafka's own arrays, neither copied nor compared.
public record InputRecord(
    String topic,
    int partition,
    long offset,
    long timestamp,
    byte @Nullable [] key,
    byte @Nullable [] value,
    Headers headers,
    int index) {
  /** The index of a record that is not a part of another. */
  public static final int WHOLE = -1;

  public InputRecord(
      String topic,
      int partition,
      long offset,
      long timestamp,
      byte @Nullable [] key,
      byte @Nullable [] value,
      Headers headers) {
    this(topic, partition, offset, timestamp, key, value, headers, WHOLE);
  }

  /** Returns a record that comes from no topic, such as a file's. */
  public static InputRecord of(long number, long timestamp, byte[] value) {
    return new InputRecord("", 0, number, timestamp, null, value, new RecordHeaders());
  }

  /** Returns a record as a consumer has read it. */
  public static InputRecord of(ConsumerRecord<byte[], byte[]> record) {
    return new InputRecord(
        record.topic(),
        record.partition(),
        record.offset(),
        Math.max(record.timestamp(), -1),
        record.key(),
        record.value(),
        record.headers());
  }

  public boolean isEvent() {
    return index != WHOLE;
  }

  /** Returns the value of the last header of that name, or null. */
  public byte @Nullable [] header(String name) {
    Header last = headers.lastHeader(name);
    return last == null ? null : last.value();
  }
}
