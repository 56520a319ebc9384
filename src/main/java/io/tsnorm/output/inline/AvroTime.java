package io.tsnorm.output.inline;

import io.tsnorm.config.OutputStyle.Precision;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.extract.TypeNames;
import io.tsnorm.extract.Value;
import io.tsnorm.input.avro.AvroCursor;
import io.tsnorm.input.avro.AvroWalker;
import io.tsnorm.input.avro.GenericAvro;
import io.tsnorm.output.OutputException;
import io.tsnorm.output.Stamp;
import io.tsnorm.output.avro.AvroBuffer;
import io.tsnorm.output.avro.TimestampTypes;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The new type of an Avro value that is a timestamp: a logical type, perhaps in a union with null.
 *
 * @param nullBranch the index of null in that union, or -1 if there is none
 */
record AvroTime(Precision precision, int nullBranch) {
  /** Whether a value of this type can be a timestamp at all. */
  static boolean canHold(Schema declared) {
    return branchesOf(declared).stream()
        .anyMatch(t -> t.getType() != Schema.Type.NULL && t.getType() != Schema.Type.BOOLEAN);
  }

  /** Whether the type is meant for what the path reads, whichever branch a value takes. */
  static boolean suits(Schema declared, Target target) {
    return switch (declared.getType()) {
      case UNION -> declared.getTypes().stream().allMatch(branch -> suits(branch, target));
      case ARRAY, MAP -> false;
      case RECORD ->
          target.readsStructure(
              AvroWalker.typeName(declared),
              declared.getFields().stream().map(Schema.Field::name).toList());
      default -> !TypeNames.isTimeOfDay(AvroWalker.typeName(declared));
    };
  }

  static boolean canBe(Schema.Type wanted, Schema declared) {
    return branchesOf(declared).stream().anyMatch(branch -> branch.getType() == wanted);
  }

  /** Takes the field that has the type, if one does. Its default decides a union's order. */
  static AvroTime of(
      Schema declared, Schema.@Nullable Field field, Reach reach, Precision precision) {
    boolean canBeBlank =
        Stream.of(Schema.Type.STRING, Schema.Type.BYTES, Schema.Type.FIXED)
            .anyMatch(type -> canBe(type, declared));
    boolean nullable = declared.isNullable() || reach.allowsNoTime(canBeBlank);
    if (field != null && field.hasDefaultValue()) {
      Long count = new AvroTime(precision, -1).readDefault(declared, field.defaultVal(), reach);
      return new AvroTime(precision, count == null ? 0 : nullable ? 1 : -1);
    }
    boolean isNullLast = declared.isNullable() && !branchesOf(declared).get(0).isNullable();
    return new AvroTime(precision, !nullable ? -1 : isNullLast ? 1 : 0);
  }

  private static List<Schema> branchesOf(Schema declared) {
    return declared.isUnion() ? declared.getTypes() : List.of(declared);
  }

  /** Returns the value of a datum that is known to be sound, as a path would find it. */
  static Value valueOf(Schema declared, byte[] bytes, int from, int to, boolean inRow) {
    AvroCursor in = new AvroCursor(bytes, from, to);
    Schema type = declared.isUnion() ? declared.getTypes().get((int) in.readLong()) : declared;
    return AvroWalker.value(type, bytes, in.position(), to, inRow);
  }

  /** Returns a default in the new type, or null if it is no time that this type holds. */
  @Nullable Long readDefault(Schema declared, @Nullable Object written, Reach reach) {
    if (written == null) {
      return null;
    }
    try {
      byte[] data = GenericAvro.encodeDefault(new Schema.Field("f", declared, null, written));
      Value value = valueOf(declared, data, 0, data.length, reach.inRow());
      Stamp stamp = reach.retyping().get(0).readDefault(value);
      return stamp == null ? null : Long.valueOf(count(stamp));
    } catch (AvroRuntimeException | OutputException e) {
      return null;
    }
  }

  Schema schema() {
    Schema time = TimestampTypes.of(precision);
    Schema none = Schema.create(Schema.Type.NULL);
    return switch (nullBranch) {
      case 0 -> Schema.createUnion(none, time);
      case 1 -> Schema.createUnion(time, none);
      default -> time;
    };
  }

  void write(@Nullable Stamp stamp, AvroBuffer out) {
    if (nullBranch >= 0) {
      out.writeLong(stamp == null ? nullBranch : 1 - nullBranch);
    } else if (stamp == null) {
      throw OutputException.mismatch("", "a value that is required gives no timestamp");
    }
    if (stamp != null) {
      out.writeLong(count(stamp));
    }
  }

  private long count(Stamp stamp) {
    // Avro has no type for seconds.
    int unit = Math.min(precision.nanosPerUnit(), Precision.MILLIS.nanosPerUnit());
    try {
      return stamp.cutTo(precision).count(unit, 0);
    } catch (ArithmeticException e) {
      throw new OutputException(
              ErrorCode.OUT_OF_RANGE,
              stamp.toReading().original(),
              "is outside timestamp-nanos, which runs from 1677 to 2262; set tsnorm.output.precision=micros")
          .under(stamp.name());
    }
  }
}
