package io.tsnorm.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.tsnorm.avro.NormalizedEvent;
import io.tsnorm.avro.PackedTimestamp;
import io.tsnorm.avro.Timestamp;
import io.tsnorm.time.Packed;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.kafka.streams.processor.api.FixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorContext;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/**
 * The same output the usual way: a Jackson tree, java.time and a GenericRecord, all reused well.
 */
final class UsualProcessor implements FixedKeyProcessor<byte[], byte[], byte[]> {
  private static final byte[] PREFIX = {0, 0, 0, 0, 1};

  private final ObjectMapper json = new ObjectMapper();
  private final GenericDatumWriter<GenericRecord> writer =
      new GenericDatumWriter<>(NormalizedEvent.getClassSchema());
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private BinaryEncoder encoder;
  private FixedKeyProcessorContext<byte[], byte[]> context;

  @Override
  public void init(FixedKeyProcessorContext<byte[], byte[]> context) {
    this.context = context;
  }

  @Override
  public void process(FixedKeyRecord<byte[], byte[]> record) {
    try {
      RecordMetadata from = context.recordMetadata().orElseThrow();
      GenericRecord event = new GenericData.Record(NormalizedEvent.getClassSchema());
      event.put("time", time(json.readTree(record.value()).get("ts").asText()));
      event.put("other_times", Map.of());
      event.put("payload", new String(record.value(), StandardCharsets.UTF_8));
      event.put("source_topic", from.topic());
      event.put("source_partition", from.partition());
      event.put("source_offset", from.offset());
      out.reset();
      out.write(PREFIX);
      encoder = EncoderFactory.get().binaryEncoder(out, encoder);
      writer.write(event, encoder);
      encoder.flush();
      context.forward(record.withValue(out.toByteArray()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static GenericRecord time(String text) {
    OffsetDateTime parsed = OffsetDateTime.parse(text);
    long second = parsed.toEpochSecond();
    int offset = parsed.getOffset().getTotalSeconds();
    byte[] packed =
        ByteBuffer.allocate(8).putLong(Packed.pack(second, parsed.getNano(), offset)).array();
    GenericRecord time = new GenericData.Record(Timestamp.getClassSchema());
    time.put("utc", second * 1_000_000 + parsed.getNano() / 1000);
    time.put("nano_of_micro", parsed.getNano() % 1000);
    time.put("offset_seconds", offset);
    time.put("packed", new GenericData.Fixed(PackedTimestamp.getClassSchema(), packed));
    time.put("encoding", "rfc3339");
    time.put("flags", List.of());
    time.put("original", text);
    return time;
  }
}
