package io.tsnorm.sandbox;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;

/** The registry's compatibility levels, judged by Avro's own checker. */
enum Compatibility {
  NONE(false, false, false),
  BACKWARD(true, false, false),
  BACKWARD_TRANSITIVE(true, false, true),
  FORWARD(false, true, false),
  FORWARD_TRANSITIVE(false, true, true),
  FULL(true, true, false),
  FULL_TRANSITIVE(true, true, true);

  private final boolean readsOld;
  private final boolean readByOld;
  private final boolean transitive;

  Compatibility(boolean readsOld, boolean readByOld, boolean transitive) {
    this.readsOld = readsOld;
    this.readByOld = readByOld;
    this.transitive = transitive;
  }

  static Compatibility named(String name) {
    for (Compatibility level : values()) {
      if (level.name().equalsIgnoreCase(name)) {
        return level;
      }
    }
    throw new ApiError(
        ApiError.INVALID_LEVEL, "The level must be one of " + Arrays.toString(values()));
  }

  /** Returns what keeps {@code candidate} from following {@code earlier}, oldest first. */
  List<String> faults(Schema candidate, List<Schema> earlier) {
    List<String> faults = new ArrayList<>();
    int first = transitive ? 0 : Math.max(0, earlier.size() - 1);
    for (Schema old : earlier.subList(first, earlier.size())) {
      if (readsOld) {
        check(candidate, old, "the new schema cannot read old data", faults);
      }
      if (readByOld) {
        check(old, candidate, "the old schema cannot read new data", faults);
      }
    }
    return faults;
  }

  private static void check(Schema reader, Schema writer, String what, List<String> faults) {
    for (SchemaCompatibility.Incompatibility fault :
        SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
            .getResult()
            .getIncompatibilities()) {
      faults.add(
          what + ": " + fault.getType() + " at " + fault.getLocation() + ", " + fault.getMessage());
    }
  }
}
