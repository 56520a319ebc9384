package io.tsnorm.input.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.extract.Matches;
import io.tsnorm.extract.TypeNames;
import io.tsnorm.extract.Value;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gives values the types that Kafka Connect's JSON envelope declares for its payload. Not shared.
 */
final class ConnectSchemas {
  private static final FieldPath.Name PAYLOAD = new FieldPath.Name("payload");
  private static final byte[] SCHEMA = "schema".getBytes(UTF_8);
  private static final int MAX_KEPT = 16;
  private static final int MAX_KEPT_BYTES = 256 << 10;

  /**
   * A type: its name or nothing, a struct's fields, and the type of an array's or map's members.
   */
  private record Type(
      boolean isDeclared, String name, Map<String, Type> fields, @Nullable Type members) {
    @Nullable Type below(Step step) {
      return step instanceof FieldPath.Name key
          ? fields.getOrDefault(key.name(), members)
          : members;
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Known(byte[] text, Type type) {}

  private final Matches matches;
  private final JsonTree tree = new JsonTree();
  private final JsonScanner scanner;
  // Every record repeats its schema, and comparing that costs far less than reading it.
  private final Deque<Known> recent = new ArrayDeque<>();

  private ConnectSchemas(Matches matches) {
    this.matches = matches;
    scanner = new JsonScanner(matches, tree);
  }

  /** Returns null if no path leads into a payload. */
  static @Nullable ConnectSchemas of(Matches matches) {
    return matches.searches()
            || matches.selectors().stream().anyMatch(s -> s.steps().indexOf(PAYLOAD) == 0)
        ? new ConnectSchemas(matches)
        : null;
  }

  /**
   * Retypes the matches, which were just found in this sound document, if it is an envelope.
   * Returns whether it is.
   */
  boolean apply(byte[] json) {
    int keyEnd = matches.endOfName(json, SCHEMA);
    if (keyEnd < 0) {
      return false;
    }
    int start = JsonTokens.space(json, JsonTokens.space(json, keyEnd + 1) + 1);
    Type payload = json[start] == '{' ? typeAt(json, start) : null;
    if (payload != null) {
      matches.replaceAll((steps, value) -> retype(payload, steps, value).at(value.place()));
    }
    return payload != null && payload.isDeclared();
  }

  private static Value retype(Type payload, List<Step> steps, Value value) {
    Type type = steps.indexOf(PAYLOAD) == 0 ? payload : null;
    for (int i = 1; i < steps.size() && type != null; i++) {
      type = type.below(steps.get(i));
    }
    boolean inRow =
        steps.size() > 2
            && steps.get(1) instanceof FieldPath.Name top
            && TypeNames.isRow(top.name());
    return type == null ? value : TypeNames.ofJson(value, type.name(), inRow);
  }

  private @Nullable Type typeAt(byte[] json, int start) {
    for (Known known : recent) {
      // One whole object cannot be the start of another.
      int end = Math.min(start + known.text().length, json.length);
      if (Arrays.equals(json, start, end, known.text(), 0, known.text().length)) {
        return known.type();
      }
    }
    scanner.scan(json, start, null);
    if (!tree.isWhole()) {
      return null;
    }
    Type type = read(JsonTree.ROOT);
    if (tree.end(JsonTree.ROOT) - start <= MAX_KEPT_BYTES) {
      recent.addFirst(new Known(Arrays.copyOfRange(json, start, tree.end(JsonTree.ROOT)), type));
      if (recent.size() > MAX_KEPT) {
        recent.removeLast();
      }
    }
    return type;
  }

  private Type read(int schema) {
    Map<String, Type> fields = new HashMap<>();
    int list = tree.member(schema, "fields");
    for (int field = list + 1; list > 0 && field < tree.after(list); field = tree.after(field)) {
      int name = tree.member(field, "field");
      if (name > 0) {
        fields.put(tree.text(name), read(field));
      }
    }
    int name = tree.member(schema, "name");
    int members = Math.max(tree.member(schema, "items"), tree.member(schema, "values"));
    boolean isDeclared = tree.member(schema, "type") > 0;
    return new Type(
        isDeclared, name > 0 ? tree.text(name) : "", fields, members > 0 ? read(members) : null);
  }
}
