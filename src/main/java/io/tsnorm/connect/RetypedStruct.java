package io.tsnorm.connect;

import io.tsnorm.config.OutputStyle;
import io.tsnorm.config.OutputStyle.Column;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.extract.ConnectLeaf;
import io.tsnorm.extract.Match;
import io.tsnorm.extract.TimeText;
import io.tsnorm.extract.Value;
import io.tsnorm.path.PathState;
import io.tsnorm.type.OutputException;
import io.tsnorm.type.Plan;
import io.tsnorm.type.Planner;
import io.tsnorm.type.Type;
import io.tsnorm.type.Type.Shape;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.jspecify.annotations.Nullable;

/** One of Connect's schemas with its plan, and the schema that carrying that out gives. */
final class RetypedStruct implements Match.Declaration {
  private final Type type;
  private final @Nullable Plan plan;
  private final Schema schema;
  private final DataTimes times;
  private final Map<Plan, Schema> changed = new HashMap<>();
  private final Map<Plan, ConnectLeaf> leaves = new HashMap<>();
  private final Set<Plan> begun = new HashSet<>();

  /**
   * Takes how far the source's paths have come at the top of the data.
   *
   * @throws OutputException if the columns or the new field cannot be added
   */
  RetypedStruct(Schema input, SourceConfig source, PathState start, OutputStyle style) {
    times = new DataTimes(style, new TimeText(style));
    type = ConnectTypes.of(input);
    plan = new Planner(source, style.columns()).plan(type, start, true);
    schema = build(input, plan);
  }

  @Override
  public Type type() {
    return type;
  }

  @Nullable Plan plan() {
    return plan;
  }

  Schema schema() {
    return schema;
  }

  /** Returns the new schema of a part, or null if it keeps its own. */
  @Nullable Schema schemaOf(@Nullable Plan part) {
    return changed.get(part);
  }

  ConnectLeaf leafOf(@Nullable Plan part) {
    return Objects.requireNonNull(leaves.get(part));
  }

  private Schema build(Schema input, @Nullable Plan part) {
    if (part == null || !part.changes()) {
      return input;
    }
    if (begun.add(part)) {
      SchemaBuilder builder = part.isRetyped() ? leaf(input, part) : container(input, part);
      changed.put(part, builder.doc(input.doc()).build());
    }
    Schema built = changed.get(part);
    if (built == null) {
      throw OutputException.mismatch("", "the schema contains itself, so its types cannot change");
    }
    return built;
  }

  private SchemaBuilder leaf(Schema input, Plan part) {
    Value written =
        input.defaultValue() == null ? null : DataValues.of(input.defaultValue(), part.type());
    ConnectLeaf leaf = ConnectLeaf.of(part, input.isOptional(), written, times.text());
    leaves.put(part, leaf);
    SchemaBuilder builder = leaf.isOptional() ? times.timeType().optional() : times.timeType();
    // A struct as a default would have to have the very schema that it is a part of.
    return leaf.fallback() == null || builder.type() == Schema.Type.STRUCT
        ? builder
        : builder.defaultValue(times.timeOf(leaf.fallback(), builder));
  }

  /** It loses its default, which holds the old types. */
  private SchemaBuilder container(Schema input, Plan part) {
    SchemaBuilder builder =
        switch (input.type()) {
          case ARRAY -> SchemaBuilder.array(build(input.valueSchema(), part.part(0)));
          case MAP ->
              SchemaBuilder.map(input.keySchema(), build(input.valueSchema(), valuesOf(part)));
          default -> struct(input, part);
        };
    builder.name(input.name()).version(input.version());
    if (input.parameters() != null) {
      builder.parameters(input.parameters());
    }
    return input.isOptional() ? builder.optional() : builder;
  }

  private static @Nullable Plan valuesOf(Plan map) {
    Plan entry = map.part(0);
    return entry != null && entry.type().shape() == Shape.PAIR ? entry.part(1) : entry;
  }

  private SchemaBuilder struct(Schema input, Plan struct) {
    SchemaBuilder builder = SchemaBuilder.struct();
    for (Field field : input.fields()) {
      Plan part = struct.part(field.index());
      builder.field(field.name(), build(field.schema(), part));
      for (String suffix : part == null ? List.<String>of() : part.columnSuffixes()) {
        addColumns(field.name() + suffix, builder);
      }
    }
    Plan.NewField added = struct.newField();
    if (added != null) {
      SchemaBuilder time = times.timeType();
      builder.field(added.name(), (added.isOptional() ? time.optional() : time).build());
      addColumns(added.name(), builder);
    }
    return builder;
  }

  private void addColumns(String timestamp, SchemaBuilder struct) {
    for (Column column : times.style().columns()) {
      struct.field(column.nameBeside(timestamp), DataTimes.columnType(column));
    }
  }
}
