package io.tsnorm.input.protobuf;

import com.google.protobuf.Descriptors.FieldDescriptor;
import io.tsnorm.extract.Match;
import io.tsnorm.input.protobuf.ProtobufCursor.Item;
import io.tsnorm.json.EmbeddedJson;
import io.tsnorm.text.Utf8;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Follows the paths into a sound message, and opens only the messages that they lead through. */
final class ProtobufWalker {
  private ProtobufWalker() {}

  /** Takes a match whose type is the message's. */
  static void walk(MessageView message, Match match) {
    match.enterObject(Match::fieldNames);
    for (WireLayout.Field each : message.layout.fields) {
      FieldDescriptor field = each.descriptor;
      Match child = match.key(each.name);
      if (child == null) {
        continue;
      }
      List<Item> written = message.written(field);
      if (field.isRepeated()) {
        walkRepeated(message, field, written, child);
      } else if (MessageView.isSet(field, written)) {
        walkValue(message, field, written, child);
      }
    }
  }

  private static void walkRepeated(
      MessageView owner, FieldDescriptor field, List<Item> members, Match match) {
    if (match.isEnd() && !members.isEmpty()) {
      match.found(MessageJson.ofRepeated(owner, field));
    }
    if (!field.isMapField()) {
      match.enterArray();
      for (int i = 0; i < members.size(); i++) {
        walkValue(owner, field, List.of(members.get(i)), match.member(i));
      }
    } else if (match.state().wantsKeys()) {
      FieldDescriptor value = MessageView.valueOf(field);
      Map<String, List<Item>> entries = owner.entries(field);
      match.enterObject(map -> List.copyOf(entries.keySet()));
      entries.forEach((key, parts) -> walkValue(owner, value, parts, match.key(key)));
    }
  }

  private static void walkValue(
      MessageView owner, FieldDescriptor field, List<Item> parts, @Nullable Match match) {
    if (match == null || parts.isEmpty()) {
      return;
    }
    if (!MessageView.isMessage(field)) {
      Item item = parts.get(0);
      if (match.isEnd()) {
        match.found(TimeValues.ofScalar(owner, field, item));
      }
      if (match.goesOn()
          && field.getType() == FieldDescriptor.Type.STRING
          && Utf8.firstInvalid(owner.bytes, item.from(), item.to()) < 0) {
        EmbeddedJson.walk(owner.bytes, item.from(), item.to(), match, 0);
      }
      return;
    }
    MessageView message = owner.message(field, parts);
    if (match.isEnd()) {
      match.found(TimeValues.ofMessage(message, Objects.requireNonNull(match.type()).time()));
    }
    if (match.state().wantsKeys()) {
      walk(message, match);
    }
  }
}
