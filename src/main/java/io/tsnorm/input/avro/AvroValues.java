package io.tsnorm.input.avro;

import io.tsnorm.extract.TypedValues;
import io.tsnorm.extract.Value;
import io.tsnorm.type.TimeType;
import io.tsnorm.type.Type;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Supplier;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;

/** Reads again, now as a timestamp, a datum that has passed the checks. */
public final class AvroValues {
  private AvroValues() {}

  /** Takes a datum's schema and its type, neither of which is a union. */
  static Value of(Schema schema, Type type, byte[] bytes, int from, int to) {
    AvroCursor in = new AvroCursor(bytes, from, to);
    TimeType time = type.time();
    return switch (schema.getType()) {
      case NULL -> Value.NULL;
      case INT, LONG -> TypedValues.ofCount(in.readLong(), time);
      case STRING -> {
        int length = (int) in.readLong();
        yield TypedValues.ofText(Value.text(bytes, to - length, length), time);
      }
      case BYTES -> binary(schema, bytes, in.skip(in.readLong()), to).as(time);
      case FIXED -> binary(schema, bytes, from, to).as(time);
      case ENUM -> Value.text(schema.getEnumSymbols().get(in.readInt()));
      default -> decoded(GenericAvro.decode(schema, schema, bytes, from), time);
    };
  }

  /** Returns a default, as Avro's schemas hold it, as the value that a path would find. */
  public static Value ofDefault(Schema declared, Type type, Object written) {
    byte[] data = GenericAvro.encodeDefault(new Schema.Field("f", declared, null, written));
    if (!declared.isUnion()) {
      return of(declared, type, data, 0, data.length);
    }
    AvroCursor in = new AvroCursor(data, 0, data.length);
    int branch = in.readInt();
    return of(
        declared.getTypes().get(branch),
        type.parts().get(branch),
        data,
        in.position(),
        data.length);
  }

  /** A structure is shown as JSON, which is also how the encodings of structures are defined. */
  private static Value decoded(Object datum, TimeType time) {
    Supplier<Value> json = () -> Value.text(GenericData.get().toString(datum));
    if (time.unit() == TimeType.Unit.MEMBERS && datum instanceof GenericRecord record) {
      return TypedValues.ofMembers(
          key -> record.hasField(key) ? Objects.toString(record.get(key), null) : null, time, json);
    }
    return TypedValues.ofText(json.get(), time);
  }

  private static Value binary(Schema schema, byte[] bytes, int from, int to) {
    if (schema.getLogicalType() instanceof LogicalTypes.Decimal decimal) {
      return TypedValues.ofDecimal(bytes, from, to, decimal.getScale());
    }
    if ("uuid".equals(schema.getProp("logicalType")) && to - from == 2 * Long.BYTES) {
      ByteBuffer halves = ByteBuffer.wrap(bytes, from, to - from);
      return Value.text(new UUID(halves.getLong(), halves.getLong()).toString());
    }
    return Value.ofBytes(bytes, from, to - from);
  }
}
