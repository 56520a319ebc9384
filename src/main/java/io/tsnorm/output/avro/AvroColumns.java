package io.tsnorm.output.avro;

import io.tsnorm.avro.PackedTimestamp;
import io.tsnorm.config.OutputStyle.Column;
import io.tsnorm.extract.Stamp;
import io.tsnorm.output.FlagNames;
import org.apache.avro.JsonProperties;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** The Avro types and values of the columns that {@code output.columns} adds. */
public final class AvroColumns {
  private AvroColumns() {}

  /** Returns a column's field. It is optional, so adding it to a schema is compatible. */
  public static Schema.Field field(Column column, String timestamp) {
    Schema optional = Schema.createUnion(Schema.create(Schema.Type.NULL), typeOf(column));
    return new Schema.Field(
        column.nameBeside(timestamp), optional, null, JsonProperties.NULL_VALUE);
  }

  /** Returns the type of a column's values. */
  public static Schema typeOf(Column column) {
    return switch (column) {
      case OFFSET -> Schema.create(Schema.Type.INT);
      case PACKED -> PackedTimestamp.getClassSchema();
      case FLAGS, ORIGINAL -> Schema.create(Schema.Type.STRING);
    };
  }

  /** Writes the value of {@link #field}; null for a timestamp that is absent. */
  public static void writeOptional(Column column, @Nullable Stamp stamp, AvroBuffer out) {
    if (stamp == null || (column == Column.PACKED && !stamp.packs())) {
      out.writeLong(0);
    } else {
      out.writeLong(1);
      write(column, stamp, out);
    }
  }

  /** Writes a value of {@link #typeOf}. Ask {@link Stamp#packs} before writing {@code packed}. */
  public static void write(Column column, Stamp stamp, AvroBuffer out) {
    switch (column) {
      case OFFSET -> out.writeLong(stamp.offsetSeconds());
      case PACKED -> out.writeBigEndian(stamp.packed());
      case FLAGS -> out.writeBytes(FlagNames.of(stamp.flags()));
      case ORIGINAL -> {
        out.writeLong(stamp.originalLength());
        out.writeRaw(stamp.original(), stamp.originalOffset(), stamp.originalLength());
      }
    }
  }
}
