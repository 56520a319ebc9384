package io.tsnorm.input.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.extract.InputException;
import io.tsnorm.extract.Limits;
import io.tsnorm.extract.Matches;
import io.tsnorm.extract.PathNode;
import io.tsnorm.extract.Place;
import io.tsnorm.extract.TypeNames;
import io.tsnorm.extract.Value;
import io.tsnorm.input.json.EmbeddedJson;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * Finds values in Avro's binary encoding in one pass, which also checks all of it. It builds no
 * objects for the rest, so what corrupt data claims about its size costs nothing. Not shared.
 */
public final class AvroWalker {
  /** The property by which Iceberg tells an instant from a wall time. */
  public static final String UTC_MARK = "adjust-to-utc";

  // No timestamp's structure comes near this, and Avro's own reader recurses for each value.
  private static final int MAX_VALUES_IN_TIMESTAMP = 100;
  private static final int MAX_DECIMAL_SCALE = 100;
  private static final String CONNECT_NAME = "connect.name";
  private static final GenericData DATA = new GenericData().setFastReaderEnabled(false);

  private final Matches matches;
  private final EmbeddedJson embedded;
  private int values;
  private boolean inRow;

  public AvroWalker(Matches matches) {
    this.matches = matches;
    embedded = new EmbeddedJson(matches);
  }

  /**
   * Fills the matches from the bytes that start at {@code offset}.
   *
   * @throws InputException unless they are exactly one datum of the schema, within the limits
   */
  public void read(Schema schema, byte[] bytes, int offset) {
    // Confluent's serializers write a schema of just "bytes" raw, without a length.
    if (schema.getType() == Schema.Type.BYTES) {
      return;
    }
    int end = endOfDatum(schema, bytes, offset, bytes.length);
    if (end < bytes.length) {
      throw InputException.malformed(
          "the Avro data ends at byte "
              + end
              + " of "
              + bytes.length
              + ", so it was not written with the schema that it names");
    }
  }

  /** Reads one datum of possibly several, and returns the index after it. */
  public int endOfDatum(Schema schema, byte[] bytes, int from, int to) {
    values = 0;
    inRow = false;
    AvroCursor in = new AvroCursor(bytes, from, to);
    walk(in, schema, matches.root(), 0);
    return in.position();
  }

  /** Passes one datum, and follows no path. */
  public void skip(AvroCursor in, Schema schema) {
    values = 0;
    if (!skipScalar(in, schema)) {
      walk(in, schema, null, 0);
    }
  }

  private void walk(AvroCursor in, Schema declared, @Nullable PathNode node, int depth) {
    count();
    Schema schema = declared;
    if (schema.getType() == Schema.Type.UNION) {
      List<Schema> branches = schema.getTypes();
      schema = branches.get(in.readChoice(branches.size()));
    }
    int start = in.position();
    int valuesBefore = values;
    switch (schema.getType()) {
      case RECORD -> walkRecord(in, schema, node, deeper(depth));
      case ARRAY, MAP -> walkBlocks(in, schema, node, deeper(depth));
      case STRING -> walkString(in, start, node, depth);
      default -> skipScalar(in, schema);
    }
    if (node != null && node.isEnd()) {
      boolean small =
          schema.getType() == Schema.Type.STRING
              || (values - valuesBefore <= MAX_VALUES_IN_TIMESTAMP
                  && in.position() - start <= 2 * Limits.TIMESTAMP_BYTES);
      Value value =
          small
              ? value(schema, in.bytes, start, in.position(), inRow && depth > 1)
              : Value.OVERSIZED;
      matches.found(node, value.at(matches.place(in.bytes, start, in.position(), null)));
    }
  }

  // Nulls and empty records take no bytes, so the data's length does not bound their number.
  private void count() {
    if (++values > Limits.VALUES) {
      throw InputException.overLimit(Limits.VALUES, "values");
    }
  }

  /** Returns false, and reads nothing, for a type that holds other values. */
  private static boolean skipScalar(AvroCursor in, Schema schema) {
    switch (schema.getType()) {
      case STRING -> in.skipString();
      case BYTES -> in.skip(in.readLong());
      case FIXED -> in.skip(schema.getFixedSize());
      case INT -> in.readInt();
      case LONG -> in.readLong();
      case FLOAT -> in.skip(Float.BYTES);
      case DOUBLE -> in.skip(Double.BYTES);
      case ENUM -> in.readChoice(schema.getEnumSymbols().size());
      case BOOLEAN -> in.skipBoolean();
      case NULL -> {}
      case RECORD, ARRAY, MAP, UNION -> {
        return false;
      }
    }
    return true;
  }

  private void walkString(AvroCursor in, int start, @Nullable PathNode node, int depth) {
    int text = in.skipString();
    if (node != null && node.goesOn()) {
      Place place = matches.place(in.bytes, start, in.position(), null);
      embedded.walk(in.bytes, text, in.position(), node, place, depth);
    }
  }

  private static int deeper(int depth) {
    if (depth >= Limits.DEPTH) {
      throw InputException.overLimit(Limits.DEPTH, "levels of nesting");
    }
    return depth + 1;
  }

  private void walkRecord(AvroCursor in, Schema schema, @Nullable PathNode node, int depth) {
    List<Schema.Field> fields = schema.getFields();
    for (int i = 0; i < fields.size(); i++) {
      Schema.Field field = fields.get(i);
      PathNode child = node == null ? null : node.visit(field.name());
      if (child != null && depth == 1) {
        inRow = TypeNames.isRow(field.name());
      }
      // Most fields are scalars that no path wants, and are spared the recursion.
      if (child == null && skipScalar(in, field.schema())) {
        count();
      } else {
        walk(in, field.schema(), child, depth);
      }
    }
  }

  private void walkBlocks(AvroCursor in, Schema schema, @Nullable PathNode node, int depth) {
    boolean isMap = schema.getType() == Schema.Type.MAP;
    Schema member = isMap ? schema.getValueType() : schema.getElementType();
    if (node != null && !isMap) {
      matches.enterArray(node);
    }
    int index = 0;
    for (long count = in.readLong(); count != 0; count = in.readLong()) {
      // A negative count is followed by the block's size, which readers may use to skip it.
      long size = count < 0 ? in.readLong() : 0;
      int start = in.position();
      for (long left = count; left != 0; left -= Long.signum(count)) {
        PathNode child =
            isMap ? key(in, node) : node == null ? null : matches.enterMember(node, index++);
        walk(in, member, child, depth);
      }
      if (count < 0 && size != in.position() - start) {
        throw in.corrupt("a block has another size than it claims");
      }
    }
  }

  private static @Nullable PathNode key(AvroCursor in, @Nullable PathNode map) {
    int start = in.skipString();
    return map == null || !map.wantsNames()
        ? null
        : map.visit(new String(in.bytes, start, in.position() - start, UTF_8));
  }

  /** Reads again, now as a timestamp, a datum that has passed the checks. */
  public static Value value(Schema schema, byte[] bytes, int from, int to, boolean inRow) {
    AvroCursor in = new AvroCursor(bytes, from, to);
    return switch (schema.getType()) {
      case NULL -> Value.NULL;
      case INT, LONG ->
          TypeNames.ofNumber(in.readLong(), typeName(schema), inRow && !isMarkedAsUtc(schema));
      case STRING -> {
        int length = (int) in.readLong();
        yield TypeNames.ofText(
            Value.text(bytes, to - length, length), schema.getProp(CONNECT_NAME));
      }
      case BYTES -> binary(schema, bytes, in.skip(in.readLong()), to);
      case FIXED -> binary(schema, bytes, from, to);
      case ENUM -> Value.text(schema.getEnumSymbols().get(in.readInt()));
      default ->
          TypeNames.ofText(
              Value.text(asJson(schema, bytes, from, to)), schema.getProp(CONNECT_NAME));
    };
  }

  /** Whether a type says that it is an instant, as those of inline output do. */
  public static boolean isMarkedAsUtc(Schema type) {
    return Objects.equals(type.getObjectProp(UTC_MARK), true);
  }

  /** Returns the name under which {@link TypeNames} may know a type. */
  public static @Nullable String typeName(Schema schema) {
    String name = schema.getProp(CONNECT_NAME);
    return TypeNames.isCount(name) || TypeNames.isStructuredDate(name)
        ? name
        : schema.getProp("logicalType");
  }

  private static Value binary(Schema schema, byte[] bytes, int from, int to) {
    if (schema.getLogicalType() instanceof LogicalTypes.Decimal decimal
        && to > from
        && decimal.getScale() <= MAX_DECIMAL_SCALE) {
      BigInteger unscaled = new BigInteger(bytes, from, to - from);
      return Value.text(new BigDecimal(unscaled, decimal.getScale()).toPlainString());
    }
    if ("uuid".equals(schema.getProp("logicalType")) && to - from == 2 * Long.BYTES) {
      ByteBuffer halves = ByteBuffer.wrap(bytes, from, to - from);
      return Value.text(new UUID(halves.getLong(), halves.getLong()).toString());
    }
    return Value.ofBytes(bytes, from, to - from);
  }

  private static String asJson(Schema schema, byte[] bytes, int from, int to) {
    try {
      return DATA.toString(
          new GenericDatumReader<>(schema, schema, DATA)
              .read(null, DecoderFactory.get().binaryDecoder(bytes, from, to - from, null)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
