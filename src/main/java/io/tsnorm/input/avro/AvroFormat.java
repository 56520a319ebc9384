package io.tsnorm.input.avro;

import io.tsnorm.config.FormatOptions.AvroOptions;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.input.InputFormat;
import io.tsnorm.input.ReadContext;
import io.tsnorm.input.RecordReader;
import io.tsnorm.input.Splitter;
import io.tsnorm.registry.SchemaId;
import io.tsnorm.registry.WireFormat;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Avro whose schema is named by a prefix or a header, or that a user's deserializer reads. */
public final class AvroFormat implements InputFormat {
  @Override
  public RecordReader newReader(SourceConfig source, ReadContext context) {
    return new AvroReader(source, context);
  }

  @Override
  public Splitter newSplitter(SourceConfig source, ReadContext context) {
    return new AvroSplitter(source, context);
  }

  @Override
  public boolean needsRegistry(SourceConfig source) {
    return AvroOptions.of(source).deserializer() == null;
  }

  @Override
  public @Nullable SchemaId schemaOf(byte[] value, Headers headers) {
    WireFormat.Frame frame = WireFormat.frameOf(value, headers);
    return frame == null ? null : frame.id();
  }
}
