package io.tsnorm.output.envelope;

import io.tsnorm.avro.NormalizedEvent;
import io.tsnorm.extract.Stamp;
import io.tsnorm.output.Event;
import io.tsnorm.output.Framing;
import io.tsnorm.output.Output;
import io.tsnorm.output.OutputShape;
import io.tsnorm.output.avro.AvroBuffer;
import io.tsnorm.output.avro.TimestampRecord;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.avro.Schema;

/**
 * Writes {@code NormalizedEvent} records, each into one array of the exact size. EnvelopeTest holds
 * the bytes equal to those of Avro's own writer.
 */
public final class Envelope implements OutputShape {
  public static final Schema SCHEMA = NormalizedEvent.getClassSchema();

  // One byte for the branch of each of the two payload fields.
  private static final int BRANCHES = 2;

  @Override
  public Schema fixedSchema() {
    return SCHEMA;
  }

  @Override
  public Writer newWriter(Framing framing) {
    return new Writer() {
      private String topic = "";
      private byte[] topicInUtf8 = new byte[0];

      @Override
      public Output write(Event event) {
        if (!topic.equals(event.record().topic())) {
          topic = event.record().topic();
          topicInUtf8 = topic.getBytes(StandardCharsets.UTF_8);
        }
        return framing.frame(SCHEMA, encode(event, topicInUtf8), event.headers());
      }
    };
  }

  /** Returns the record behind a prefix that names schema 0. */
  static byte[] encode(Event event, byte[] topic) {
    Stamp time = event.times().main();
    List<Stamp> others = event.times().others();
    byte[] payload = event.payload().bytes();
    boolean isText = event.payload().isText();
    int partition = event.record().partition();
    long offset = event.record().offset();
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
