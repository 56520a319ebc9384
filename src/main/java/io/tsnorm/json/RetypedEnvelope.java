package io.tsnorm.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.config.OutputStyle;
import io.tsnorm.config.OutputStyle.Column;
import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.internal.Codecs;
import io.tsnorm.encoding.internal.format.Form;
import io.tsnorm.extract.ConnectLeaf;
import io.tsnorm.extract.TimeText;
import io.tsnorm.extract.Value;
import io.tsnorm.text.JsonString;
import io.tsnorm.type.OutputException;
import io.tsnorm.type.Plan;
import io.tsnorm.type.TypeNames;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The schema of Kafka Connect's JSON envelope once a plan has been carried out on it.
 *
 * @param plan null if no path leads into the payload
 * @param leaves what each retyped part has become
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record RetypedEnvelope(@Nullable Plan plan, byte[] schema, Map<Plan, ConnectLeaf> leaves) {
  private static final Set<String> OLD_TYPE_KEYS =
      Set.of("type optional name version parameters default fields items keys values".split(" "));
  private static final String DATE_NAME =
      "\"name\":\"" + TypeNames.CONNECT_DATE + "\",\"version\":1,";

  static RetypedEnvelope of(ConnectSchema input, @Nullable Plan plan, OutputStyle style) {
    Builder builder = new Builder(input, style);
    builder.retype(plan);
    return new RetypedEnvelope(plan, builder.splice.apply(), builder.leaves);
  }

  boolean changes() {
    return plan != null && plan.changes();
  }

  /** Changes the schema's text only where the plan asks for it. */
  private static final class Builder {
    private final ConnectSchema input;
    private final JsonTree tree;
    private final OutputStyle style;
    private final Splice splice;
    private final Map<Plan, ConnectLeaf> leaves = new HashMap<>();

    Builder(ConnectSchema input, OutputStyle style) {
      this.input = input;
      this.style = style;
      tree = input.tree();
      splice = new Splice(tree.bytes());
    }

    void retype(@Nullable Plan plan) {
      if (plan == null || !plan.changes()) {
        return;
      }
      int type = input.tokenOf(plan.type());
      if (plan.isRetyped()) {
        splice.replace(tree.start(type), tree.end(type), retyped(type, plan).getBytes(UTF_8));
        return;
      }
      for (int i = 0; i < plan.type().parts().size(); i++) {
        Plan part = plan.part(i);
        retype(part);
        if (part != null && !part.columnSuffixes().isEmpty()) {
          addColumns(plan.type().names().get(i), part);
        }
      }
      Plan.NewField added = plan.newField();
      if (added != null) {
        addField(type, added);
      }
      dropDefault(type);
    }

    /** Connect would refuse the whole schema for a default that holds the old types. */
    private void dropDefault(int type) {
      int value = type < 0 ? -1 : tree.member(type, "default");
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

    private void addColumns(String name, Plan field) {
      int end = tree.end(input.tokenOf(field.type()));
      for (String suffix : field.columnSuffixes()) {
        splice.replace(end, end, columnsOf(name + suffix).getBytes(UTF_8));
      }
    }

    private String columnsOf(String timestamp) {
      StringBuilder added = new StringBuilder();
      for (Column column : style.columns()) {
        added.append(
            ",{\"type\":\"%s\",\"optional\":true,%s\"field\":%s}"
                .formatted(
                    column == Column.OFFSET || column == Column.DATE ? "int32" : "string",
                    column == Column.DATE ? DATE_NAME : "",
                    JsonString.quote(column.nameBeside(timestamp))));
      }
      return added.toString();
    }

    private void addField(int struct, Plan.NewField field) {
      int list = tree.member(struct, "fields");
      if (list < 0 || tree.kind(list) != JsonTree.Kind.ARRAY) {
        throw OutputException.noRoomForField();
      }
      String added =
          (tree.length(list) == 0 ? "" : ",")
              + timestamp(field.isOptional()).add("\"field\":" + JsonString.quote(field.name()))
              + columnsOf(field.name());
      splice.replace(tree.end(list) - 1, tree.end(list) - 1, added.getBytes(UTF_8));
    }

    /** Returns the members that declare what the encoding writes. */
    private StringJoiner timestamp(boolean optional) {
      StringJoiner members = new StringJoiner(",", "{", "}");
      members.add(typeOf(Codecs.formOf(style.encoding()))).add("\"optional\":" + optional);
      if (style.encoding() == Encoding.UNIX_MILLIS) {
        members.add("\"name\":\"" + TypeNames.CONNECT_TIMESTAMP + "\",\"version\":1");
      }
      return members;
    }

    private String retyped(int type, Plan plan) {
      int written = tree.member(type, "default");
      Value old = written < 0 ? null : ConnectSchema.typed(tree.value(written), plan.type());
      TimeText times = new TimeText(style);
      ConnectLeaf leaf =
          ConnectLeaf.of(plan, tree.textOf(type, "optional").equals("true"), old, times);
      leaves.put(plan, leaf);
      StringJoiner members = timestamp(leaf.isOptional());
      if (leaf.fallback() != null) {
        members.add("\"default\":" + new String(times.json(leaf.fallback()), UTF_8));
      }
      for (int key = type + 1; key < tree.after(type); key = tree.after(key + 1)) {
        if (!OLD_TYPE_KEYS.contains(tree.text(key))) {
          int start = tree.start(key);
          members.add(new String(tree.bytes(), start, tree.end(key + 1) - start, UTF_8));
        }
      }
      return members.toString();
    }

    /** Returns the members that declare the type of what the encoding writes. */
    private static String typeOf(Form form) {
      if (form instanceof Form.Struct struct) {
        return struct.members().entrySet().stream()
            .map(each -> "{%s,\"field\":\"%s\"}".formatted(typeOf(each.getValue()), each.getKey()))
            .collect(Collectors.joining(",", "\"type\":\"struct\",\"fields\":[", "]"));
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
  }
}
