package io.tsnorm.input.protobuf;

import com.google.protobuf.Descriptors.FieldDescriptor;
import io.tsnorm.input.Payload;
import io.tsnorm.input.protobuf.ProtobufCursor.Item;
import io.tsnorm.path.PathList;
import io.tsnorm.registry.WireFormat;
import io.tsnorm.type.Type;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * A Protobuf record.
 *
 * @param headers null if the value is unframed, and no header has a say in it
 */
record ProtobufPayload(MessageView message, @Nullable Headers headers) implements Payload {
  @Override
  public byte[] bytes() {
    return headers == null ? message.bytes : WireFormat.selfContained(message.bytes, headers);
  }

  @Override
  public boolean isText() {
    return false;
  }

  @Override
  public Map<String, Type> schemas() {
    return Map.of("", ProtobufTypes.of(message.type));
  }

  /** Goes by the data, as only that has a map's keys and ends a type that contains itself. */
  @Override
  public void listPaths(PathList paths) {
    listFields("", message, 0, paths);
  }

  private static void listFields(String path, MessageView message, int depth, PathList paths) {
    for (FieldDescriptor field : message.type.getFields()) {
      String below = PathList.below(path, field.getName());
      List<Item> written = message.written(field);
      if (field.isMapField()) {
        FieldDescriptor value = MessageView.valueOf(field);
        message
            .entries(field)
            .forEach(
                (key, parts) ->
                    list(PathList.below(below, key), message, value, parts, depth, paths));
      } else if (field.isRepeated()) {
        if (!written.isEmpty() && paths.add(below)) {
          written.forEach(item -> list(below + "[*]", message, field, List.of(item), depth, paths));
        }
      } else if (message.has(field)) {
        list(below, message, field, written, depth, paths);
      }
    }
  }

  private static void list(
      String path,
      MessageView owner,
      FieldDescriptor field,
      List<Item> parts,
      int depth,
      PathList paths) {
    if (paths.add(path)
        && depth < PathList.MAX_DEPTH
        && MessageView.isMessage(field)
        && !TimeValues.isOneValue(field.getMessageType())) {
      listFields(path, owner.message(field, parts), depth + 1, paths);
    }
  }
}
