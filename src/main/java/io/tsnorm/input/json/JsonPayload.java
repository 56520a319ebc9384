package io.tsnorm.input.json;

import io.tsnorm.input.Payload;
import io.tsnorm.path.PathList;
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
    JsonTree whole = tree == null ? new JsonTree() : tree;
    if (tree == null) {
      whole.read(bytes);
    }
    if (whole.isWhole()) {
      list(whole, JsonTree.ROOT, "", 0, paths);
    }
  }

  private static void list(JsonTree tree, int value, String path, int depth, PathList paths) {
    if (!paths.add(path) || depth == PathList.MAX_DEPTH) {
      return;
    }
    if (tree.kind(value) == JsonTree.Kind.STRING) {
      JsonTree inner = EmbeddedJson.treeOf(tree, value);
      if (inner != null && inner.isWhole()) {
        list(inner, JsonTree.ROOT, path, depth, paths);
      }
      return;
    }
    boolean isObject = tree.kind(value) == JsonTree.Kind.OBJECT;
    int index = 0;
    for (int at = value + 1; at < tree.after(value); at = tree.after(at), index++) {
      if (isObject) {
        String key = tree.text(at++);
        if (key.length() <= MAX_NAME_LENGTH) {
          list(tree, at, PathList.below(path, key), depth + 1, paths);
        }
      } else if (index < MAX_MEMBERS_LISTED) {
        // A record that is an array is a row, whose members are its columns.
        list(tree, at, path + (depth == 0 ? "[" + index + "]" : "[*]"), depth + 1, paths);
      }
    }
  }
}
