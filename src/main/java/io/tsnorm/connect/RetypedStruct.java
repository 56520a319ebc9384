package io.tsnorm.connect;

import io.tsnorm.config.OutputStyle.Column;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.extract.ConnectLeaf;
import io.tsnorm.extract.Match;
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
  private @Nullable Plan plan;
  private Schema schema;
  // Kept for later: as in the job, a fault in a record's timestamps comes first.
  private @Nullable OutputException fault;
  private final DataTimes times;
  // Null for a container that has come out as it was.
  private final Map<Plan, @Nullable Schema> built = new HashMap<>();
  private final Map<Plan, ConnectLeaf> leaves = new HashMap<>();
  private final Set<Plan> begun = new HashSet<>();

  /** Takes how far the source's paths have come at the top of the data. */
  RetypedStruct(Schema input, SourceConfig source, PathState start, DataTimes times) {
    this.times = times;
    type = ConnectTypes.of(input);
    schema = input;
    try {
      plan = new Planner(source, times.style().columns()).plan(type, start, true);
      schema = build(input, plan);
    } catch (OutputException e) {
      fault = e;
    }
  }

  @Override
  public Type type() {
    return type;
  }

  /**
   * Returns the plan, or null if no path leads into the schema.
   *
   * @throws OutputException if the columns or the new field cannot be added
   */
  @Nullable Plan plan() {
    if (fault != null) {
      throw fault;
    }
    return plan;
  }

  boolean hasFault() {
    return fault != null;
  }

  Schema schema() {
    return schema;
  }

  /** Returns the new schema of a part, or null if it keeps its own. */
  @Nullable Schema schemaOf(@Nullable Plan part) {
    return built.get(part);
  }

  ConnectLeaf leafOf(@Nullable Plan part) {
    return Objects.requireNonNull(leaves.get(part));
  }

  private Schema build(Schema input, @Nullable Plan part) {
    if (part == null || !part.changes()) {
      return input;
    }
    if (!built.containsKey(part)) {
      if (!begun.add(part)) {
        throw OutputException.mismatch(
            "", "the schema contains itself, so its types cannot change");
      }
      SchemaBuilder builder = part.isRetyped() ? leaf(input, part) : container(input, part);
      Schema output = builder.doc(input.doc()).build();
      built.put(part, part.isRetyped() || !output.equals(input) ? output : null);
    }
    return Objects.requireNonNullElse(built.get(part), input);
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

  /** It loses a default that holds the old types. */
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
    if (List.of().equals(input.defaultValue()) || Map.of().equals(input.defaultValue())) {
      builder.defaultValue(input.defaultValue());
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
