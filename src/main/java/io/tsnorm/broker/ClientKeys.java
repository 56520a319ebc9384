package io.tsnorm.broker;

import io.tsnorm.registry.RegistryConfig;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.TopicConfig;

/** Lists the keys outside {@code tsnorm.} that Kafka or the registry client knows. */
public final class ClientKeys {
  private ClientKeys() {}

  /** Returns them with and without client prefixes. One that ends in a dot starts many keys. */
  public static Set<String> all() {
    Set<String> keys = new TreeSet<>(RegistryConfig.keys());
    KafkaChecks.declarations().forEach(declared -> keys.addAll(declared.names()));
    add(KafkaSettings.CONSUMER_PREFIXES, ConsumerConfig.configNames(), keys);
    add(KafkaSettings.PRODUCER_PREFIXES, ProducerConfig.configNames(), keys);
    add(KafkaSettings.ADMIN_PREFIXES, AdminClientConfig.configNames(), keys);
    // The clients declare a topic's keys only as constants.
    for (Field field : TopicConfig.class.getFields()) {
      if (field.getName().endsWith("_CONFIG")) {
        keys.add("topic." + constant(field));
      }
    }
    return keys;
  }

  private static void add(List<String> prefixes, Set<String> names, Set<String> keys) {
    prefixes.forEach(prefix -> names.forEach(name -> keys.add(prefix + name)));
  }

  private static String constant(Field field) {
    try {
      return String.valueOf(field.get(null));
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }
}
