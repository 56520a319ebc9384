package io.tsnorm.connect;

import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.transforms.Transformation;

/** Sets up transforms and their records. */
final class Transforms {
  private Transforms() {}

  /** Takes each setting as {@code key=value}. */
  static <R extends ConnectRecord<R>> Transformation<R> configured(
      Transformation<R> transform, String... settings) {
    Map<String, String> all = new TreeMap<>();
    for (String setting : settings) {
      String[] parts = setting.split("=", 2);
      all.put(parts[0], parts[1]);
    }
    transform.configure(all);
    return transform;
  }

  static Transformation<SourceRecord> forValues(String... settings) {
    return configured(new Normalize.Value<SourceRecord>(), settings);
  }

  static SourceRecord record(Schema schema, Object value) {
    return new SourceRecord(
        Map.of("table", "t"),
        Map.of("lsn", 9),
        "in",
        3,
        Schema.STRING_SCHEMA,
        "k",
        schema,
        value,
        5L);
  }
}
