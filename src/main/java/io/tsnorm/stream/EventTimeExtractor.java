package io.tsnorm.stream;

import io.tsnorm.text.SafeText;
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
 * field {@code time} of the envelope or of a typed record, whether specific or generic. For inline
 * Avro, name the field.
 *
 * <p>It never makes Kafka Streams drop a record. A time before 1970 counts as 0, since Kafka has no
 * negative timestamps. A tombstone, or a record whose time is null, keeps its Kafka timestamp.
 */
public final class EventTimeExtractor implements TimestampExtractor {

  private final List<String> path;

  /** For {@code default.timestamp.extractor} or {@code Consumed.with}. */
  public EventTimeExtractor() {
    this("time");
  }

  /**
   * Reads another field, as inline Avro needs.
   *
   * @param field its name, after those of the records around it: {@code after.created_at}
   */
  public EventTimeExtractor(String field) {
    path = List.of(field.split("\\.", -1));
  }

  @Override
  public long extract(ConsumerRecord<Object, Object> record, long partitionTime) {
    Object holder = record.value();
    for (int i = 0; i < path.size() - 1 && holder != null; i++) {
      int position = fieldOf(holder, path.get(i)).pos();
      holder = ((IndexedRecord) holder).get(position);
    }
    Long millis = holder == null ? null : millis(holder, path.get(path.size() - 1));
    return Math.max(0, millis == null ? record.timestamp() : millis);
  }

  private Schema.Field fieldOf(Object holder, String name) {
    if (!(holder instanceof IndexedRecord record) || record.getSchema().getField(name) == null) {
      throw notOurs();
    }
    return record.getSchema().getField(name);
  }

  private @Nullable Long millis(Object holder, String name) {
    Schema.Field field = fieldOf(holder, name);
    Object value = ((IndexedRecord) holder).get(field.pos());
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

  private long unitsPerMilli(Schema schema) {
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

  private StreamsException notOurs() {
    return new StreamsException(
        "EventTimeExtractor needs values deserialized to Avro records whose field "
            + SafeText.quote(String.join(".", path))
            + " is a Timestamp or has a timestamp logical type");
  }
}
