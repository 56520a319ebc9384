package example;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Collection;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.Task;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.sink.SinkConnector;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.sink.SinkTask;

/** A Connect sink that prints "NAME JSON" for each record, with every value as "TYPE VALUE". */
public final class PrintSink extends SinkConnector {
  private Map<String, String> settings;

  @Override
  public void start(Map<String, String> settings) {
    this.settings = settings;
  }

  @Override
  public Class<? extends Task> taskClass() {
    return Printer.class;
  }

  @Override
  public List<Map<String, String>> taskConfigs(int maxTasks) {
    return List.of(settings);
  }

  @Override
  public void stop() {}

  @Override
  public ConfigDef config() {
    return new ConfigDef();
  }

  @Override
  public String version() {
    return "1";
  }

  public static final class Printer extends SinkTask {
    private final ObjectMapper json = new ObjectMapper();
    private String name;

    @Override
    public void start(Map<String, String> settings) {
      name = settings.get("name");
    }

    @Override
    public void put(Collection<SinkRecord> records) {
      for (SinkRecord record : records) {
        Object row = describe(record.valueSchema(), record.value());
        System.out.println(name + " " + json.valueToTree(row));
      }
    }

    private static Object describe(Schema schema, Object value) {
      if (value instanceof Struct struct) {
        Map<String, Object> fields = new LinkedHashMap<>();
        for (Field field : schema.fields()) {
          fields.put(field.name(), describe(field.schema(), struct.get(field)));
        }
        return fields;
      }
      if (value instanceof List<?> list) {
        return list.stream().map(member -> describe(schema.valueSchema(), member)).toList();
      }
      String type = schema.name() == null ? schema.type().getName() : schema.name();
      return type + " " + (value instanceof Date date ? date.toInstant() : value);
    }

    @Override
    public void stop() {}

    @Override
    public String version() {
      return "1";
    }
  }
}
