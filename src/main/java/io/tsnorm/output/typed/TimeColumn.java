package io.tsnorm.output.typed;

import io.tsnorm.extract.Stamp;
import io.tsnorm.output.avro.AvroBuffer;
import io.tsnorm.output.avro.TimestampRecord;
import io.tsnorm.time.OffsetInstant;
import io.tsnorm.type.OutputException;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * A field of the user's schema that takes normalized timestamps: a {@code Timestamp}, a timestamp
 * logical type, or an array or map of either, perhaps in a union. The members may be optional.
 */
final class TimeColumn implements StampColumn {
  private static final Map<String, Integer> NANOS_PER_UNIT =
      Map.of(
          "timestamp-millis", 1_000_000,
          "timestamp-micros", 1_000,
          "timestamp-nanos", 1,
          "local-timestamp-millis", 1_000_000,
          "local-timestamp-micros", 1_000,
          "local-timestamp-nanos", 1);

  /** The type of one timestamp. */
  final Schema leaf;

  private final String name;
  // In the field's union, or -1 if it is no union.
  private final int branch;
  private final Schema.Type holder;
  // In the members' union with null, or -1 if they have none.
  private final int nullBranch;
  private final String logicalType;
  // Zero for a Timestamp.
  private final int nanosPerUnit;
  private final boolean isLocal;

  private TimeColumn(String name, int branch, Schema type, Schema member) {
    this.name = name;
    this.branch = branch;
    leaf = withoutNull(member);
    nullBranch = member.isUnion() ? member.getIndexNamed("null") : -1;
    holder = type.getType();
    logicalType = logicalType(leaf);
    nanosPerUnit =
        leaf.getType() == Schema.Type.LONG ? NANOS_PER_UNIT.getOrDefault(logicalType, 1) : 0;
    isLocal = logicalType.startsWith("local");
  }

  /** Returns the column that a field is, or null. */
  static @Nullable TimeColumn of(Schema.Field field) {
    Schema declared = field.schema();
    List<Schema> branches = declared.isUnion() ? declared.getTypes() : List.of(declared);
    for (int i = 0; i < branches.size(); i++) {
      Schema type = branches.get(i);
      Schema member =
          switch (type.getType()) {
            case ARRAY -> type.getElementType();
            case MAP -> type.getValueType();
            default -> type;
          };
      if (isTime(withoutNull(member))) {
        return new TimeColumn(field.name(), declared.isUnion() ? i : -1, type, member);
      }
    }
    return null;
  }

  private static Schema withoutNull(Schema type) {
    return type.isUnion() && type.getTypes().size() == 2 && type.isNullable()
        ? type.getTypes().get(1 - type.getIndexNamed("null"))
        : type;
  }

  static boolean isTime(Schema type) {
    return switch (type.getType()) {
      case LONG -> NANOS_PER_UNIT.containsKey(logicalType(type));
      // A copy counts as ours under any namespace.
      case RECORD -> type.getName().equals("Timestamp") && type.getField("utc") != null;
      default -> false;
    };
  }

  private static String logicalType(Schema type) {
    return String.valueOf(type.getProp("logicalType"));
  }

  boolean holdsMany() {
    return holder == Schema.Type.ARRAY || holder == Schema.Type.MAP;
  }

  boolean keepsGaps() {
    return nullBranch >= 0;
  }

  @Override
  public boolean write(int object, Filling filling) {
    if (holdsMany()) {
      filling.spend(filling.times.size(keepsGaps()) / 16);
      writeMany(filling.times.many(name, object, keepsGaps()), filling);
      return true;
    }
    Stamp stamp = filling.times.one(name, object);
    if (stamp != null) {
      writeBranch(filling.out);
      writeLeaf(filling.take(stamp), filling.out);
    }
    return stamp != null;
  }

  private void writeMany(List<ColumnTimes.Entry> entries, Filling filling) {
    AvroBuffer out = filling.out;
    writeBranch(out);
    if (!entries.isEmpty()) {
      out.writeLong(entries.size());
    }
    for (ColumnTimes.Entry entry : entries) {
      Stamp stamp = entry.stamp();
      if (holder == Schema.Type.MAP) {
        out.writeString(entry.key());
      }
      if (keepsGaps()) {
        out.writeLong(stamp == null ? nullBranch : 1 - nullBranch);
      }
      if (stamp != null) {
        writeLeaf(filling.take(stamp), out);
      }
    }
    out.writeLong(0);
  }

  private void writeBranch(AvroBuffer out) {
    if (branch >= 0) {
      out.writeLong(branch);
    }
  }

  private void writeLeaf(Stamp stamp, AvroBuffer out) {
    if (nanosPerUnit == 0) {
      TimestampRecord.write(stamp, out);
      return;
    }
    if (stamp.nano() % nanosPerUnit != 0) {
      throw misfit(
          stamp,
          "is finer than %s; give it a finer type, or Timestamp, or cut it with tsnorm.output.precision"
              .formatted(logicalType));
    }
    try {
      out.writeLong(stamp.count(nanosPerUnit, isLocal ? stamp.offsetSeconds() : 0));
    } catch (ArithmeticException e) {
      throw misfit(
          stamp, "is outside the range of " + logicalType + "; give it the type Timestamp");
    }
  }

  private static OutputException misfit(Stamp stamp, String cause) {
    String utc = new OffsetInstant(stamp.epochSecond(), stamp.nano(), 0).utcText();
    return OutputException.mismatch(stamp.originalText(), "has " + utc + ", which " + cause);
  }
}
