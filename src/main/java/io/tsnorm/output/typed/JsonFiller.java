package io.tsnorm.output.typed;

import io.tsnorm.input.FlatPayload;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.extract.InputException;
import io.tsnorm.extract.Limits;
import io.tsnorm.input.json.JsonTree;
import io.tsnorm.input.json.JsonTree.Kind;
import io.tsnorm.output.Event;
import io.tsnorm.output.OutputException;
import io.tsnorm.output.Stamp;
import io.tsnorm.output.avro.AvroBuffer;
import io.tsnorm.output.avro.TimestampRecord;
import io.tsnorm.output.typed.RecordLayout.Column;
import io.tsnorm.text.SafeText;
import io.tsnorm.text.Suggest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.avro.Schema;

/** Fills the user's schema from JSON by field name. Keys that it does not name are left out. */
final class JsonFiller {
  // Defaults and the branches of unions add work that the JSON's size does not bound.
  private static final int MAX_STEPS = 4 * Limits.VALUES;
  static final int MAX_BYTES = 2 * Limits.RECORD_BYTES;
  private static final int MAX_KEYS_SEARCHED = 64;

  private final UserSchema user;

  // The record being written. A value is its number in the tree.
  private final Map<String, Stamp> byName = new HashMap<>();
  private final List<Integer> indexes = new ArrayList<>();
  private JsonTree tree = new JsonTree();
  private List<Stamp> others = List.of();
  private FieldConfig.OnDuplicate onDuplicate = FieldConfig.OnDuplicate.REJECT;
  private boolean isFlat;
  private int steps;

  /** Makes a filler for one thread. */
  JsonFiller(UserSchema user) {
    this.user = user;
  }

  /**
   * Returns the record behind a prefix that names schema 0.
   *
   * @throws OutputException if it does not fit
   */
  byte[] encode(JsonTree document, Event event) {
    Stamp time = event.time();
    if (!document.isWhole()) {
      throw InputException.overLimit(Limits.VALUES, "values");
    }
    tree = document;
    steps = 0;
    isFlat = event.payload() instanceof FlatPayload;
    others = event.otherTimes();
    onDuplicate = event.source().time().onDuplicate();
    indexes.clear();
    byName.clear();
    others.forEach(stamp -> byName.put(stamp.name(), stamp));
    byName.put(time.name(), time);
    if (tree.kind(JsonTree.ROOT) != Kind.OBJECT) {
      throw OutputException.mismatch(
          "", "tsnorm.output.schema needs a JSON object, not " + shown(JsonTree.ROOT));
    }
    AvroBuffer out = new AvroBuffer(tree.bytes().length + TimestampRecord.sizeOf(time));
    writeRecord(user.schema(), JsonTree.ROOT, out);
    return out.finish();
  }

  private void write(Schema declared, int value, AvroBuffer out) {
    spend(1, out);
    if (value == RecordLayout.REPEATED) {
      throw OutputException.mismatch("", "stands twice in the record, with different values");
    }
    Schema type = enterSoleBranch(declared, value, out);
    if (TimeColumn.isTime(type)) {
      throw OutputException.mismatch(
          describe(value), "nests a timestamp type too deeply to be filled");
    }
    Kind kind = tree.kind(value);
    if (type.isUnion()) {
      writeUnion(type, value, out);
    } else if (type.getType() == Schema.Type.RECORD && kind == Kind.OBJECT) {
      writeRecord(type, value, out);
    } else if (type.getType() == Schema.Type.MAP && kind == Kind.OBJECT) {
      writeMap(type.getValueType(), value, out);
    } else if (type.getType() == Schema.Type.ARRAY && kind == Kind.ARRAY) {
      writeArray(type.getElementType(), value, out);
    } else if (!writeScalar(type, value, out)) {
      throw misfit(type, value);
    }
  }

  private boolean writeScalar(Schema type, int value, AvroBuffer out) {
    return isFlat ? Scalars.writeCell(type, tree, value, out) : Scalars.write(type, tree, value, out);
  }

  /** A nullable record or array needs no trial, and so no more stack for each level of nesting. */
  private Schema enterSoleBranch(Schema type, int value, AvroBuffer out) {
    if (!type.isUnion() || !isContainer(value)) {
      return type;
    }
    List<Integer> possible = candidates(type.getTypes(), value, out);
    if (possible.size() != 1) {
      return type;
    }
    out.writeLong(possible.get(0));
    return type.getTypes().get(possible.get(0));
  }

  private boolean isContainer(int value) {
    return tree.kind(value) == Kind.OBJECT || tree.kind(value) == Kind.ARRAY;
  }

  private void spend(int count, AvroBuffer out) {
    steps += count;
    if (steps > MAX_STEPS || out.position() > MAX_BYTES) {
      throw new OutputException(
          ErrorCode.TOO_LARGE, "", "makes the typed record too large or too costly to write");
    }
  }

  /** Looks up an object's keys, which the trials of a union can do many times over. */
  private int[] find(RecordLayout layout, int object, AvroBuffer out) {
    spend(tree.length(object) / 8, out);
    return layout.find(tree, object, onDuplicate);
  }

  private void writeRecord(Schema type, int object, AvroBuffer out) {
    RecordLayout layout = user.layoutOf(type);
    int[] found = find(layout, object, out);
    for (Column column : layout.columns) {
      try {
        TimeColumn times = column.times();
        int value = times == null ? column.valueIn(found) : RecordLayout.ABSENT;
        if (isFlat && value > 0 && tree.end(value) - tree.start(value) == 2) {
          Schema declared = column.field().schema();
          boolean keeps = declared.getType() == Schema.Type.STRING && declared.getLogicalType() == null;
          value = keeps || column.whenAbsent() == null ? value : RecordLayout.ABSENT;
        }
        if (value != RecordLayout.ABSENT) {
          write(column.field().schema(), value, out);
        } else if (times == null || !writeTimes(column.field().name(), times, out)) {
          writeAbsent(column, object, out);
        }
      } catch (OutputException e) {
        throw e.under("." + column.field().name());
      }
    }
  }

  /** Inside an array, a column takes the timestamps of the member that is being written. */
  private boolean writeTimes(String name, TimeColumn column, AvroBuffer out) {
    StringBuilder member = new StringBuilder();
    indexes.forEach(index -> member.append('[').append(index).append(']'));
    Stamp single = byName.getOrDefault(name + member, byName.get(name));
    if (!column.holdsMany()) {
      spend(1, out);
      if (single != null) {
        column.writeOne(single, out);
      }
      return single != null;
    }
    spend(1 + others.size() / 16, out);
    String prefix = member.toString();
    List<Stamp> many =
        name.equals(UserSchema.OTHER_TIMES)
            ? others
            : others.stream()
                .filter(stamp -> stamp.field().equals(name) && stamp.member().startsWith(prefix))
                .toList();
    column.writeMany(many.isEmpty() && single != null ? List.of(single) : many, out);
    return true;
  }

  private void writeAbsent(Column column, int object, AvroBuffer out) {
    spend(1, out);
    if (column.whenAbsent() != null) {
      out.writeRaw(column.whenAbsent());
      return;
    }
    String name = column.field().name();
    List<String> keys = new ArrayList<>();
    for (int key = object + 1;
        key < tree.after(object) && keys.size() < MAX_KEYS_SEARCHED && column.times() == null;
        key = tree.after(key + 1)) {
      keys.add(tree.end(key) - tree.start(key) <= 2 + 2 * name.length() ? tree.text(key) : "");
    }
    keys.removeIf(String::isEmpty);
    String near =
        Suggest.nearest(name, keys)
            .map(key -> ", but the record has " + SafeText.quote(key))
            .orElse("");
    throw OutputException.mismatch(
        "", "is missing" + near + "; give it a default in tsnorm.output.schema if it may be");
  }

  private void writeMap(Schema valueType, int object, AvroBuffer out) {
    Map<String, Integer> members = membersOf(object, out);
    if (!members.isEmpty()) {
      out.writeLong(members.size());
    }
    for (Map.Entry<String, Integer> entry : members.entrySet()) {
      String key = entry.getKey();
      try {
        if (!Scalars.isUnicode(key)) {
          throw OutputException.mismatch(key, "has half a character in its key");
        }
        out.writeString(key);
        write(valueType, entry.getValue(), out);
      } catch (OutputException e) {
        throw e.under("." + SafeText.escape(key, 80));
      }
    }
    out.writeLong(0);
  }

  private Map<String, Integer> membersOf(int object, AvroBuffer out) {
    spend(tree.length(object) / 8, out);
    Map<String, Integer> members = new LinkedHashMap<>(4);
    for (int key = object + 1; key < tree.after(object); key = tree.after(key + 1)) {
      members.merge(
          tree.text(key),
          key + 1,
          (earlier, later) -> RecordLayout.merge(tree, earlier, later, onDuplicate));
    }
    return members;
  }

  private void writeArray(Schema memberType, int array, AvroBuffer out) {
    int length = tree.length(array);
    if (length > 0) {
      out.writeLong(length);
    }
    for (int i = 0, member = array + 1; i < length; i++, member = tree.after(member)) {
      indexes.add(i);
      try {
        write(memberType, member, out);
      } catch (OutputException e) {
        throw e.under("[" + i + "]");
      } finally {
        indexes.remove(indexes.size() - 1);
      }
    }
    out.writeLong(0);
  }

  private void writeUnion(Schema union, int value, AvroBuffer out) {
    List<Schema> branches = union.getTypes();
    int start = out.position();
    if (!isContainer(value)) {
      for (int i = 0; i < branches.size(); i++) {
        out.rewind(start);
        out.writeLong(i);
        if (!TimeColumn.isTime(branches.get(i))
            && writeScalar(branches.get(i), value, out)) {
          return;
        }
      }
      throw misfit(union, value);
    }
    OutputException first = null;
    for (int i : candidates(branches, value, out)) {
      out.rewind(start);
      out.writeLong(i);
      try {
        write(branches.get(i), value, out);
        return;
      } catch (OutputException e) {
        if (e.code() != ErrorCode.SCHEMA_MISMATCH) {
          throw e;
        }
        first = first == null ? e : first;
      }
    }
    throw first == null ? misfit(union, value) : first;
  }

  /** Returns the branches to try; for an object, first the one that leaves out the fewest keys. */
  private List<Integer> candidates(List<Schema> branches, int container, AvroBuffer out) {
    boolean isObject = tree.kind(container) == Kind.OBJECT;
    List<Integer> found = new ArrayList<>(branches.size());
    for (int i = 0; i < branches.size(); i++) {
      Schema.Type type = branches.get(i).getType();
      if (isObject
          ? type == Schema.Type.RECORD || type == Schema.Type.MAP
          : type == Schema.Type.ARRAY) {
        found.add(i);
      }
    }
    if (found.size() > 1) {
      long[] kept = new long[branches.size()];
      found.forEach(i -> kept[i] = keysKept(branches.get(i), container, out));
      found.sort(Comparator.comparingLong(i -> -kept[i]));
    }
    return found;
  }

  private long keysKept(Schema type, int object, AvroBuffer out) {
    if (type.getType() == Schema.Type.MAP) {
      return membersOf(object, out).size();
    }
    RecordLayout layout = user.layoutOf(type);
    int[] found = find(layout, object, out);
    return Arrays.stream(layout.columns)
        .filter(c -> c.valueIn(found) != RecordLayout.ABSENT)
        .count();
  }

  private OutputException misfit(Schema type, int value) {
    return OutputException.mismatch(
        describe(value),
        "has " + shown(value) + ", which does not fit " + name(type) + " in tsnorm.output.schema");
  }

  private String describe(int value) {
    return switch (tree.kind(value)) {
      case OBJECT -> "an object";
      case ARRAY -> "an array";
      default -> tree.text(value);
    };
  }

  private String shown(int value) {
    return tree.kind(value) == Kind.STRING
        ? SafeText.quote(tree.text(value))
        : SafeText.escape(describe(value), 80);
  }

  private static String name(Schema type) {
    if (type.isUnion()) {
      return type.getTypes().stream().map(JsonFiller::name).collect(Collectors.joining(" or "));
    }
    return type.getLogicalType() == null ? type.getName() : type.getLogicalType().getName();
  }
}
