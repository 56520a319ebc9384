package io.tsnorm.input.json;

import io.tsnorm.extract.Matches;
import io.tsnorm.extract.PathNode;
import io.tsnorm.extract.Place;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Takes a path on into a string that holds a JSON object or array, in whatever format it stands.
 */
public final class EmbeddedJson {
  private final Matches matches;
  private final JsonScanner scanner;

  public EmbeddedJson(Matches matches) {
    this.matches = matches;
    scanner = new JsonScanner(matches, null);
  }

  /** Walks valid UTF-8 from the string's node. Unless all of it is JSON, it is only a string. */
  public void walk(
      byte[] utf8, int from, int to, PathNode node, @Nullable Place string, int depth) {
    int start = JsonTokens.space(utf8, from);
    if (start >= to || (utf8[start] != '{' && utf8[start] != '[')) {
      return;
    }
    matches.countEmbedded(to - from);
    byte[] json = Arrays.copyOfRange(utf8, from, to);
    if (scanner.container(json, start - from, null, string, depth) == json.length) {
      scanner.container(json, start - from, node, string, depth);
    }
  }

  /** Whether a sound string token can hold an object or array, told without unescaping it. */
  static boolean mayBeIn(byte[] json, int start) {
    int first = json[JsonTokens.space(json, start + 1)];
    return first == '{' || first == '[' || first == '\\';
  }

  /** Returns the tree of the JSON that a string holds, or null if it holds none. */
  static @Nullable JsonTree treeOf(JsonTree outer, int string) {
    if (!mayBeIn(outer.bytes(), outer.start(string))) {
      return null;
    }
    byte[] json = outer.text(string).getBytes(StandardCharsets.UTF_8);
    int first = JsonTokens.at(json, JsonTokens.space(json, 0));
    JsonTree tree = new JsonTree();
    return (first == '{' || first == '[') && tree.read(json) == json.length ? tree : null;
  }
}
