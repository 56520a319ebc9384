package io.tsnorm.input.json;

import io.tsnorm.input.Payload;
import io.tsnorm.json.ConnectSchema;
import io.tsnorm.json.EmbeddedJson;
import io.tsnorm.json.JsonTree;
import io.tsnorm.path.PathList;
import io.tsnorm.type.Type;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A sound JSON document.
 *
 * @param tree null unless the reader keeps whole records
 */
@SuppressWarnings("ArrayRecordComponent") // Mostly the record's own array, never compared.
public record JsonPayload(byte[] bytes, @Nullable JsonTree tree) implements Payload {
  private static final int MAX_MEMBERS_LISTED = 20;
  private static final int MAX_NAME_LENGTH = 200;

  @Override
  public boolean isText() {
    return true;
  }

  @Override
  public void listPaths(PathList paths) {
    new Listing(paths, new HashMap<>()).list(whole(), JsonTree.ROOT, "", 0);
  }

  @Override
  public Map<String, Type> schemas() {
    Map<String, Type> schemas = new LinkedHashMap<>();
    new Listing(new PathList(), schemas).list(whole(), JsonTree.ROOT, "", 0);
    return schemas;
  }

  private JsonTree whole() {
    JsonTree whole = tree == null ? new JsonTree() : tree;
    if (tree == null) {
      whole.read(bytes);
    }
    return whole;
  }

  /** Keeps the data's paths apart from Connect's schemas, whose defaults are no data. */
  private record Listing(PathList paths, Map<String, Type> schemas) {
    void list(JsonTree tree, int value, String path, int depth) {
      if (!tree.isWhole() || !paths.add(path) || depth == PathList.MAX_DEPTH) {
        return;
      }
      if (tree.kind(value) == JsonTree.Kind.STRING) {
        JsonTree inner = EmbeddedJson.treeOf(tree, value);
        if (inner != null) {
          list(inner, JsonTree.ROOT, path, depth);
        }
        return;
      }
      boolean isObject = tree.kind(value) == JsonTree.Kind.OBJECT;
      boolean isEnvelope = noteSchema(tree, value, path);
      int index = 0;
      for (int at = value + 1; at < tree.after(value); at = tree.after(at), index++) {
        if (isObject) {
          String key = tree.text(at++);
          if (key.length() <= MAX_NAME_LENGTH && !(isEnvelope && key.equals("schema"))) {
            list(tree, at, PathList.below(path, key), depth + 1);
          }
        } else if (index < MAX_MEMBERS_LISTED) {
          // A record that is an array is a row, whose members are its columns.
          list(tree, at, path + (depth == 0 ? "[" + index + "]" : "[*]"), depth + 1);
        }
      }
    }

    /** Returns whether the value is Connect's envelope. */
    private boolean noteSchema(JsonTree tree, int value, String path) {
      int schema = tree.member(value, "schema");
      if (schema < 0
          || tree.kind(schema) != JsonTree.Kind.OBJECT
          || tree.member(value, "payload") < 0) {
        return false;
      }
      var envelope = ConnectSchema.at(tree.bytes(), tree.start(schema), tree.end(schema));
      if (envelope.isMarked()) {
        schemas.put(PathList.below(path, "payload"), envelope.type());
      }
      return envelope.isMarked();
    }
  }
}
