package io.tsnorm.bench;

import java.util.List;
import java.util.Random;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;

/** Varied rows of 18 columns, of which two are Debezium's {@code MicroTimestamp}. */
final class Rows {
  static final List<String> TIMES = List.of("created_at", "updated_at");
  private static final int COLUMNS = 18;

  private Rows() {}

  static Schema table(int number) {
    SchemaBuilder table = SchemaBuilder.struct().name("shop.table_" + number + ".Value");
    table.field("id", Schema.INT64_SCHEMA);
    for (int i = 1; i < COLUMNS - TIMES.size(); i++) {
      Schema type =
          switch (i % 5) {
            case 0 -> Schema.OPTIONAL_INT64_SCHEMA;
            case 1 -> Schema.OPTIONAL_INT32_SCHEMA;
            case 2 -> Schema.OPTIONAL_BOOLEAN_SCHEMA;
            default -> Schema.OPTIONAL_STRING_SCHEMA;
          };
      table.field("column_" + i, type);
    }
    for (String name : TIMES) {
      table.field(
          name, SchemaBuilder.int64().name("io.debezium.time.MicroTimestamp").version(1).build());
    }
    return table.build();
  }

  static Struct row(Schema table, Random random) {
    Struct row = new Struct(table);
    table
        .fields()
        .forEach(
            field ->
                row.put(
                    field,
                    switch (field.schema().type()) {
                      case INT64 -> (Object) random.nextLong(10_000_000);
                      case INT32 -> random.nextInt(1000);
                      case BOOLEAN -> random.nextBoolean();
                      default -> Long.toString(random.nextLong() >>> random.nextInt(1, 40), 36);
                    }));
    for (String name : TIMES) {
      row.put(name, Values.instant(random).toEpochMilli() * 1000 + random.nextInt(1000));
    }
    return row;
  }
}
