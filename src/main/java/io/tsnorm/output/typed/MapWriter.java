package io.tsnorm.output.typed;

import io.tsnorm.json.JsonTree;
import io.tsnorm.path.PathState;
import io.tsnorm.text.SafeText;
import io.tsnorm.type.OutputException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.avro.Schema;

/** Writes a JSON object as an Avro map. */
final class MapWriter extends ValueWriter {
  private final ValueWriter values;

  MapWriter(Schema type, ValueWriter values) {
    super(type);
    this.values = values;
  }

  @Override
  boolean takes(JsonTree.Kind container) {
    return container == JsonTree.Kind.OBJECT;
  }

  @Override
  int keysKept(int object, Filling filling) {
    return membersOf(object, filling).size();
  }

  @Override
  void write(int object, PathState paths, Filling filling) {
    if (filling.tree.kind(object) != JsonTree.Kind.OBJECT) {
      throw misfit(object, filling);
    }
    Map<String, Integer> members = membersOf(object, filling);
    if (!members.isEmpty()) {
      filling.out.writeLong(members.size());
    }
    for (Map.Entry<String, Integer> entry : members.entrySet()) {
      String key = entry.getKey();
      try {
        if (!ScalarWriter.isUnicode(key)) {
          throw OutputException.mismatch(key, "has half a character in its key");
        }
        filling.out.writeString(key);
        values.write(entry.getValue(), filling.enter(entry.getValue(), paths), filling);
      } catch (OutputException e) {
        throw e.under("." + SafeText.escape(key, 80));
      }
    }
    filling.out.writeLong(0);
  }

  private static Map<String, Integer> membersOf(int object, Filling filling) {
    JsonTree tree = filling.tree;
    filling.spend(tree.length(object) / 8);
    Map<String, Integer> members = new LinkedHashMap<>(4);
    for (int key = object + 1; key < tree.after(object); key = tree.after(key + 1)) {
      members.merge(tree.text(key), key + 1, filling::merge);
    }
    return members;
  }
}
