package example;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.iceberg.Schema;
import org.apache.iceberg.avro.AvroSchemaUtil;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.data.avro.PlannedDataReader;
import org.apache.iceberg.data.avro.RawDecoder;
import org.apache.iceberg.mapping.MappingUtil;
import org.apache.iceberg.types.Type;
import org.apache.iceberg.types.Types;

/**
 * Prints a line of JSON for each argument, NAME, with what Iceberg makes of the schema NAME.avsc
 * and the record NAME.bin. Every value is shown as "TYPE VALUE".
 */
public final class IcebergColumns {
  private IcebergColumns() {}

  public static void main(String[] args) throws IOException {
    for (String name : args) {
      var avro = new org.apache.avro.Schema.Parser().parse(Path.of(name + ".avsc").toFile());
      Schema table = AvroSchemaUtil.toIceberg(avro);
      // Iceberg finds columns by id. Avro from elsewhere has none, and gets them by name.
      var writer = AvroSchemaUtil.applyNameMapping(avro, MappingUtil.create(table));
      Record row =
          RawDecoder.<Record>create(table, schema -> PlannedDataReader.create(table), writer)
              .decode(Files.readAllBytes(Path.of(name + ".bin")));
      Object columns = describe(table.asStruct(), row);
      System.out.println(new ObjectMapper().valueToTree(columns).toString());
    }
  }

  private static Object describe(Type type, Object value) {
    if (value instanceof Record record) {
      Map<String, Object> fields = new LinkedHashMap<>();
      for (Types.NestedField field : type.asStructType().fields()) {
        fields.put(field.name(), describe(field.type(), record.getField(field.name())));
      }
      return fields;
    }
    if (value instanceof List<?> list) {
      Type member = type.asListType().elementType();
      return list.stream().map(each -> describe(member, each)).toList();
    }
    if (value instanceof Map<?, ?> map) {
      Map<Object, Object> entries = new LinkedHashMap<>();
      map.forEach((key, each) -> entries.put(key, describe(type.asMapType().valueType(), each)));
      return entries;
    }
    return type + " " + (value instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : value);
  }
}
