package io.tsnorm.input.json;

import static io.tsnorm.input.json.JsonTokens.at;
import static io.tsnorm.input.json.JsonTokens.fault;
import static io.tsnorm.input.json.JsonTokens.isFault;
import static io.tsnorm.input.json.JsonTokens.space;

import io.tsnorm.extract.Limits;
import io.tsnorm.extract.Matches;
import io.tsnorm.extract.PathNode;
import io.tsnorm.extract.Place;
import io.tsnorm.extract.Value;
import io.tsnorm.text.Utf8;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * Checks a whole document in one pass. On the way it fills the matches and, if it has one, a tree.
 * JsonScannerTest and JsonScannerFuzzer hold it equal to Jackson. Not shared.
 */
final class JsonScanner {
  private final Matches matches;
  private final @Nullable JsonTree tree;
  private @Nullable EmbeddedJson embedded;
  private @Nullable Place string;
  private int openDepth = Integer.MAX_VALUE;

  JsonScanner(Matches matches, @Nullable JsonTree tree) {
    this.matches = matches;
    this.tree = tree;
  }

  /** Makes it pass over the objects and arrays below so many levels, without checking them. */
  JsonScanner openingOnly(int levels) {
    openDepth = levels;
    return this;
  }

  /**
   * Reads the first value of valid UTF-8. Returns the index after it and any white space, or a
   * fault of {@link JsonTokens}.
   */
  int scan(byte[] json, int from, @Nullable PathNode root) {
    if (tree != null) {
      tree.reset(json);
    }
    return space(json, value(json, space(json, from), root, 0));
  }

  /** As {@link #scan}, for an object or array in a string, whose node and place these are. */
  int container(byte[] json, int start, @Nullable PathNode node, @Nullable Place place, int depth) {
    string = place;
    return space(
        json,
        json[start] == '{'
            ? object(json, start, node == null || !node.wantsNames() ? null : node, depth + 1)
            : array(json, start, node == null || !node.wantsMembers() ? null : node, depth + 1));
  }

  private int value(byte[] json, int start, @Nullable PathNode node, int depth) {
    int first = at(json, start);
    int token = tree == null ? 0 : tree.open(start);
    boolean escaped = false;
    int end;
    if (first == '"') {
      int stop = Utf8.nextQuoteOrEscape(json, start + 1);
      escaped = at(json, stop) != '"';
      end = escaped ? JsonTokens.restOfString(json, stop) : stop + 1;
    } else if (depth >= openDepth && (first == '{' || first == '[')) {
      end = Brackets.endOf(json, start);
    } else if (first == '{') {
      end = object(json, start, node == null || !node.wantsNames() ? null : node, depth + 1);
    } else if (first == '[') {
      end = array(json, start, node == null || !node.wantsMembers() ? null : node, depth + 1);
    } else {
      end = JsonTokens.scalar(json, start);
    }
    if (tree != null) {
      tree.close(token, end, escaped);
    }
    if (node != null && !isFault(end)) {
      arrive(node, json, start, end, escaped, depth);
    }
    return end;
  }

  private void arrive(PathNode node, byte[] json, int start, int end, boolean escaped, int depth) {
    Place place = matches.place(json, start, end, string);
    if (node.isEnd()) {
      matches.found(node, valueOf(json, start, end, escaped).at(place));
    }
    if (json[start] == '"' && node.goesOn() && EmbeddedJson.mayBeIn(json, start)) {
      embedded = embedded == null ? new EmbeddedJson(matches) : embedded;
      byte[] text = JsonTokens.unescape(json, start + 1, end - 1).getBytes(StandardCharsets.UTF_8);
      embedded.walk(text, 0, text.length, node, place, depth);
    }
  }

  private static Value valueOf(byte[] json, int start, int end, boolean escaped) {
    if (escaped) {
      return Value.text(JsonTokens.unescape(json, start + 1, end - 1));
    }
    return switch (json[start]) {
      case '"' -> Value.text(json, start + 1, end - start - 2);
      case 'n' -> Value.NULL;
      case '{', '[', 't', 'f' -> Value.text(json, start, end - start);
      default -> Value.number(json, start, end - start);
    };
  }

  private int object(byte[] json, int start, @Nullable PathNode node, int depth) {
    if (depth > Limits.DEPTH) {
      return JsonTokens.TOO_DEEP;
    }
    int i = space(json, start + 1);
    if (at(json, i) == '}') {
      return i + 1;
    }
    int object = node == null ? 0 : matches.nextObject();
    while (at(json, i) == '"') {
      int stop = Utf8.nextQuoteOrEscape(json, i + 1);
      boolean escaped = at(json, stop) != '"';
      int keyEnd = escaped ? JsonTokens.restOfString(json, stop) : stop + 1;
      int colon = space(json, keyEnd);
      if (at(json, colon) != ':') {
        return fault(json, colon);
      }
      if (tree != null) {
        tree.addKey(i, keyEnd, escaped);
      }
      PathNode child = null;
      if (node != null) {
        child =
            escaped
                ? node.visit(JsonTokens.unescape(json, i + 1, keyEnd - 1))
                : node.visit(json, i + 1, stop);
      }
      i = space(json, colon + 1);
      if (child != null && child.standsAgainIn(object)) {
        matches.enterRepeat(child);
        i = space(json, value(json, i, child, depth));
        matches.leaveRepeat(child);
      } else {
        i = space(json, value(json, i, child, depth));
      }
      if (at(json, i) != ',') {
        return at(json, i) == '}' ? i + 1 : fault(json, i);
      }
      i = space(json, i + 1);
    }
    return fault(json, i);
  }

  private int array(byte[] json, int start, @Nullable PathNode node, int depth) {
    if (depth > Limits.DEPTH) {
      return JsonTokens.TOO_DEEP;
    }
    if (node != null) {
      matches.enterArray(node);
    }
    int i = space(json, start + 1);
    if (at(json, i) == ']') {
      return i + 1;
    }
    for (int index = 0; ; index++) {
      i =
          space(
              json, value(json, i, node == null ? null : matches.enterMember(node, index), depth));
      if (at(json, i) != ',') {
        return at(json, i) == ']' ? i + 1 : fault(json, i);
      }
      i = space(json, i + 1);
    }
  }
}
