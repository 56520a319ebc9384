package io.tsnorm.output.typed;

import io.tsnorm.output.avro.SchemaParts;
import java.util.HashSet;
import java.util.Set;
import org.apache.avro.Schema;

/** Finds the record types that can stand for several objects of one record. */
final class SharedRecords {
  private final Set<String> seen = new HashSet<>();
  private final Set<String> shared = new HashSet<>();

  private SharedRecords() {}

  /** Returns the full names of those in an array or a map, or used in more than one place. */
  static Set<String> in(Schema schema) {
    SharedRecords search = new SharedRecords();
    search.visit(schema, false);
    return search.shared;
  }

  private void visit(Schema type, boolean isRepeated) {
    boolean isRecord = type.getType() == Schema.Type.RECORD;
    boolean repeats = isRepeated || (isRecord ? !seen.add(type.getFullName()) : !type.isUnion());
    if (!isRecord || !repeats || shared.add(type.getFullName())) {
      SchemaParts.innerTypes(type).forEach(inner -> visit(inner, repeats));
    }
  }
}
