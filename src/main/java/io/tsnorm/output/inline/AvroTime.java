package io.tsnorm.output.inline;

import io.tsnorm.config.OutputStyle.Precision;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.extract.Edits;
import io.tsnorm.extract.Stamp;
import io.tsnorm.input.avro.AvroValues;
import io.tsnorm.output.avro.AvroBuffer;
import io.tsnorm.output.avro.TimestampTypes;
import io.tsnorm.type.OutputException;
import io.tsnorm.type.Plan;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The new type of an Avro value that is a timestamp: a logical type, perhaps in a union with null.
 *
 * @param nullBranch the index of null in that union, or -1 if there is none
 */
record AvroTime(Precision precision, int nullBranch) {
  /** Takes the field that has the type, if one does. Its default decides a union's order. */
  static AvroTime of(
      Schema declared, Schema.@Nullable Field field, Plan plan, Precision precision) {
    boolean nullable = declared.isNullable() || plan.allowsNoTime();
    if (field != null && field.hasDefaultValue()) {
      Long count = new AvroTime(precision, -1).readDefault(declared, field.defaultVal(), plan);
      return new AvroTime(precision, count == null ? 0 : nullable ? 1 : -1);
    }
    boolean isNullLast =
        declared.isUnion() && declared.isNullable() && !declared.getTypes().get(0).isNullable();
    return new AvroTime(precision, !nullable ? -1 : isNullLast ? 1 : 0);
  }

  /** Returns a default in the new type, or null if it is no time that this type holds. */
  @Nullable Long readDefault(Schema declared, @Nullable Object written, Plan plan) {
    try {
      Stamp stamp =
          written == null
              ? null
              : Edits.readDefault(plan, AvroValues.ofDefault(declared, plan.type(), written));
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
              stamp.originalText(),
              "is outside timestamp-nanos, which runs from 1677 to 2262; set tsnorm.output.precision=micros")
          .under(stamp.name());
    }
  }
}
