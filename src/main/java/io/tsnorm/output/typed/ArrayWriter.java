package io.tsnorm.output.typed;

import io.tsnorm.json.JsonTree;
import io.tsnorm.path.PathState;
import io.tsnorm.type.OutputException;
import org.apache.avro.Schema;

/** Writes a JSON array as an Avro array. */
final class ArrayWriter extends ValueWriter {
  private final ValueWriter members;

  ArrayWriter(Schema type, ValueWriter members) {
    super(type);
    this.members = members;
  }

  @Override
  boolean takes(JsonTree.Kind container) {
    return container == JsonTree.Kind.ARRAY;
  }

  @Override
  void write(int array, PathState paths, Filling filling) {
    JsonTree tree = filling.tree;
    if (tree.kind(array) != JsonTree.Kind.ARRAY) {
      throw misfit(array, filling);
    }
    int length = tree.length(array);
    if (length > 0) {
      filling.out.writeLong(length);
    }
    for (int i = 0, member = array + 1; i < length; i++, member = tree.after(member)) {
      filling.times.enterMember(i);
      try {
        filling.spend(1);
        members.write(member, paths.index(i), filling);
      } catch (OutputException e) {
        throw e.under("[" + i + "]");
      } finally {
        filling.times.leaveMember();
      }
    }
    filling.out.writeLong(0);
  }
}
