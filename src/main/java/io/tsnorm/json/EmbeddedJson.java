package io.tsnorm.json;

import io.tsnorm.extract.Match;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Takes a path on into a string that holds a JSON object or array, in whatever format it stands.
 */
public final class EmbeddedJson {
  private EmbeddedJson() {}

  /** Walks a string's content, which is valid UTF-8. Unless all of it is JSON, it is only text. */
  public static void walk(byte[] utf8, int from, int to, Match string, int depth) {
    int start = JsonTokens.space(utf8, from);
    if (start >= to || (utf8[start] != '{' && utf8[start] != '[')) {
      return;
    }
    Match content = string.enterString(to - from);
    byte[] json = Arrays.copyOfRange(utf8, from, to);
    JsonScanner scanner = new JsonScanner(null);
    if (scanner.container(json, start - from, null, depth) == json.length) {
      scanner.container(json, start - from, content, depth);
    }
  }

  /** Whether a string token can hold an object or array, told without unescaping it. */
  static boolean mayBeIn(byte[] json, int start) {
    int first = JsonTokens.at(json, JsonTokens.space(json, start + 1));
    return first == '{' || first == '[' || first == '\\';
  }

  /** Returns the tree of the JSON that a string holds, or null if it holds none. */
  public static @Nullable JsonTree treeOf(JsonTree outer, int string) {
    if (!mayBeIn(outer.bytes(), outer.start(string))) {
      return null;
    }
    byte[] json = outer.text(string).getBytes(StandardCharsets.UTF_8);
    int first = JsonTokens.at(json, JsonTokens.space(json, 0));
    JsonTree tree = new JsonTree();
    return (first == '{' || first == '[') && tree.read(json) == json.length ? tree : null;
  }
}
