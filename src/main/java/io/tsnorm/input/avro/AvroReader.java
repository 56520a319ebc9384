package io.tsnorm.input.avro;

import io.tsnorm.config.FormatOptions.AvroOptions;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.extract.InputException;
import io.tsnorm.extract.Match;
import io.tsnorm.input.InputRecord;
import io.tsnorm.input.Payload;
import io.tsnorm.input.ReadContext;
import io.tsnorm.input.RecordReader;
import io.tsnorm.registry.RegistryException;
import io.tsnorm.registry.WireFormat;
import io.tsnorm.type.Type;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Finds a record's schema and data, and walks them. */
final class AvroReader implements RecordReader {
  private record Typed(Schema schema, Type type) implements Match.Declaration {}

  private final SourceConfig source;
  private final ReadContext context;

  private @Nullable UserDeserializer deserializer;
  private @Nullable Typed last;

  AvroReader(SourceConfig source, ReadContext context) {
    this.source = source;
    this.context = context;
  }

  @Override
  public void start() {
    if (deserializer == null
        && AvroOptions.of(source).deserializer() != null
        && context.usersSettings() != null) {
      deserializer = new UserDeserializer(source, context.usersSettings());
    }
  }

  @Override
  public Payload read(InputRecord record, byte[] value, Match top) {
    start();
    AvroData data =
        deserializer == null ? unframe(record, value) : deserializer.read(record, value);
    top.declare(typed(data.schema()));
    return new AvroPayload(data, value, record.headers(), AvroWalker.read(data, top));
  }

  @SuppressWarnings("ReferenceEquality") // Only a short cut.
  private Typed typed(Schema schema) {
    if (last == null || last.schema() != schema) {
      last = new Typed(schema, AvroTypes.of(schema));
    }
    return last;
  }

  AvroData unframe(InputRecord record, byte[] value) {
    WireFormat.Frame frame = WireFormat.frameOf(value, record.headers());
    if (frame == null) {
      throw InputException.malformed(whyUnframed(record, value));
    }
    try {
      Schema schema = context.schemas().apply(frame.id(), record.topic());
      return new AvroData(schema, value, frame.payloadOffset());
    } catch (RegistryException e) {
      e.throwUnlessRecordsFault();
      throw new InputException(ErrorCode.UNKNOWN_SCHEMA, String.valueOf(e.getMessage()));
    }
  }

  private String whyUnframed(InputRecord record, byte[] value) {
    if (WireFormat.idHeader(record.headers()) != null) {
      return "the header " + WireFormat.VALUE_SCHEMA_ID_HEADER + " holds no schema id";
    }
    return "the value does not start with a schema id, as Avro in Confluent's framing does"
        + (value.length > 0 && value[0] == '{'
            ? "; if it is JSON, set " + source.keyPrefix() + "input.format=json"
            : "");
  }

  @Override
  public void close() {
    if (deserializer != null) {
      deserializer.close();
    }
  }
}
