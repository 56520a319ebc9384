package io.tsnorm.connect;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.config.OutputStyle.Column;
import io.tsnorm.connect.DataWalker.Node;
import io.tsnorm.extract.Edit;
import io.tsnorm.extract.Edits;
import io.tsnorm.extract.Match;
import io.tsnorm.extract.Stamp;
import io.tsnorm.extract.Times;
import io.tsnorm.json.JsonRewriter;
import io.tsnorm.json.TextRewrite;
import io.tsnorm.type.OutputException;
import io.tsnorm.type.Plan;
import io.tsnorm.type.Target;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.Struct;
import org.jspecify.annotations.Nullable;

/** Carries out one record's edits. It copies what changes, and shares the rest with the input. */
final class DataRewrite {
  private final Times times;
  private final @Nullable RetypedStruct retyped;
  private final JsonRewriter json;
  private final List<Column> columns;
  private final DataTimes writer;

  DataRewrite(Times times, @Nullable RetypedStruct retyped, JsonRewriter json, DataTimes writer) {
    this.times = times;
    this.retyped = retyped;
    this.json = json;
    columns = json.style().columns();
    this.writer = writer;
  }

  @Nullable Object apply(Node top, DataWalker walker) {
    assignEdits(walker.reached, match -> match.step() == null ? topPlan() : json.planOf(match));
    if (top.edit != null && !columns.isEmpty()) {
      throw OutputException.mismatch(
          "", "tsnorm.output.columns needs each timestamp to be a field");
    }
    Object output = rewrite(top, topPlan());
    String newField = times.matches().source().find().newField();
    return newField == null ? output : withField(output, newField);
  }

  private @Nullable Plan topPlan() {
    return retyped == null ? null : retyped.plan();
  }

  /** The edits come in the order in which their values were reached. */
  private void assignEdits(List<Node> reached, Function<Match, @Nullable Plan> plans) {
    TextRewrite strings = json.forStringsOf(times);
    List<Edit> edits = Edits.of(times, columns, plans);
    int next = 0;
    for (int i = 0; i < edits.size(); i++) {
      Edit edit = edits.get(i);
      if (edit.match().string() != null) {
        strings.apply(edit);
        continue;
      }
      while (!reached.get(next).match.equals(edit.match())) {
        next++;
      }
      reached.get(next).edit = edit;
      if (!edit.words().isEmpty() && !(reached.get(next).data instanceof String)) {
        throw TextRewrite.noString();
      } else if (!edit.isRetyped() && (edit.stamp() == null || edit.match().isDeclared())) {
        strings.applyToContent(edit);
      }
    }
    Map<Match, byte[]> contents = strings.finishStrings();
    for (int i = 0; i < reached.size() && !contents.isEmpty(); i++) {
      byte[] content = contents.get(reached.get(i).match);
      reached.get(i).newText = content == null ? null : new String(content, UTF_8);
    }
  }

  private @Nullable Object rewrite(Node node, @Nullable Plan plan) {
    Edit edit = node.edit;
    Stamp stamp = edit == null ? null : edit.stamp();
    if (stamp != null && edit != null && (edit.isRetyped() || !node.match.isDeclared())) {
      Object time = writer.timeOf(stamp, retyped == null ? null : retyped.schemaOf(plan));
      return time.equals(node.data) ? node.data : time;
    } else if (edit != null && edit.isRetyped()) {
      if (node.data != null) {
        Objects.requireNonNull(retyped).leafOf(plan).requireNullFor(node.match);
      }
      return null;
    } else if (node.newText != null) {
      return node.newText.equals(node.data) ? node.data : node.newText;
    } else if (node.data instanceof Struct struct) {
      return rewriteStruct(struct, node, plan);
    } else if (node.firstChild == null) {
      return node.data;
    } else if (node.data instanceof Map<?, ?> map) {
      return rewriteMap(map, node, plan);
    }
    return rewriteMembers((Collection<?>) Objects.requireNonNull(node.data), node, plan);
  }

  private @Nullable Object rewriteChild(Node child, @Nullable Plan parent) {
    Step step = Objects.requireNonNull(child.match.step());
    return rewrite(child, parent == null ? null : parent.part(parent.type().partAt(step)));
  }

  @SuppressWarnings("ReferenceEquality") // What did not change is the very same object.
  private Struct rewriteStruct(Struct input, Node node, @Nullable Plan plan) {
    List<Field> fields = input.schema().fields();
    Schema changed = retyped == null ? null : retyped.schemaOf(plan);
    if (changed == null && node.firstChild == null) {
      return input;
    }
    Struct output = new Struct(changed == null ? input.schema() : changed);
    List<Field> targets = output.schema().fields();
    boolean isSame = changed == null;
    Node child = node.firstChild;
    for (int i = 0, target = 0; i < fields.size(); i++) {
      if (child == null || child.position != i) {
        put(output, targets.get(target++), DataValues.valueOf(input, fields.get(i)));
        continue;
      }
      Object value = rewrite(child, plan == null ? null : plan.part(i));
      isSame &= value == child.data;
      if (!isSame && retyped == null) {
        throw OutputException.mismatch("", "a struct cannot change inside data without a schema");
      }
      put(output, targets.get(target++), value);
      Edit edit = child.edit;
      for (int s = 0; edit != null && s < edit.columnSuffixes().size(); s++) {
        for (Column column : columns) {
          put(output, targets.get(target++), columnOf(column, edit, edit.columnSuffixes().get(s)));
        }
      }
      child = child.next;
    }
    return isSame ? input : output;
  }

  private static void put(Struct struct, Field field, @Nullable Object value) {
    if (value != null) {
      struct.put(field, value);
    }
  }

  private @Nullable Object columnOf(Column column, Edit edit, String suffix) {
    Stamp stamp = edit.stampFor(suffix);
    if (stamp == null) {
      return column == Column.ORIGINAL ? edit.emptied() : null;
    }
    return writer.columnOf(column, stamp, true);
  }

  @SuppressWarnings("ReferenceEquality")
  private Object rewriteMap(Map<?, ?> input, Node node, @Nullable Plan plan) {
    Map<@Nullable Object, @Nullable Object> output = new LinkedHashMap<>();
    if (!DataValues.isObject(input, node.match.type())) {
      Collection<?> pairs = DataValues.pairsOf(input);
      Collection<?> changed = rewriteMembers(pairs, node, plan);
      changed.forEach(pair -> output.put(((List<?>) pair).get(0), ((List<?>) pair).get(1)));
      return changed == pairs ? input : output;
    }
    boolean isSame = true;
    Node child = node.firstChild;
    int position = 0;
    for (Map.Entry<?, ?> entry : input.entrySet()) {
      Object value = entry.getValue();
      output.put(entry.getKey(), value);
      if (child != null && child.position == position) {
        output.put(entry.getKey(), rewriteChild(child, plan));
        isSame &= output.get(entry.getKey()) == value;
        addColumns(String.valueOf(entry.getKey()), child.edit, input, output);
        child = child.next;
      }
      position++;
    }
    return isSame && output.size() == input.size() ? input : output;
  }

  /** Only a map without a schema gets them, since the planner refuses any other. */
  private void addColumns(
      String key,
      @Nullable Edit edit,
      Map<?, ?> input,
      Map<@Nullable Object, @Nullable Object> output) {
    Stamp whole = edit == null ? null : edit.stamp();
    if (whole != null) {
      addColumns(key, whole, input, output);
    }
    for (Stamp piece : edit == null ? List.<Stamp>of() : edit.words()) {
      addColumns(key + Target.suffixOf(piece.field()), piece, input, output);
    }
  }

  private void addColumns(
      String timestamp,
      Stamp stamp,
      Map<?, ?> input,
      Map<@Nullable Object, @Nullable Object> output) {
    for (Column column : columns) {
      String name = column.nameBeside(timestamp);
      if (input.containsKey(name)) {
        throw OutputException.columnTaken().under(name);
      }
      output.put(name, writer.columnOf(column, stamp, false));
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private Collection<?> rewriteMembers(Collection<?> input, Node node, @Nullable Plan plan) {
    List<@Nullable Object> output = new ArrayList<>(input);
    boolean isSame = true;
    for (Node child = node.firstChild; child != null; child = child.next) {
      output.set(child.position, rewriteChild(child, plan));
      isSame &= output.get(child.position) == child.data;
    }
    return isSame ? input : output;
  }

  /** Adds the main timestamp. A struct is a copy already, since its schema has changed. */
  private Object withField(@Nullable Object data, String name) {
    Stamp main = times.mainIfAny();
    if (data instanceof Struct struct) {
      if (main != null) {
        struct.put(name, writer.timeOf(main, struct.schema().field(name).schema()));
        columns.forEach(c -> struct.put(c.nameBeside(name), writer.columnOf(c, main, true)));
      }
      return struct;
    }
    if (!(data instanceof Map<?, ?> map) || !DataValues.isObject(map, null)) {
      throw OutputException.noRoomForField();
    } else if (map.containsKey(name)) {
      throw OutputException.fieldTaken().under(name);
    }
    Map<@Nullable Object, @Nullable Object> output = new LinkedHashMap<>();
    if (main != null) {
      output.put(name, writer.timeOf(main, null));
      addColumns(name, main, map, output);
    }
    output.putAll(map);
    return output;
  }
}
