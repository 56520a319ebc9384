package io.tsnorm.input.avro;

import io.tsnorm.input.Payload;
import io.tsnorm.path.PathList;
import io.tsnorm.registry.WireFormat;
import io.tsnorm.type.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.Headers;

/**
 * An Avro record: its data, and the value and headers that it came in.
 *
 * @param sizedBlocks those on the way of the paths
 */
@SuppressWarnings("ArrayRecordComponent") // The record's own array, never compared.
public record AvroPayload(
    AvroData data, byte[] value, Headers headers, List<AvroBlocks.SizedHead> sizedBlocks)
    implements Payload {
  @Override
  public byte[] bytes() {
    return WireFormat.selfContained(value, headers);
  }

  @Override
  public boolean isText() {
    return false;
  }

  @Override
  public Map<String, Type> schemas() {
    return Map.of("", AvroTypes.of(data.schema()));
  }

  @Override
  public void listPaths(PathList paths) {
    list("", data.schema(), new ArrayList<>(), paths);
  }

  private static void list(String path, Schema schema, List<Schema> enclosing, PathList paths) {
    if (!paths.add(path) || enclosing.contains(schema) || enclosing.size() > PathList.MAX_DEPTH) {
      return;
    }
    enclosing.add(schema);
    switch (schema.getType()) {
      case RECORD ->
          schema
              .getFields()
              .forEach(f -> list(PathList.below(path, f.name()), f.schema(), enclosing, paths));
      case UNION -> schema.getTypes().forEach(branch -> list(path, branch, enclosing, paths));
      case ARRAY -> list(path + "[*]", schema.getElementType(), enclosing, paths);
      default -> {}
    }
    enclosing.remove(enclosing.size() - 1);
  }
}
