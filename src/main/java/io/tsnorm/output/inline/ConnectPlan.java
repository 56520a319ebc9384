package io.tsnorm.output.inline;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.TextNode;
import io.tsnorm.config.OutputStyle;
import io.tsnorm.config.OutputStyle.Column;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.internal.Codecs;
import io.tsnorm.encoding.internal.format.Form;
import io.tsnorm.extract.TypeNames;
import io.tsnorm.extract.Value;
import io.tsnorm.input.json.JsonTree;
import io.tsnorm.output.OutputException;
import io.tsnorm.output.Stamp;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** One schema of Kafka Connect's JSON envelope, with its timestamps given their new type. */
final class ConnectPlan {
  private static final Set<String> OLD_TYPE_KEYS =
      Set.of(
          "type",
          "optional",
          "name",
          "version",
          "parameters",
          "default",
          "fields",
          "items",
          "keys",
          "values");

  /** A declared type that paths lead to or through. The fields of a map's pair are 0 and 1. */
  record Node(
      boolean isRetyped, boolean hasDefault, Map<String, Node> fields, @Nullable Node entries) {
    static Node around(Map<String, Node> fields, @Nullable Node entries) {
      return new Node(false, false, fields, entries);
    }

    boolean changes() {
      return isRetyped
          || (entries != null && entries.changes())
          || fields.values().stream().anyMatch(Node::changes);
    }
  }

  private final JsonTree tree;
  private final Splice splice;
  private final OutputStyle style;
  private final TimeText times;
  private final @Nullable Node payload;
  private final byte[] schema;

  /**
   * Takes the text of the schema.
   *
   * @throws OutputException if a column cannot be added
   */
  ConnectPlan(byte[] text, SourceConfig source, OutputStyle style) {
    tree = JsonTree.of(text);
    splice = new Splice(text);
    this.style = style;
    times = new TimeText(style);
    payload = plan(JsonTree.ROOT, Reach.of(source).field("payload").asTop(), false);
    schema = splice.apply();
  }

  byte[] schema() {
    return schema;
  }

  @Nullable Node payload() {
    return payload;
  }

  private @Nullable Node plan(int type, Reach arriving, boolean isField) {
    String kind = type < 0 ? "" : textOf(type, "type");
    if (arriving.isEmpty() || kind.isEmpty() || kind.equals("boolean")) {
      return null;
    }
    Reach reach = at(type, arriving);
    if (!isField && !style.columns().isEmpty() && !reach.columnSuffixes().isEmpty()) {
      throw OutputException.mismatch(
          "", "tsnorm.output.columns needs each timestamp to be a field of a struct");
    }
    if (!reach.retyping().isEmpty()) {
      // Connect reads null as the default, which would make an instant of a placeholder.
      String fallback = reach.asksForNulls() ? null : defaultOf(type, reach);
      byte[] retyped = retyped(type, reach, fallback).getBytes(UTF_8);
      splice.replace(tree.start(type), tree.end(type), retyped);
      return new Node(true, fallback != null, Map.of(), null);
    }
    Node node = planInside(type, kind, reach);
    if (node.changes()) {
      dropDefault(type);
    }
    return node;
  }

  /** Connect would refuse the whole schema for a default that holds the old types. */
  private void dropDefault(int type) {
    int value = tree.member(type, "default");
    if (value < 0 || tree.after(value) == value + 1) {
      return;
    }
    // The comma goes with it: the one before, or for a first member the one after.
    int key = value - 1;
    int previous = -1;
    for (int at = type + 1; at < key; at = tree.after(at + 1)) {
      previous = at + 1;
    }
    splice.replace(
        previous < 0 ? tree.start(key) : tree.end(previous),
        previous < 0 ? tree.start(tree.after(value)) : tree.end(value),
        new byte[0]);
  }

  private Node planInside(int type, String kind, Reach reach) {
    return switch (kind) {
      case "struct" -> Node.around(planFields(type, reach), null);
      case "array" ->
          Node.around(Map.of(), plan(tree.member(type, "items"), reach.arrayMembers(), false));
      case "map" -> Node.around(Map.of(), planEntries(type, reach));
      default -> Node.around(Map.of(), null);
    };
  }

  private Reach at(int type, Reach arriving) {
    String name = textOf(type, "name");
    return arriving.readableBy(
        target ->
            switch (textOf(type, "type")) {
              case "array", "map" -> false;
              case "struct" -> target.readsStructure(name, List.copyOf(fieldsOf(type).keySet()));
              default -> !TypeNames.isTimeOfDay(name);
            });
  }

  /** Connect writes a map as an object only if its keys are strings, and else as pairs. */
  private @Nullable Node planEntries(int map, Reach reach) {
    int keys = tree.member(map, "keys");
    int values = tree.member(map, "values");
    if (keys < 0 || textOf(keys, "type").equals("string")) {
      return plan(values, reach.mapValues(), false);
    }
    Map<String, Node> pair = new HashMap<>();
    pair.computeIfAbsent("0", index -> plan(keys, reach.inPairs(true), false));
    pair.computeIfAbsent("1", index -> plan(values, reach.inPairs(false), false));
    return Node.around(pair, null);
  }

  private Map<String, Integer> fieldsOf(int struct) {
    int list = tree.member(struct, "fields");
    Map<String, Integer> declared = new LinkedHashMap<>();
    for (int field = list + 1; list > 0 && field < tree.after(list); field = tree.after(field)) {
      declared.put(textOf(field, "field"), field);
    }
    return declared;
  }

  private Map<String, Node> planFields(int struct, Reach reach) {
    Map<String, Integer> declared = fieldsOf(struct);
    Map<String, Node> fields = new HashMap<>();
    declared.forEach(
        (name, field) -> {
          Node node = plan(field, reach.field(name), true);
          if (node != null) {
            fields.put(name, node);
            addColumns(field, name, at(field, reach.field(name)), declared.keySet());
          }
        });
    return fields;
  }

  private void addColumns(int field, String name, Reach reach, Set<String> taken) {
    StringBuilder added = new StringBuilder();
    for (String suffix : reach.columnSuffixes()) {
      for (Column column : style.columns()) {
        String columnName = column.nameBeside(name + suffix);
        if (taken.contains(columnName)) {
          throw OutputException.columnTaken().under(columnName);
        }
        added.append(
            ",{\"type\":\"%s\",\"optional\":true,\"field\":%s}"
                .formatted(column == Column.OFFSET ? "int32" : "string", new TextNode(columnName)));
      }
    }
    splice.replace(tree.end(field), tree.end(field), added.toString().getBytes(UTF_8));
  }

  private String retyped(int type, Reach reach, @Nullable String fallback) {
    boolean optional =
        textOf(type, "optional").equals("true")
            || reach.allowsNoTime(textOf(type, "type").equals("string"));
    StringJoiner members = new StringJoiner(",", "{", "}");
    members.add(typeOf(Codecs.formOf(style.encoding())));
    members.add("\"optional\":" + optional);
    if (style.encoding() == Encoding.UNIX_MILLIS) {
      members.add("\"name\":\"" + TypeNames.CONNECT_TIMESTAMP + "\",\"version\":1");
    }
    if (fallback != null) {
      members.add("\"default\":" + fallback);
    }
    for (int key = type + 1; key < tree.after(type); key = tree.after(key + 1)) {
      if (!OLD_TYPE_KEYS.contains(tree.text(key))) {
        members.add(
            new String(tree.bytes(), tree.start(key), tree.end(key + 1) - tree.start(key), UTF_8));
      }
    }
    return members.toString();
  }

  /** Returns null if there is no default, or it is no time that can be written. */
  private @Nullable String defaultOf(int type, Reach reach) {
    if (tree.member(type, "default") < 0) {
      return null;
    }
    Value value =
        TypeNames.ofJson(Value.text(textOf(type, "default")), textOf(type, "name"), reach.inRow());
    Stamp stamp = reach.retyping().get(0).readDefault(value);
    try {
      return stamp == null ? null : new String(times.json(stamp), UTF_8);
    } catch (OutputException e) {
      return null;
    }
  }

  /** Returns the members that declare the type of what the encoding writes. */
  private static String typeOf(Form form) {
    if (form instanceof Form.Struct struct) {
      StringJoiner fields = new StringJoiner(",", "\"type\":\"struct\",\"fields\":[", "]");
      struct
          .members()
          .forEach(
              (key, member) -> fields.add("{%s,\"field\":\"%s\"}".formatted(typeOf(member), key)));
      return fields.toString();
    }
    if (form instanceof Form.Array array) {
      return "\"type\":\"array\",\"items\":{" + typeOf(array.member()) + "}";
    }
    return switch ((Form.Scalar) form) {
      case TEXT -> "\"type\":\"string\"";
      case WHOLE -> "\"type\":\"int64\"";
      case DECIMAL -> "\"type\":\"double\"";
    };
  }

  private String textOf(int object, String key) {
    int value = tree.member(object, key);
    return value < 0 ? "" : tree.text(value);
  }
}
