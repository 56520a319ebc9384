package io.tsnorm.output.inline;

import io.tsnorm.config.OutputStyle.Column;
import io.tsnorm.output.OutputException;
import io.tsnorm.output.avro.AvroColumns;
import io.tsnorm.output.avro.SchemaParts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.avro.JsonProperties;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Builds the output's Avro schema from a plan: the input's, but for the timestamps. */
final class RetypedSchema {
  private final List<Column> columns;
  private final Set<AvroPlan> changed = new HashSet<>();
  private final Map<AvroPlan, Schema> records = new HashMap<>();
  // The full names that the output uses, and the changed forms of each record of the input.
  private final Map<String, Schema> named = new HashMap<>();
  private final Map<String, List<Schema>> forms = new HashMap<>();

  private RetypedSchema(List<Column> columns) {
    this.columns = columns;
  }

  /**
   * Returns the schema.
   *
   * @throws OutputException if a column's name is taken
   */
  static Schema of(AvroPlan top, List<Column> columns) {
    RetypedSchema builder = new RetypedSchema(columns);
    builder.markChanged(top);
    builder.noteUnchanged(top.input, top, new HashSet<>());
    return builder.build(top.input, top, "normalized");
  }

  private void markChanged(AvroPlan top) {
    Set<AvroPlan> all = new LinkedHashSet<>();
    collect(top, all);
    // A recursive type needs several rounds.
    for (int before = -1; before < changed.size(); ) {
      before = changed.size();
      for (AvroPlan plan : all) {
        if (plan.time != null
            || plan.parts.stream()
                .anyMatch(p -> p != null && (changed.contains(p) || !p.columnSuffixes.isEmpty()))) {
          changed.add(plan);
        }
      }
    }
  }

  private static void collect(@Nullable AvroPlan plan, Set<AvroPlan> all) {
    if (plan != null && all.add(plan)) {
      plan.parts.forEach(part -> collect(part, all));
    }
  }

  /** A type that is also used as it was keeps its name. */
  private void noteUnchanged(Schema type, @Nullable AvroPlan plan, Set<AvroPlan> seen) {
    if (plan == null || !changed.contains(plan)) {
      SchemaParts.namedTypes(type, named);
    } else if (plan.time == null && seen.add(plan)) {
      List<Schema> inner = SchemaParts.innerTypes(type);
      for (int i = 0; i < inner.size(); i++) {
        noteUnchanged(inner.get(i), plan.parts.get(i), seen);
      }
    }
  }

  private Schema build(Schema type, @Nullable AvroPlan plan, String fieldName) {
    if (plan == null || !changed.contains(plan)) {
      return type;
    }
    if (plan.time != null) {
      return plan.time.schema();
    }
    if (type.getType() == Schema.Type.RECORD) {
      Schema known = records.get(plan);
      return known != null ? known : buildRecord(plan, fieldName);
    }
    List<Schema> inner = new ArrayList<>(SchemaParts.innerTypes(type));
    for (int i = 0; i < inner.size(); i++) {
      inner.set(i, build(inner.get(i), plan.parts.get(i), fieldName));
    }
    Schema built =
        switch (type.getType()) {
          case ARRAY -> Schema.createArray(inner.get(0));
          case MAP -> Schema.createMap(inner.get(0));
          default -> Schema.createUnion(inner);
        };
    type.getObjectProps().forEach(built::addProp);
    return built;
  }

  private Schema buildRecord(AvroPlan plan, String fieldName) {
    Schema input = plan.input;
    Schema record = emptyRecord(input, fieldName);
    records.put(plan, record);
    List<Schema.Field> fields = new ArrayList<>();
    for (Schema.Field field : input.getFields()) {
      AvroPlan part = plan.parts.get(field.pos());
      fields.add(
          part != null && changed.contains(part) ? retyped(field, part) : SchemaParts.copy(field));
      for (String suffix : part == null ? List.<String>of() : part.columnSuffixes) {
        columns.forEach(column -> fields.add(AvroColumns.field(column, field.name() + suffix)));
      }
    }
    Set<String> names = new HashSet<>();
    for (Schema.Field field : fields) {
      if (!names.add(field.name())) {
        throw OutputException.columnTaken().under(field.name());
      }
    }
    record.setFields(fields);
    // Debezium's before and after stay one type if both change alike.
    List<Schema> earlier = forms.computeIfAbsent(input.getFullName(), name -> new ArrayList<>());
    Schema same =
        earlier.stream().filter(f -> f.getFields().equals(fields)).findFirst().orElse(record);
    earlier.add(same);
    records.put(plan, same);
    return same;
  }

  /** A second form of a type moves to a namespace of its own. Avro resolves by the short name. */
  private Schema emptyRecord(Schema input, String fieldName) {
    String space = input.getNamespace();
    while (named.containsKey(space == null ? input.getName() : space + "." + input.getName())) {
      space = space == null ? fieldName : space + "." + fieldName;
    }
    Schema record = Schema.createRecord(input.getName(), input.getDoc(), space, input.isError());
    input.getAliases().forEach(record::addAlias);
    input.getObjectProps().forEach(record::addProp);
    if (!record.getFullName().equals(input.getFullName())) {
      record.addAlias(input.getName(), Objects.toString(input.getNamespace(), ""));
    }
    named.put(record.getFullName(), record);
    return record;
  }

  private Schema.Field retyped(Schema.Field field, AvroPlan plan) {
    Schema type = build(field.schema(), plan, field.name());
    Object fallback = field.hasDefaultValue() ? defaultOf(field.defaultVal(), plan) : null;
    return SchemaParts.copy(field, type, fallback);
  }

  /** Returns a default with its timestamps in their new type. */
  private static @Nullable Object defaultOf(@Nullable Object written, @Nullable AvroPlan plan) {
    if (plan == null) {
      return written;
    }
    if (plan.time != null) {
      Long count = plan.time.readDefault(plan.input, written, plan.reach);
      return count == null ? JsonProperties.NULL_VALUE : count;
    }
    if (plan.input.isUnion()) {
      return plan.parts.isEmpty() ? written : defaultOf(written, plan.parts.get(0));
    }
    if (written instanceof List<?> members && plan.input.getType() == Schema.Type.ARRAY) {
      return members.stream().map(member -> defaultOf(member, plan.parts.get(0))).toList();
    }
    if (!(written instanceof Map<?, ?> entries) || plan.parts.isEmpty()) {
      return written;
    }
    Map<Object, @Nullable Object> converted = new LinkedHashMap<>();
    entries.forEach(
        (key, value) -> converted.put(key, defaultOf(value, partNamed(plan, key.toString()))));
    return converted;
  }

  private static @Nullable AvroPlan partNamed(AvroPlan plan, String key) {
    if (plan.input.getType() != Schema.Type.RECORD) {
      return plan.parts.get(0);
    }
    Schema.Field field = plan.input.getField(key);
    return field == null ? null : plan.parts.get(field.pos());
  }
}
