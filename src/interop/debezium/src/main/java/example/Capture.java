package example;

import io.debezium.engine.ChangeEvent;
import io.debezium.engine.DebeziumEngine;
import io.debezium.engine.format.Json;
import java.util.Properties;
import java.util.function.Consumer;

/** Runs Debezium's connector on a PostgreSQL on loopback. */
public final class Capture {
  private Capture() {}

  /** Prints "MODE EVENT" for each change, once for each precision mode. Arguments: PORT MODE... */
  public static void main(String[] args) {
    for (int i = 1; i < args.length; i++) {
      String mode = args[i];
      Properties settings = settings(args[0], mode, "times");
      settings.put("time.precision.mode", mode);
      start(settings, event -> System.out.println(mode + " " + event.value()));
    }
  }

  static void start(Properties settings, Consumer<ChangeEvent<String, String>> consumer) {
    DebeziumEngine<ChangeEvent<String, String>> engine =
        DebeziumEngine.create(Json.class)
            .using(settings)
            .using((success, message, error) -> System.out.println("ended " + message))
            .notifying(consumer)
            .build();
    new Thread(engine).start();
  }

  static Properties settings(String port, String name, String publication) {
    Properties settings = new Properties();
    settings.put("name", name);
    settings.put("topic.prefix", name);
    settings.put("slot.name", name);
    settings.put("connector.class", "io.debezium.connector.postgresql.PostgresConnector");
    settings.put("offset.storage", "org.apache.kafka.connect.storage.MemoryOffsetBackingStore");
    settings.put("plugin.name", "pgoutput");
    settings.put("publication.name", publication);
    settings.put("database.hostname", "127.0.0.1");
    settings.put("database.port", port);
    settings.put("database.user", "postgres");
    settings.put("database.dbname", "postgres");
    return settings;
  }
}
