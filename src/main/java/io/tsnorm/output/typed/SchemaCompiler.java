package io.tsnorm.output.typed;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Selector;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.config.OutputStyle.Column;
import io.tsnorm.config.Problems;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.input.InputFormat;
import io.tsnorm.output.avro.TimestampRecord;
import io.tsnorm.path.PathState;
import io.tsnorm.path.Routes;
import io.tsnorm.text.SafeText;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.jspecify.annotations.Nullable;

/** Turns the user's schema into writers, and notes the columns that could not be filled. */
final class SchemaCompiler {
  private final List<FieldConfig> timestamps;
  private final List<Column> kinds;
  private final Problems problems;
  private final Map<String, RecordWriter> records = new HashMap<>();
  private final Set<String> timeColumns = new HashSet<>();
  private final Set<String> nestedColumns = new HashSet<>();
  private final Schema schema;
  private final Set<String> sharedRecords;
  private final Set<Column> kindsFound = EnumSet.noneOf(Column.class);

  /** Takes the sources that will fill the schema, and what {@code output.columns} lists. */
  SchemaCompiler(Schema schema, List<SourceConfig> sources, List<Column> kinds, Problems problems) {
    this.schema = schema;
    sharedRecords = SharedRecords.in(schema);
    timestamps = sources.stream().flatMap(source -> source.fields().stream()).toList();
    this.kinds = kinds;
    this.problems = problems;
  }

  RecordWriter compile() {
    RecordWriter root = record(schema, false);
    for (Column kind : kinds) {
      if (!kindsFound.contains(kind)) {
        problems.add(
            "tsnorm.output.columns",
            "lists %s, but %s has no field for it; add one such as %s beside the timestamp column %s"
                .formatted(
                    kind.id(),
                    UserSchema.KEY,
                    kind.nameBeside(FieldConfig.MAIN),
                    FieldConfig.MAIN));
      }
    }
    return root;
  }

  /** Returns how a source's timestamps meet the compiled schema. */
  SourceColumns columnsOf(SourceConfig source) {
    return new SourceColumns(
        pathsWithColumns(source),
        source.fields().stream()
            .collect(
                Collectors.toMap(
                    FieldConfig::name, field -> PathOutline.of(field, source), (one, same) -> one)),
        Set.copyOf(nestedColumns));
  }

  private PathState pathsWithColumns(SourceConfig source) {
    List<Selector> selectors =
        source.fields().stream()
            .filter(field -> hasColumn(field, source))
            // With `after`, the timestamp is only a part of the value.
            .flatMap(
                field -> Stream.of(field.after().isEmpty() ? field.path() : null, field.zonePath()))
            .filter(Objects::nonNull)
            .flatMap(path -> path.selectors().stream())
            .toList();
    InputFormat format = InputFormat.of(source);
    // What lies inside a timestamp, such as its seconds and nanos, is a part of it.
    Function<Selector, List<Step>> andBelow =
        selector ->
            Stream.concat(
                    format.stepsOf(selector, source).stream(), Stream.of(new FieldPath.AnyDepth()))
                .toList();
    return new Routes(selectors, andBelow).start();
  }

  private boolean hasColumn(FieldConfig timestamp, SourceConfig source) {
    return timeColumns.contains(timestamp.name())
        || (timeColumns.contains(TypedShape.OTHER_TIMES)
            && source.otherTimes().contains(timestamp));
  }

  private ValueWriter writer(Schema type, boolean inArray) {
    return switch (type.getType()) {
      case UNION ->
          new UnionWriter(type, type.getTypes().stream().map(t -> writer(t, inArray)).toList());
      case ARRAY -> new ArrayWriter(type, writer(type.getElementType(), true));
      case MAP -> new MapWriter(type, writer(type.getValueType(), inArray));
      case RECORD -> record(type, inArray);
      default -> new ScalarWriter(type);
    };
  }

  private RecordWriter record(Schema type, boolean inArray) {
    RecordWriter known = records.get(type.getFullName());
    if (known != null) {
      return known;
    }
    boolean isShared = sharedRecords.contains(type.getFullName());
    RecordWriter record = new RecordWriter(type, isShared);
    records.put(type.getFullName(), record);
    for (Schema.Field field : type.getFields()) {
      TimeColumn times = timeColumn(field);
      StampColumn column = times == null ? sideColumn(field, type) : times;
      if (times != null) {
        timeColumns.add(field.name());
        if (isShared || !type.getFullName().equals(schema.getFullName())) {
          nestedColumns.add(field.name());
        }
        note(field, fault(field.name(), times, inArray));
      }
      record.define(field, column == null ? writer(field.schema(), inArray) : null, column);
    }
    return record;
  }

  /** Optional members that no timestamp is named for can still take an empty array, or nulls. */
  private @Nullable TimeColumn timeColumn(Schema.Field field) {
    TimeColumn column = TimeColumn.of(field);
    boolean isNamed =
        field.name().equals(TypedShape.OTHER_TIMES)
            || timestamps.stream().anyMatch(timestamp -> timestamp.name().equals(field.name()));
    return column != null && column.keepsGaps() && !isNamed ? null : column;
  }

  private @Nullable SideColumn sideColumn(Schema.Field field, Schema record) {
    int bar = field.name().lastIndexOf('_');
    Schema.Field beside = bar < 0 ? null : record.getField(field.name().substring(0, bar));
    TimeColumn times = beside == null ? null : timeColumn(beside);
    for (Column kind : kinds) {
      if (beside != null && times != null && field.name().equals(kind.nameBeside(beside.name()))) {
        kindsFound.add(kind);
        SideColumn column = SideColumn.of(kind, beside.name(), field.schema());
        if (times.holdsMany()) {
          note(field, "stands beside many timestamps; give those the type Timestamp instead");
        } else if (column == null) {
          note(
              field,
              "is filled by tsnorm.output.columns, so it must be " + SideColumn.typesFor(kind));
        }
        return column;
      }
    }
    return null;
  }

  private void note(Schema.Field field, @Nullable String fault) {
    if (fault != null) {
      problems.add(UserSchema.KEY, "the field " + SafeText.quote(field.name()) + " " + fault);
    }
  }

  private @Nullable String fault(String name, TimeColumn column, boolean inArray) {
    if (column.leaf.getType() == Schema.Type.RECORD
        && !encodingOf(column.leaf).equals(encodingOf(TimestampRecord.SCHEMA))) {
      return "has a Timestamp that differs from ours; just name io.tsnorm.avro.Timestamp";
    }
    if (name.equals(TypedShape.OTHER_TIMES) && column.holdsMany()) {
      return null;
    }
    List<FieldConfig> named = timestamps.stream().filter(t -> t.name().equals(name)).toList();
    if (named.isEmpty()) {
      return "has a timestamp type, but no timestamp has that name; name it time for the main"
          + " one, or set tsnorm.field."
          + name
          + ".path";
    }
    boolean many = named.stream().anyMatch(t -> t.path() != null && t.path().hasWildcard());
    return many && !column.holdsMany() && !inArray
        ? "holds one timestamp, but its path has [*]; make it an array or a map"
        : null;
  }

  /** Returns what decides a record's encoding, less the namespaces. */
  private static String encodingOf(Schema record) {
    return SchemaNormalization.toParsingForm(record)
        .replaceAll("\"name\":\"[\\w.]*\\.", "\"name\":\"");
  }
}
