package io.tsnorm.output.typed;

import io.tsnorm.input.avro.GenericAvro;
import io.tsnorm.json.JsonTree;
import io.tsnorm.output.avro.AvroBuffer;
import io.tsnorm.path.PathState;
import io.tsnorm.text.NameTable;
import io.tsnorm.text.SafeText;
import io.tsnorm.text.Suggest;
import io.tsnorm.type.OutputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Fills a record's fields from an object's keys, by name or alias, and from the timestamps. */
final class RecordWriter extends ValueWriter {
  // In place of a value's number in the tree: the object does not have the key.
  private static final int ABSENT = JsonTree.ROOT;
  private static final int MAX_KEYS_SEARCHED = 64;

  /**
   * A field. It has either a writer or a timestamp's column.
   *
   * @param keys the indexes of its name, then of its aliases, which let it take a key that is no
   *     Avro name, such as user-id
   * @param whenAbsent its encoded value then; null if it is required
   * @param takesEmptyCell whether an empty cell is its value, or else has to be refused
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Field(
      String name,
      int[] keys,
      @Nullable ValueWriter writer,
      @Nullable StampColumn column,
      byte @Nullable [] whenAbsent,
      boolean takesEmptyCell) {
    /** Returns the first of its keys that the object has, else the last. */
    int keyIn(int[] found) {
      int i = 0;
      while (i < keys.length - 1 && found[keys[i]] == ABSENT) {
        i++;
      }
      return keys[i];
    }
  }

  private final boolean isShared;
  private final List<String> keyNames;
  private final NameTable keys;
  private final Field[] fields;

  // The keys that no field is sure to take: aliases, and the names of timestamps' columns.
  private int[] doubtfulKeys;

  // By key: the fields that take its value unless they find an earlier key.
  private final List<List<Field>> takers;

  /**
   * Makes a writer whose fields are yet to be defined, since they may hold this very record.
   *
   * @param isShared whether it is one of the {@link SharedRecords}
   */
  RecordWriter(Schema type, boolean isShared) {
    super(type);
    this.isShared = isShared;
    keyNames =
        Stream.concat(
                type.getFields().stream().map(Schema.Field::name),
                type.getFields().stream().flatMap(field -> otherKeys(field)))
            .distinct()
            .toList();
    keys = new NameTable(keyNames);
    takers = keyNames.stream().<List<Field>>map(key -> new ArrayList<>()).toList();
    fields = new Field[type.getFields().size()];
    doubtfulKeys = IntStream.range(fields.length, keyNames.size()).toArray();
  }

  private static Stream<String> otherKeys(Schema.Field field) {
    return Stream.concat(
        field.aliases().stream(), Stream.ofNullable(field.getProp(TypedShape.KEY_PROPERTY)));
  }

  void define(Schema.Field field, @Nullable ValueWriter writer, @Nullable StampColumn column) {
    int[] own =
        IntStream.concat(IntStream.of(field.pos()), otherKeys(field).mapToInt(keyNames::indexOf))
            .toArray();
    byte[] whenAbsent = whenAbsent(field);
    boolean isText =
        field.schema().getType() == Schema.Type.STRING && field.schema().getLogicalType() == null;
    fields[field.pos()] =
        new Field(field.name(), own, writer, column, whenAbsent, isText || whenAbsent == null);
    if (writer == null) {
      doubtfulKeys =
          IntStream.concat(IntStream.of(doubtfulKeys), IntStream.of(field.pos())).toArray();
    } else {
      IntStream.of(own).forEach(key -> takers.get(key).add(fields[field.pos()]));
    }
  }

  private static byte @Nullable [] whenAbsent(Schema.Field field) {
    if (field.hasDefaultValue()) {
      return GenericAvro.encodeDefault(field);
    }
    if (!field.schema().isNullable()) {
      return null;
    }
    AvroBuffer out = new AvroBuffer(1);
    if (field.schema().isUnion()) {
      out.writeLong(field.schema().getIndexNamed("null"));
    }
    return out.withoutPrefix();
  }

  /** Whether it has fields to fill from keys, and no alias by which one takes a column's number. */
  boolean needsNamedColumns() {
    return Arrays.stream(fields).anyMatch(field -> field.writer() != null)
        && keyNames.stream().noneMatch(key -> key.matches("\\d+"));
  }

  @Override
  boolean takes(JsonTree.Kind container) {
    return container == JsonTree.Kind.OBJECT;
  }

  @Override
  int keysKept(int object, Filling filling) {
    int[] found = find(object, null, filling);
    return (int) Arrays.stream(fields).filter(field -> found[field.keyIn(found)] != ABSENT).count();
  }

  @Override
  void write(int object, PathState paths, Filling filling) {
    if (filling.tree.kind(object) != JsonTree.Kind.OBJECT) {
      throw misfit(object, filling);
    }
    int[] found = find(object, paths, filling);
    for (int position = 0; position < fields.length; position++) {
      Field field = fields[position];
      try {
        // The first keys are the names of the fields, in their order.
        int value = found[position] != ABSENT ? found[position] : found[field.keyIn(found)];
        ValueWriter writer = field.writer();
        if (writer == null) {
          writeColumn(field, found, object, filling);
        } else if (value == ABSENT || (isEmptyCell(value, filling) && !field.takesEmptyCell())) {
          writeAbsent(field, object, filling);
        } else {
          writer.write(value, filling.enter(value, paths), filling);
        }
      } catch (OutputException e) {
        throw e.under("." + field.name());
      }
    }
    for (int key : doubtfulKeys) {
      if (found[key] != ABSENT && !isTaken(key, found) && !isEmptyForMany(key, found, filling)) {
        filling.drop(Math.abs(found[key]), paths);
      }
    }
  }

  /**
   * Returns the object's value for each key, and given the paths notes the keys that no field has.
   */
  private int[] find(int object, @Nullable PathState paths, Filling filling) {
    JsonTree tree = filling.tree;
    int[] found = new int[keys.size()];
    int count = 0;
    int guess = 0;
    int end = tree.after(object);
    for (int key = object + 1; key < end; key = tree.after(key + 1), count++) {
      int index = tree.indexIn(keys, key, guess);
      if (index < 0 && paths != null) {
        filling.drop(key + 1, paths);
      } else if (index >= 0) {
        found[index] = found[index] == ABSENT ? key + 1 : filling.merge(found[index], key + 1);
        guess = index + 1;
      }
    }
    // The trials of a union can do this many times over.
    filling.spend(count / 4);
    return found;
  }

  private boolean isTaken(int key, int[] found) {
    for (Field field : takers.get(key)) {
      if (field.keyIn(found) == key) {
        return true;
      }
    }
    return false;
  }

  /** Whether it is the key of an array or a map of timestamps, and has nothing in it to lose. */
  private boolean isEmptyForMany(int key, int[] found, Filling filling) {
    int value = found[key];
    return key < fields.length
        && fields[key].column() instanceof TimeColumn times
        && times.holdsMany()
        && value > ABSENT
        && switch (filling.tree.kind(value)) {
          case NULL, ARRAY, OBJECT -> filling.tree.after(value) == value + 1;
          default -> false;
        };
  }

  private static boolean isEmptyCell(int value, Filling filling) {
    return filling.isFlat && value > 0 && filling.tree.end(value) - filling.tree.start(value) == 2;
  }

  private void writeColumn(Field field, int[] found, int object, Filling filling) {
    StampColumn column = Objects.requireNonNull(field.column());
    if (column instanceof SideColumn && found[field.keys()[0]] != ABSENT) {
      throw OutputException.columnTaken();
    }
    filling.spend(1);
    if (isNullForMany(field, found, filling)
        || !column.write(isShared ? object : JsonTree.ROOT, filling)) {
      writeAbsent(field, object, filling);
    }
  }

  /** Whether a column that keeps its members' nulls has its own key's null to keep, too. */
  private static boolean isNullForMany(Field field, int[] found, Filling filling) {
    int own = found[field.keys()[0]];
    return field.column() instanceof TimeColumn times
        && times.keepsGaps()
        && field.whenAbsent() != null
        && own > ABSENT
        && filling.tree.kind(own) == JsonTree.Kind.NULL;
  }

  private static void writeAbsent(Field field, int object, Filling filling) {
    filling.spend(1);
    if (field.whenAbsent() != null) {
      filling.out.writeRaw(field.whenAbsent());
      return;
    }
    String near = field.writer() == null ? "" : nearMiss(field.name(), object, filling.tree);
    throw OutputException.mismatch(
        "", "is missing" + near + "; give it a default in tsnorm.output.schema if it may be");
  }

  private static String nearMiss(String name, int object, JsonTree tree) {
    List<String> keys = new ArrayList<>();
    for (int key = object + 1;
        key < tree.after(object) && keys.size() < MAX_KEYS_SEARCHED;
        key = tree.after(key + 1)) {
      keys.add(tree.end(key) - tree.start(key) <= 2 + 2 * name.length() ? tree.text(key) : "");
    }
    keys.removeIf(String::isEmpty);
    return Suggest.nearest(name, keys)
        .map(key -> ", but the record has " + SafeText.quote(key))
        .orElse("");
  }
}
