package example;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.apache.flink.formats.avro.AvroRowDataDeserializationSchema;
import org.apache.flink.formats.avro.AvroToRowDataConverters;
import org.apache.flink.formats.avro.RegistryAvroDeserializationSchema;
import org.apache.flink.formats.avro.SchemaCoder;
import org.apache.flink.formats.avro.typeutils.AvroSchemaConverter;
import org.apache.flink.table.data.ArrayData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.RowType;

/**
 * Prints a line of JSON for each argument, NAME, with what Flink makes of the schema NAME.avsc and
 * the record NAME.bin, with its legacy mapping of timestamps and without.
 */
public final class FlinkColumns {
  private FlinkColumns() {}

  public static void main(String[] args) throws IOException {
    for (String name : args) {
      String schema = Files.readString(Path.of(name + ".avsc"));
      byte[] record = Files.readAllBytes(Path.of(name + ".bin"));
      Map<String, Object> mappings =
          Map.of("legacy", table(schema, record, true), "zoned", table(schema, record, false));
      System.out.println(new ObjectMapper().valueToTree(mappings).toString());
    }
  }

  private static Map<String, Object> table(String schema, byte[] record, boolean legacy) {
    RowType all = (RowType) AvroSchemaConverter.convertToDataType(schema, legacy).getLogicalType();
    Schema writer = new Schema.Parser().parse(schema);
    Map<String, Object> types = new LinkedHashMap<>();
    Map<String, Object> values = new LinkedHashMap<>();
    for (RowType.RowField column : all.getFields()) {
      types.put(column.getName(), column.getType().asSummaryString());
      // Flink SQL derives the reader's schema from the table's columns. Each is read alone, so that
      // one which Flink refuses does not hide the others.
      RowType alone = new RowType(false, List.of(column));
      Callable<Object> value =
          () -> {
            Schema reader = AvroSchemaConverter.convertToSchema(alone, legacy);
            RowData row = read(alone, reader, writer, record, legacy);
            return describe(column.getType(), field(alone, row, 0));
          };
      values.put(column.getName(), orRefusal(value));
    }
    Object givenSchema = orRefusal(() -> describe(all, read(all, writer, writer, record, legacy)));
    return Map.of("types", types, "values", values, "givenSchema", givenSchema);
  }

  private static Object orRefusal(Callable<Object> reading) {
    try {
      return reading.call();
    } catch (Exception e) {
      return "refused: " + (e.getCause() == null ? e : e.getCause()).getMessage();
    }
  }

  private static RowData read(
      RowType table, Schema reader, Schema writer, byte[] record, boolean legacy)
      throws IOException {
    return new AvroRowDataDeserializationSchema(
            new RegistryAvroDeserializationSchema<>(
                GenericRecord.class, reader, () -> new KnownSchema(writer)),
            AvroToRowDataConverters.createRowConverter(table, legacy),
            null)
        .deserialize(record);
  }

  private static Object field(RowType type, RowData row, int index) {
    return RowData.createFieldGetter(type.getTypeAt(index), index).getFieldOrNull(row);
  }

  private static Object describe(LogicalType type, Object value) {
    if (value instanceof RowData row && type instanceof RowType rowType) {
      Map<String, Object> fields = new LinkedHashMap<>();
      for (int i = 0; i < row.getArity(); i++) {
        Object field = describe(rowType.getTypeAt(i), field(rowType, row, i));
        fields.put(rowType.getFieldNames().get(i), field);
      }
      return fields;
    }
    if (value instanceof ArrayData array) {
      LogicalType member = type.getChildren().get(0);
      List<Object> members = new ArrayList<>();
      for (int i = 0; i < array.size(); i++) {
        members.add(
            describe(member, ArrayData.createElementGetter(member).getElementOrNull(array, i)));
      }
      return members;
    }
    if (value instanceof TimestampData timestamp) {
      return timestamp.toInstant().toString();
    }
    if (value instanceof byte[] bytes) {
      return HexFormat.of().formatHex(bytes);
    }
    return value == null ? null : value.toString();
  }

  /** Stands where Flink's registry client would, which needs Confluent's jars. */
  private record KnownSchema(Schema schema) implements SchemaCoder {
    @Override
    public Schema readSchema(InputStream in) {
      return schema;
    }

    @Override
    public void writeSchema(Schema schema, OutputStream out) {
      throw new UnsupportedOperationException("only for reading");
    }
  }
}
