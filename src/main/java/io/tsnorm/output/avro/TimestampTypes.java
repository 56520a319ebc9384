package io.tsnorm.output.avro;

import io.tsnorm.config.OutputStyle;
import io.tsnorm.input.avro.AvroTypes;
import io.tsnorm.type.TypeNames;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;

/** The Avro type of an instant, marked so that other systems make a zoned timestamp of it. */
public final class TimestampTypes {
  private TimestampTypes() {}

  public static Schema of(OutputStyle.Precision precision) {
    Schema time = Schema.create(Schema.Type.LONG);
    switch (precision) {
      case SECONDS, MILLIS -> {
        LogicalTypes.timestampMillis().addToSchema(time);
        time.addProp(AvroTypes.CONNECT_NAME, TypeNames.CONNECT_TIMESTAMP);
        time.addProp("connect.version", 1);
      }
      case MICROS -> LogicalTypes.timestampMicros().addToSchema(time);
      case NANOS -> LogicalTypes.timestampNanos().addToSchema(time);
    }
    // Without this, Iceberg takes the column for a wall time.
    time.addProp(AvroTypes.UTC_MARK, true);
    return time;
  }
}
