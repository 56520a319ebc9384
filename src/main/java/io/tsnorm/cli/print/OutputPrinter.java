package io.tsnorm.cli.print;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.tsnorm.config.PipelineConfig;
import io.tsnorm.config.Problems;
import io.tsnorm.encoding.Reading;
import io.tsnorm.extract.FlagNames;
import io.tsnorm.output.OutputShape;
import io.tsnorm.output.envelope.Envelope;
import io.tsnorm.registry.RegistryClient;
import io.tsnorm.registry.RegistryConfig;
import io.tsnorm.registry.RegistryException;
import io.tsnorm.registry.WireFormat;
import io.tsnorm.text.SafeText;
import io.tsnorm.text.Utf8;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Shows output records, decoded as any consumer would: with the schema that the registry has. */
public final class OutputPrinter implements AutoCloseable {
  /** A value of Avro, which under inline output need not be a record. */
  private record Decoded(Schema schema, Object value) {
    @Nullable GenericRecord envelope() {
      return schema.getFullName().equals(Envelope.SCHEMA.getFullName())
          ? (GenericRecord) value
          : null;
    }
  }

  private final PipelineConfig config;
  private final boolean isTerminal;
  private final boolean isInline;
  private final @Nullable RegistryClient registry;

  public OutputPrinter(PipelineConfig config, Screen out) {
    this.config = config;
    isTerminal = out.isTerminal();
    isInline = config.shape() == PipelineConfig.Shape.INLINE;
    // With a serializer of the user's own, the settings hold keys that our client does not honour.
    registry =
        OutputShape.of(config, new Problems()).needsRegistry()
            ? new RegistryClient(RegistryConfig.from(config.clientSettings(), new Problems()))
            : null;
  }

  public void row(String label, ConsumerRecord<byte[], byte[]> record, TimeTable table) {
    Decoded decoded = decode(record);
    GenericRecord envelope = decoded == null ? null : decoded.envelope();
    if (envelope != null) {
      table.time(label, TimeRow.of(RecordTimes.reading(envelope.get("time"))));
      otherTimes(envelope).forEach((name, time) -> table.time("  " + name, TimeRow.of(time)));
      return;
    }
    List<String> flags = isInline ? flagsOf(record) : List.of();
    RecordTimes times =
        decoded == null ? null : new RecordTimes(config, decoded.schema(), decoded.value(), flags);
    if (decoded != null && times != null && !times.all().isEmpty()) {
      rows(label, times, flags, table);
      if (!isTerminal) {
        // Scripts search a record's other fields too.
        table.note(label, AvroJson.of(decoded.schema(), decoded.value()));
      }
      return;
    }
    String text = decoded == null ? textOf(record) : AvroJson.of(decoded.schema(), decoded.value());
    if (text == null) {
      table.note(label, record.value() == null ? "tombstone" : unreadable());
    } else if (isInline) {
      table.record(label, text);
      flagsRow(flags, table);
    } else {
      table.note(label, text);
    }
  }

  private static void rows(String label, RecordTimes times, List<String> flags, TimeTable table) {
    List<RecordTimes.Found> others = new ArrayList<>(times.all());
    RecordTimes.Found main = times.main();
    if (main == null) {
      table.time(label, TimeRow.NONE);
    } else {
      others.remove(main);
      table.time(label, main.time());
    }
    others.forEach(other -> table.time("  " + other.path(), other.time()));
    List<String> unshown = new ArrayList<>(flags);
    times.all().forEach(found -> unshown.removeAll(found.time().flags()));
    flagsRow(unshown, table);
  }

  private static void flagsRow(List<String> flags, TimeTable table) {
    if (!flags.isEmpty()) {
      table.record("  flags", String.join(" ", flags));
    }
  }

  public String json(ConsumerRecord<byte[], byte[]> record) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    if (config.outputs().isPerInput()) {
      json.put("topic", record.topic());
    }
    json.put("partition", record.partition())
        .put("offset", record.offset())
        .put("timestamp", record.timestamp());
    LetterText.putBytes(json, "key", record.key());
    Decoded decoded = decode(record);
    GenericRecord envelope = decoded == null ? null : decoded.envelope();
    if (record.value() == null) {
      json.put("tombstone", true);
    } else if (envelope != null) {
      putEnvelope(envelope, json);
    } else if (decoded != null) {
      json.putRawValue("record", new RawValue(AvroJson.of(decoded.schema(), decoded.value())));
    } else if (textOf(record) != null) {
      json.put("output", textOf(record));
    } else {
      json.put("error", "MALFORMED_RECORD").put("message", unreadable());
    }
    if (isInline) {
      flagsOf(record).forEach(json.putArray("flags")::add);
    }
    return SafeText.escape(json.toString(), Integer.MAX_VALUE);
  }

  private String unreadable() {
    return registry == null ? "not text" : "not Avro with a schema that the registry has";
  }

  /** Returns inline JSON, or null for any other value. */
  private @Nullable String textOf(ConsumerRecord<byte[], byte[]> record) {
    byte[] value = record.value();
    return isInline && value != null && Utf8.isPrintable(value, 0, value.length)
        ? new String(value, StandardCharsets.UTF_8)
        : null;
  }

  private static List<String> flagsOf(ConsumerRecord<byte[], byte[]> record) {
    Header header = record.headers().lastHeader(FlagNames.HEADER);
    return header == null || header.value() == null
        ? List.of()
        : List.of(new String(header.value(), StandardCharsets.UTF_8).split(",", -1));
  }

  private static void putEnvelope(GenericRecord event, ObjectNode json) {
    json.putRawValue(
        "time", new RawValue(ReadingJson.reading(RecordTimes.reading(event.get("time")))));
    ObjectNode others = json.putObject("other_times");
    otherTimes(event)
        .forEach((name, time) -> others.putRawValue(name, new RawValue(ReadingJson.reading(time))));
    json.put("payload", Objects.toString(event.get("payload"), null));
    if (event.get("payload_bytes") instanceof ByteBuffer buffer) {
      byte[] bytes = new byte[buffer.remaining()];
      buffer.get(bytes);
      json.put("payload_base64", bytes);
    }
    json.put("source_topic", event.get("source_topic").toString())
        .put("source_partition", (Integer) event.get("source_partition"))
        .put("source_offset", (Long) event.get("source_offset"));
  }

  /** Returns null for a tombstone, and for what somebody else wrote to the topic. */
  private @Nullable Decoded decode(ConsumerRecord<byte[], byte[]> record) {
    byte[] bytes = record.value();
    WireFormat.Frame frame = bytes == null ? null : WireFormat.frameOf(bytes, record.headers());
    if (frame == null || registry == null) {
      return null;
    }
    try {
      Schema schema = registry.schema(frame.id(), record.topic());
      int start = frame.payloadOffset();
      Object value =
          new GenericDatumReader<>(schema)
              .read(
                  null,
                  DecoderFactory.get().binaryDecoder(bytes, start, bytes.length - start, null));
      return value == null ? null : new Decoded(schema, value);
    } catch (RegistryException e) {
      e.throwIfOutage();
      return null;
    } catch (IOException | AvroRuntimeException | IndexOutOfBoundsException e) {
      return null;
    }
  }

  private static Map<String, Reading> otherTimes(GenericRecord event) {
    Map<String, Reading> times = new TreeMap<>();
    ((Map<?, ?>) event.get("other_times"))
        .forEach((name, time) -> times.put(name.toString(), RecordTimes.reading(time)));
    return times;
  }

  @Override
  public void close() {
    if (registry != null) {
      registry.close();
    }
  }
}
