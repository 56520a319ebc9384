package io.tsnorm.output;

import io.tsnorm.avro.NormalizedEvent;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.avro.Schema;

/**
 * Writes the {@code NormalizedEvent} records of one input topic, each into one array of the exact
 * size. EnvelopeTest holds the bytes equal to those of Avro's own writer.
 */
public final class Envelope {
  public static final Schema SCHEMA = NormalizedEvent.getClassSchema();

  // One byte for the branch of each of the two payload fields.
  private static final int BRANCHES = 2;

  private final byte[] topic;

  public Envelope(String topic) {
    this.topic = topic.getBytes(StandardCharsets.UTF_8);
  }

  /**
   * Returns the record behind a prefix that names schema 0.
   *
   * @param isText whether the payload is valid UTF-8, which makes it a string
   */
  public byte[] encode(
      Stamp time, List<Stamp> others, byte[] payload, boolean isText, int partition, long offset) {
    AvroBuffer out =
        new AvroBuffer(
            TimestampRecord.sizeOf(time)
                + TimestampRecord.sizeOfMap(others)
                + BRANCHES
                + AvroBuffer.sizeOfBytes(payload.length)
                + AvroBuffer.sizeOfBytes(topic.length)
                + AvroBuffer.sizeOfLong(partition)
                + AvroBuffer.sizeOfLong(offset));
    TimestampRecord.write(time, out);
    TimestampRecord.writeMap(others, out);
    if (!isText) {
      out.writeLong(0);
    }
    out.writeLong(1);
    out.writeBytes(payload);
    if (isText) {
      out.writeLong(0);
    }
    out.writeBytes(topic);
    out.writeLong(partition);
    out.writeLong(offset);
    return out.finish();
  }
}
