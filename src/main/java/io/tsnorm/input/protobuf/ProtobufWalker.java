package io.tsnorm.input.protobuf;

import com.google.protobuf.Descriptors.FieldDescriptor;
import io.tsnorm.extract.Matches;
import io.tsnorm.extract.PathNode;
import io.tsnorm.input.json.EmbeddedJson;
import io.tsnorm.input.protobuf.ProtobufCursor.Item;
import io.tsnorm.text.Utf8;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Follows the paths into a sound message, and opens only the messages that they lead through. */
final class ProtobufWalker {
  private final Matches matches;
  private final EmbeddedJson embedded;

  ProtobufWalker(Matches matches) {
    this.matches = matches;
    embedded = new EmbeddedJson(matches);
  }

  void walk(MessageView message) {
    walkFields(message, matches.root());
  }

  private void walkFields(MessageView message, PathNode node) {
    for (WireLayout.Field each : message.layout.fields) {
      FieldDescriptor field = each.descriptor;
      PathNode child = node.visit(each.name);
      if (child == null) {
        continue;
      }
      if (field.isRepeated()) {
        walkRepeated(message, field, child);
        continue;
      }
      List<Item> written = message.written(field);
      if (MessageView.isSet(field, written)) {
        walkValue(message, field, written, child);
      }
    }
  }

  private void walkRepeated(MessageView owner, FieldDescriptor field, PathNode node) {
    List<Item> members = owner.written(field);
    if (node.isEnd() && !members.isEmpty()) {
      matches.found(node, MessageJson.ofRepeated(owner, field));
    }
    if (!field.isMapField()) {
      matches.enterArray(node);
      for (int i = 0; i < members.size(); i++) {
        walkValue(owner, field, List.of(members.get(i)), matches.enterMember(node, i));
      }
    } else if (node.wantsNames()) {
      FieldDescriptor value = MessageView.valueOf(field);
      owner.entries(field).forEach((key, parts) -> walkValue(owner, value, parts, node.visit(key)));
    }
  }

  private void walkValue(
      MessageView owner, FieldDescriptor field, List<Item> parts, @Nullable PathNode node) {
    if (node == null || parts.isEmpty()) {
      return;
    }
    if (!MessageView.isMessage(field)) {
      Item item = parts.get(0);
      if (node.isEnd()) {
        matches.found(node, TimeValues.ofScalar(owner, field, item));
      }
      if (node.goesOn()
          && field.getType() == FieldDescriptor.Type.STRING
          && Utf8.firstInvalid(owner.bytes, item.from(), item.to()) < 0) {
        embedded.walk(owner.bytes, item.from(), item.to(), node, null, 0);
      }
      return;
    }
    MessageView message = owner.message(field, parts);
    if (node.isEnd()) {
      matches.found(node, TimeValues.ofMessage(message));
    }
    if (node.wantsNames()) {
      walkFields(message, node);
    }
  }
}
