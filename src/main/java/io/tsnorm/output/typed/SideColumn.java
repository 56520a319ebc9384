package io.tsnorm.output.typed;

import io.tsnorm.config.OutputStyle.Column;
import io.tsnorm.extract.Stamp;
import io.tsnorm.output.avro.AvroBuffer;
import io.tsnorm.output.avro.AvroColumns;
import io.tsnorm.output.avro.TimestampRecord;
import io.tsnorm.type.OutputException;
import java.util.List;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * A field of the user's schema that {@code output.columns} fills, such as {@code time_offset}.
 *
 * @param timestamp the name of the timestamp's column
 * @param branch the index of {@code type} in the field's union, or -1 if it is no union
 * @param nullBranch the same for null
 */
record SideColumn(Column kind, String timestamp, Schema.Type type, int branch, int nullBranch)
    implements StampColumn {
  /** Returns the column, or null if the field's type cannot hold that kind. */
  static @Nullable SideColumn of(Column kind, String timestamp, Schema declared) {
    List<Schema> branches = declared.isUnion() ? declared.getTypes() : List.of(declared);
    int nullBranch = branches.indexOf(Schema.create(Schema.Type.NULL));
    for (int i = 0; i < branches.size(); i++) {
      if (holds(kind, branches.get(i))) {
        return new SideColumn(
            kind, timestamp, branches.get(i).getType(), declared.isUnion() ? i : -1, nullBranch);
      }
    }
    return null;
  }

  private static boolean holds(Column kind, Schema type) {
    if (type.getLogicalType() != null) {
      return kind == Column.DATE && type.getLogicalType() instanceof LogicalTypes.Date;
    }
    return switch (type.getType()) {
      case INT, LONG -> kind == Column.OFFSET;
      case STRING -> kind != Column.OFFSET;
      case FIXED -> kind == Column.PACKED && type.getFixedSize() == Long.BYTES;
      case ARRAY -> kind == Column.FLAGS && holds(Column.ORIGINAL, type.getElementType());
      default -> false;
    };
  }

  /** Names the types that {@link #of} takes. */
  static String typesFor(Column kind) {
    return switch (kind) {
      case OFFSET -> "an int or a long";
      case PACKED -> "a fixed of size 8 or a string";
      case FLAGS -> "a string or an array of strings";
      case ORIGINAL -> "a string";
      case DATE -> "an int with the logical type date, or a string";
    };
  }

  @Override
  public boolean write(int object, Filling filling) {
    Stamp stamp = filling.times.one(timestamp, object);
    if (stamp == null) {
      return false;
    }
    AvroBuffer out = filling.out;
    if (kind == Column.PACKED && !stamp.packs()) {
      if (nullBranch < 0) {
        throw OutputException.mismatch(
            stamp.originalText(),
            "cannot hold a time or an offset outside the packed range; let it be null in "
                + UserSchema.KEY);
      }
      out.writeLong(nullBranch);
      return true;
    }
    if (branch >= 0) {
      out.writeLong(branch);
    }
    if (type == Schema.Type.ARRAY) {
      TimestampRecord.writeFlags(stamp, out);
    } else if ((kind == Column.PACKED || kind == Column.DATE) && type == Schema.Type.STRING) {
      out.writeString(String.valueOf(stamp.column(kind, filling.stamps.style)));
    } else {
      AvroColumns.write(kind, stamp, filling.stamps.style, out);
    }
    return true;
  }
}
