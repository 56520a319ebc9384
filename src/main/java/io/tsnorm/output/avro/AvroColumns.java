package io.tsnorm.output.avro;

import io.tsnorm.avro.PackedTimestamp;
import io.tsnorm.config.OutputStyle;
import io.tsnorm.config.OutputStyle.Column;
import io.tsnorm.extract.FlagNames;
import io.tsnorm.extract.Stamp;
import io.tsnorm.input.avro.AvroTypes;
import io.tsnorm.type.TypeNames;
import org.apache.avro.JsonProperties;
import org.apache.avro.LogicalTypes;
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
      case DATE -> dateType();
    };
  }

  private static Schema dateType() {
    Schema date = LogicalTypes.date().addToSchema(Schema.create(Schema.Type.INT));
    date.addProp(AvroTypes.CONNECT_NAME, TypeNames.CONNECT_DATE);
    date.addProp("connect.version", 1);
    return date;
  }

  /** Writes the value of {@link #field}; null for a timestamp that is absent. */
  public static void writeOptional(
      Column column, @Nullable Stamp stamp, OutputStyle style, AvroBuffer out) {
    if (stamp == null || (column == Column.PACKED && !stamp.packs())) {
      out.writeLong(0);
    } else {
      out.writeLong(1);
      write(column, stamp, style, out);
    }
  }

  /** Writes a value of {@link #typeOf}. Ask {@link Stamp#packs} before writing {@code packed}. */
  public static void write(Column column, Stamp stamp, OutputStyle style, AvroBuffer out) {
    switch (column) {
      case OFFSET -> out.writeLong(stamp.offsetSeconds());
      case PACKED -> out.writeBigEndian(stamp.packed());
      case FLAGS -> out.writeBytes(FlagNames.of(stamp.flags()));
      case DATE -> out.writeLong(stamp.dateIn(style).toEpochDay());
      case ORIGINAL -> {
        out.writeLong(stamp.originalLength());
        out.writeRaw(stamp.original(), stamp.originalOffset(), stamp.originalLength());
      }
    }
  }
}
