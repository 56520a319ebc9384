package io.tsnorm.output.typed;

import io.tsnorm.json.JsonTree;
import io.tsnorm.path.PathState;
import io.tsnorm.type.OutputException;
import java.util.stream.Collectors;
import org.apache.avro.Schema;

/** One type of the user's schema, compiled to write JSON values. All threads share it. */
abstract class ValueWriter {
  final Schema type;

  ValueWriter(Schema type) {
    this.type = type;
  }

  /**
   * Writes a value, which is given as its number in the tree.
   *
   * @param paths those of the timestamps that lead to the value or through it
   * @throws OutputException if it does not fit
   */
  abstract void write(int value, PathState paths, Filling filling);

  /** Whether it is worth a trial with an object or an array. */
  boolean takes(JsonTree.Kind container) {
    return false;
  }

  /** Returns how many of an object's keys it has a place for. */
  int keysKept(int object, Filling filling) {
    return 0;
  }

  final OutputException misfit(int value, Filling filling) {
    return OutputException.mismatch(
        filling.describe(value),
        "has %s, which does not fit %s in %s"
            .formatted(filling.shown(value), nameOf(type), UserSchema.KEY));
  }

  static String nameOf(Schema type) {
    if (type.isUnion()) {
      return type.getTypes().stream().map(ValueWriter::nameOf).collect(Collectors.joining(" or "));
    }
    return type.getLogicalType() == null ? type.getName() : type.getLogicalType().getName();
  }
}
