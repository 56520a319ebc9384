package io.tsnorm.stream;

import java.time.Instant;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.errors.StreamsException;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.jspecify.annotations.Nullable;

/**
 * Gives a downstream Kafka Streams application the normalized time as its event time. It reads the
 * field {@code time} of the envelope or of a typed record, whether specific or generic.
 *
 * <p>It never makes Kafka Streams drop a record. A time before 1970 counts as 0, since Kafka has no
 * negative timestamps. A tombstone, or a record whose time is null, keeps its Kafka timestamp.
 */
public final class EventTimeExtractor implements TimestampExtractor {

  /** For {@code default.timestamp.extractor} or {@code Consumed.with}. */
  public EventTimeExtractor() {}

  @Override
  public long extract(ConsumerRecord<Object, Object> record, long partitionTime) {
    Long millis = record.value() == null ? null : millis(record.value(), "time");
    return Math.max(0, millis == null ? record.timestamp() : millis);
  }

  private static @Nullable Long millis(Object holder, String name) {
    if (!(holder instanceof IndexedRecord record) || record.getSchema().getField(name) == null) {
      throw notOurs();
    }
    Schema.Field field = record.getSchema().getField(name);
    Object value = record.get(field.pos());
    if (value == null) {
      return null;
    }
    if (value instanceof Instant instant) {
      return instant.toEpochMilli();
    }
    if (value instanceof Long count) {
      return Math.floorDiv(count, unitsPerMilli(field.schema()));
    }
    return millis(value, "utc");
  }

  private static long unitsPerMilli(Schema schema) {
    for (Schema type : schema.isUnion() ? schema.getTypes() : List.of(schema)) {
      long units =
          switch (String.valueOf(type.getProp("logicalType"))) {
            case "timestamp-millis" -> 1;
            case "timestamp-micros" -> 1_000;
            case "timestamp-nanos" -> 1_000_000;
            default -> 0;
          };
      if (units > 0) {
        return units;
      }
    }
    throw notOurs();
  }

  private static StreamsException notOurs() {
    return new StreamsException(
        "EventTimeExtractor needs values deserialized to Avro records whose field \"time\" is a"
            + " Timestamp or has a timestamp logical type");
  }
}
