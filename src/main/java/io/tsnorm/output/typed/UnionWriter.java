package io.tsnorm.output.typed;

import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.json.JsonTree;
import io.tsnorm.path.PathState;
import io.tsnorm.type.OutputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.avro.Schema;

/** Writes a value as the first branch that it fits. */
final class UnionWriter extends ValueWriter {
  private final ValueWriter[] branches;
  private final int[] forObjects;
  private final int[] forArrays;

  UnionWriter(Schema type, List<ValueWriter> writers) {
    super(type);
    branches = writers.toArray(ValueWriter[]::new);
    forObjects = branchesFor(JsonTree.Kind.OBJECT);
    forArrays = branchesFor(JsonTree.Kind.ARRAY);
  }

  private int[] branchesFor(JsonTree.Kind container) {
    return IntStream.range(0, branches.length).filter(i -> branches[i].takes(container)).toArray();
  }

  @Override
  void write(int value, PathState paths, Filling filling) {
    JsonTree.Kind kind = filling.tree.kind(value);
    int[] candidates = kind == JsonTree.Kind.OBJECT ? forObjects : forArrays;
    if (kind != JsonTree.Kind.OBJECT && kind != JsonTree.Kind.ARRAY) {
      writeScalar(value, filling);
    } else if (candidates.length == 1) {
      filling.out.writeLong(candidates[0]);
      branches[candidates[0]].write(value, paths, filling);
    } else {
      tryEach(bestFirst(candidates, value, filling), value, paths, filling);
    }
  }

  private void writeScalar(int value, Filling filling) {
    int start = filling.out.position();
    for (int i = 0; i < branches.length; i++) {
      if (branches[i] instanceof ScalarWriter scalar) {
        filling.out.rewind(start);
        filling.out.writeLong(i);
        if (scalar.tryWrite(value, filling)) {
          return;
        }
      }
    }
    throw misfit(value, filling);
  }

  /** Puts first the branch that leaves out the fewest of an object's keys. */
  private List<Integer> bestFirst(int[] candidates, int object, Filling filling) {
    int[] kept = new int[branches.length];
    List<Integer> order = new ArrayList<>(candidates.length);
    for (int i : candidates) {
      kept[i] = branches[i].keysKept(object, filling);
      order.add(i);
    }
    order.sort(Comparator.comparingInt(i -> -kept[i]));
    return order;
  }

  private void tryEach(List<Integer> order, int value, PathState paths, Filling filling) {
    int start = filling.out.position();
    int dropped = filling.leftOut.count();
    OutputException first = null;
    for (int i : order) {
      filling.rewind(start, dropped);
      filling.spend(1);
      filling.out.writeLong(i);
      try {
        branches[i].write(value, paths, filling);
        return;
      } catch (OutputException e) {
        if (e.code() != ErrorCode.SCHEMA_MISMATCH) {
          throw e;
        }
        first = first == null ? e : first;
      }
    }
    throw first == null ? misfit(value, filling) : first;
  }
}
