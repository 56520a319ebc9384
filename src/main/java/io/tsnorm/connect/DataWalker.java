package io.tsnorm.connect;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.extract.Edit;
import io.tsnorm.extract.InputException;
import io.tsnorm.extract.Limits;
import io.tsnorm.extract.Match;
import io.tsnorm.json.EmbeddedJson;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Struct;
import org.jspecify.annotations.Nullable;

/** Follows the paths through one record's {@code Struct}s, maps and lists. */
final class DataWalker {
  private static final byte[] NO_TEXT = new byte[0];

  /** A value that paths lead to or through, and what is to become of it. */
  static final class Node {
    final Match match;
    final @Nullable Object data;

    /** Its place among the fields, entries or members of the value around it. */
    final int position;

    @Nullable Node firstChild;
    @Nullable Node next;
    private @Nullable Node lastChild;
    @Nullable Edit edit;
    @Nullable String newText;

    Node(Match match, @Nullable Object data, int position) {
      this.match = match;
      this.data = data;
      this.position = position;
    }

    private void add(Node child) {
      if (lastChild == null) {
        firstChild = child;
      } else {
        lastChild.next = child;
      }
      lastChild = child;
    }
  }

  /** The values where paths end and the strings that they go into, each after those inside it. */
  final List<Node> reached = new ArrayList<>(4);

  static void checkDepth(int depth) {
    // A worker's threads have the usual stack, which a job's limit would overflow.
    if (depth > Limits.DEPTH / 4) {
      throw InputException.overLimit(Limits.DEPTH / 4, "levels of nesting");
    }
  }

  Node walk(Object data, Match top) {
    return walk(new Node(top, data, 0), 0);
  }

  private Node walk(Node node, int depth) {
    checkDepth(depth);
    Match match = node.match;
    match.standsAt(NO_TEXT, 0, 0);
    if (match.goesOn() || node.data instanceof Collection || node.data instanceof Map) {
      walkInside(node, depth + 1);
    }
    if (match.isEnd()) {
      match.found(DataValues.of(node.data, match.type()));
    }
    if (match.isEnd() || node.data instanceof String) {
      reached.add(node);
    }
    return node;
  }

  private void walkInside(Node node, int depth) {
    Match match = node.match;
    if (node.data instanceof Struct struct) {
      match.enterObject(unused -> struct.schema().fields().stream().map(Field::name).toList());
      List<Field> fields = struct.schema().fields();
      for (int i = 0; i < fields.size(); i++) {
        Field field = fields.get(i);
        Match child = match.key(field.name());
        if (child != null && !child.state().isEmpty()) {
          node.add(walk(new Node(child, DataValues.valueOf(struct, field), i), depth));
        }
      }
    } else if (node.data instanceof Map<?, ?> map && DataValues.isObject(map, match.type())) {
      match.enterObject(unused -> map.keySet().stream().map(String::valueOf).toList());
      int position = 0;
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        visit(node, match.key(String.valueOf(entry.getKey())), entry.getValue(), position++, depth);
      }
    } else if (node.data instanceof Map<?, ?> map) {
      walkMembers(node, DataValues.pairsOf(map), depth);
    } else if (node.data instanceof Collection<?> members) {
      walkMembers(node, members, depth);
    } else if (node.data instanceof String text) {
      byte[] utf8 = text.getBytes(UTF_8);
      EmbeddedJson.walk(utf8, 0, utf8.length, match, depth);
    }
  }

  private void walkMembers(Node node, Collection<?> members, int depth) {
    node.match.enterArray();
    int position = 0;
    for (Object member : members) {
      visit(node, node.match.member(position), member, position++, depth);
    }
  }

  private void visit(
      Node parent, @Nullable Match child, @Nullable Object data, int position, int depth) {
    if (child != null) {
      parent.add(walk(new Node(child, data, position), depth));
    }
  }
}
