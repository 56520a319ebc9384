package io.tsnorm.output.inline;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.TextNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.tsnorm.config.OutputStyle;
import io.tsnorm.input.json.JsonTree;
import io.tsnorm.input.json.JsonTree.Kind;
import io.tsnorm.output.Event;
import io.tsnorm.output.OutputException;
import io.tsnorm.text.SafeText;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps the schema and the payload of Kafka Connect's JSON envelope in step. Not shared. */
final class ConnectRewrite {
  private static final int MAX_KEPT_BYTES = 4 << 20;
  private static final byte[] NULL = "null".getBytes(UTF_8);

  private record Key(String source, ByteBuffer schema) {}

  private final OutputStyle style;
  private final TimeText times;
  // Every record repeats its schema. A plan holds its text, the new text and a tree.
  private final Cache<Key, ConnectPlan> plans =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(MAX_KEPT_BYTES)
          .weigher((Key key, ConnectPlan plan) -> 4096 + 4 * plan.schema().length)
          .build();

  ConnectRewrite(OutputStyle style, TimeText times) {
    this.style = style;
    this.times = times;
  }

  /** Adds what the schema asks for. It comes before the plain replacements, and so wins. */
  void rewrite(Event event, List<Placed> placed, Splice splice) {
    JsonTree tree = JsonTree.of(splice.text());
    int schema = tree.member(JsonTree.ROOT, "schema");
    int payload = tree.member(JsonTree.ROOT, "payload");
    if (schema < 0 || payload < 0) {
      return;
    }
    byte[] text = Arrays.copyOfRange(tree.bytes(), tree.start(schema), tree.end(schema));
    ConnectPlan plan =
        plans.get(
            new Key(event.source().name(), ByteBuffer.wrap(text)),
            key -> new ConnectPlan(text, event.source(), style));
    splice.replace(tree.start(schema), tree.end(schema), plan.schema());
    Map<Integer, Placed> byStart = new HashMap<>();
    for (Placed each : placed) {
      if (each.place().string() == null) {
        byStart.putIfAbsent(each.place().start(), each);
      }
    }
    new Walk(tree, byStart, splice).visit(payload, plan.payload(), -1);
  }

  /** One payload, beside its plan. */
  private final class Walk {
    private final JsonTree tree;
    private final Map<Integer, Placed> byStart;
    private final Splice splice;

    Walk(JsonTree tree, Map<Integer, Placed> byStart, Splice splice) {
      this.tree = tree;
      this.byStart = byStart;
      this.splice = splice;
    }

    void visit(int value, ConnectPlan.@Nullable Node node, int key) {
      if (node == null || tree.kind(value) == Kind.NULL) {
        return;
      }
      Placed placed = byStart.get(tree.start(value));
      if (node.isRetyped()) {
        if (placed == null && node.hasDefault()) {
          throw OutputException.mismatch(
                  "",
                  "is empty, and Connect would read a null there as the field's default; to drop that default, set on.invalid=skip or null.values for the field")
              .under(key < 0 ? "" : SafeText.escape(tree.text(key), 80));
        } else if (placed == null) {
          empty(value, key);
        }
      } else if (placed != null) {
        keepString(value, placed);
      } else if (tree.kind(value) == Kind.OBJECT) {
        for (int at = value + 1; at < tree.after(value); at = tree.after(at + 1)) {
          visit(at + 1, node.fields().getOrDefault(tree.text(at), node.entries()), at);
        }
      } else if (tree.kind(value) == Kind.ARRAY) {
        for (int at = value + 1, index = 0; at < tree.after(value); at = tree.after(at), index++) {
          visit(at, node.fields().getOrDefault(Integer.toString(index), node.entries()), -1);
        }
      }
    }

    /** A placeholder or a skipped value does not fit the new type. */
    private void empty(int value, int key) {
      splice.replace(tree.start(value), tree.end(value), NULL);
      if (key >= 0 && style.columns().contains(OutputStyle.Column.ORIGINAL)) {
        String name = OutputStyle.Column.ORIGINAL.nameBeside(tree.text(key));
        String member = "," + new TextNode(name) + ":" + new TextNode(tree.text(value));
        splice.replace(tree.end(value), tree.end(value), member.getBytes(UTF_8));
      }
    }

    private void keepString(int value, Placed placed) {
      if (tree.kind(value) != Kind.STRING || !style.columns().isEmpty()) {
        throw placed.sharesItsType();
      }
      TextNode text = new TextNode(new String(times.text(placed.stamp()), UTF_8));
      splice.replace(tree.start(value), tree.end(value), text.toString().getBytes(UTF_8));
    }
  }
}
