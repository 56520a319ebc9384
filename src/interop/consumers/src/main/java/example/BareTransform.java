package example;

import java.util.Date;
import java.util.Map;
import java.util.ServiceLoader;
import org.apache.kafka.connect.components.Versioned;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.errors.DataException;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.transforms.Transformation;

/** Runs each transform on the class path with no worker, and prints a line about what it did. */
public final class BareTransform {
  private static final Schema ROW =
      SchemaBuilder.struct()
          .field("ts", Schema.STRING_SCHEMA)
          .field("log", Schema.STRING_SCHEMA)
          .build();

  // The setting "after" needs RE2/J, and "bundled" the jar's own zone rules.
  private static final Map<String, String> SETTINGS =
      Map.of(
          "path", "ts",
          "field.log.path", "log",
          "field.log.after", "at\\s",
          "zone", "Europe/Berlin",
          "zone.rules", "bundled",
          "output.encoding", "unix-millis");

  private BareTransform() {}

  @SuppressWarnings("unchecked")
  public static void main(String[] args) {
    for (Transformation<SourceRecord> transform : ServiceLoader.load(Transformation.class)) {
      transform.config().parse(SETTINGS);
      transform.configure(SETTINGS);
      String name = transform.getClass().getSimpleName();
      SourceRecord output = transform.apply(record("2024-07-01 12:00"));
      Struct row = (Struct) (name.equals("Key") ? output.key() : output.value());
      String code = "accepted";
      try {
        transform.apply(record("2024-03-31 02:30"));
      } catch (DataException e) {
        code = e.getMessage().split(":")[0];
      }
      System.out.printf(
          "%s %s %s '%s' %s%n",
          name,
          ((Versioned) transform).version(),
          ((Date) row.get("ts")).toInstant(),
          row.get("log"),
          code);
    }
  }

  private static SourceRecord record(String time) {
    Struct row = new Struct(ROW).put("ts", time).put("log", "up at 2024-01-01T01:00:00 again");
    return new SourceRecord(null, null, "rows", null, ROW, row, ROW, row);
  }
}
