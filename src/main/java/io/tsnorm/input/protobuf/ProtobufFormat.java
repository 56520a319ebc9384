package io.tsnorm.input.protobuf;

import io.tsnorm.config.FormatOptions.ProtobufOptions;
import io.tsnorm.config.Problems;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.input.InputFormat;
import io.tsnorm.input.ReadContext;
import io.tsnorm.input.RecordReader;
import io.tsnorm.registry.SchemaId;
import io.tsnorm.registry.WireFormat;
import java.util.Map;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Protobuf whose schema is named by a prefix or a header, or comes from a descriptor set. */
public final class ProtobufFormat implements InputFormat {
  // A class of each optional library, which a project that embeds the topology has to add.
  private static final Map<String, String> LIBRARIES =
      Map.of(
          "com.google.protobuf.Descriptors", "com.google.protobuf:protobuf-java",
          "com.google.type.DateTimeProto", "com.google.api.grpc:proto-google-common-protos",
          "com.squareup.wire.schema.Location", "com.squareup.wire:wire-schema-jvm");

  @Override
  public RecordReader newReader(SourceConfig source, ReadContext context) {
    return new ProtobufReader(source, context);
  }

  @Override
  public void check(SourceConfig source, Problems problems) {
    String key = source.keyPrefix() + "input.format";
    LIBRARIES.forEach(
        (type, library) -> {
          try {
            Class.forName(type, false, ProtobufFormat.class.getClassLoader());
          } catch (ClassNotFoundException e) {
            problems.add(key, "protobuf needs " + library + " on the class path");
          }
        });
    if (!problems.mentions(key)) {
      DescriptorSet.messageOf(source, problems);
    }
  }

  @Override
  public boolean needsRegistry(SourceConfig source) {
    return ProtobufOptions.of(source).descriptor() == null;
  }

  @Override
  public @Nullable SchemaId schemaOf(byte[] value, Headers headers) {
    WireFormat.Frame frame = WireFormat.prefixOf(value, headers);
    return frame == null ? null : frame.id();
  }
}
