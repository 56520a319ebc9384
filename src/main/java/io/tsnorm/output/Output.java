package io.tsnorm.output;

import io.tsnorm.input.avro.GenericAvro;
import io.tsnorm.registry.WireFormat;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * A value to send, and its headers.
 *
 * @param schema that of the value, if it is Avro
 */
@SuppressWarnings("ArrayRecordComponent") // Handed on as it is, and never compared.
public record Output(byte[] value, Headers headers, @Nullable Schema schema) {
  /** Decodes Avro that was framed for no registry, and so is still in the shape's own schema. */
  public Object decoded() {
    Schema ours = Objects.requireNonNull(schema);
    return GenericAvro.decode(ours, ours, value, WireFormat.PREFIX_LENGTH);
  }
}
