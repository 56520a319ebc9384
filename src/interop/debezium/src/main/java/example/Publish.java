package example;

import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/** Sends the changes of the shop's tables to a topic each. Arguments: PORT BROKER TABLES */
public final class Publish {
  private Publish() {}

  public static void main(String[] args) {
    Map<String, Object> client = Map.of("bootstrap.servers", args[1]);
    var producer = new KafkaProducer<>(client, new StringSerializer(), new StringSerializer());
    Properties settings = Capture.settings(args[0], "shop", "shop");
    settings.put("table.include.list", args[2]);
    // Otherwise the converter writes a column's default where PostgreSQL has null.
    settings.put("converter.replace.null.with.default", "false");
    Capture.start(
        settings,
        event ->
            producer.send(new ProducerRecord<>(event.destination(), event.key(), event.value())));
  }
}
