package io.tsnorm.broker;

import io.tsnorm.registry.RegistryConfig;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Turns the user's Kafka settings into those of Kafka Streams and of each plain client. */
public final class KafkaSettings {
  static final List<String> CONSUMER_PREFIXES = List.of("consumer.", "main.consumer.");
  static final List<String> PRODUCER_PREFIXES = List.of("producer.");
  static final List<String> ADMIN_PREFIXES = List.of("admin.");

  /** Without prefixes, so that the user's key wins with or without one. */
  private static final Map<String, String> DEFAULTS =
      Map.ofEntries(
          Map.entry("processing.guarantee", "exactly_once_v2"),
          // Also under at_least_once, aborted input is no input.
          Map.entry("isolation.level", "read_committed"),
          // An outage is waited out, however long it lasts.
          Map.entry("task.timeout.ms", String.valueOf(Integer.MAX_VALUE)),
          // Nothing is joined, so no partition need wait for another, such as a paused one.
          Map.entry("max.task.idle.ms", "-1"),

          // Fewer, larger requests; fetch.max.bytes keeps them within a small heap.
          Map.entry("batch.size", "262144"),
          Map.entry("max.poll.records", "5000"),
          Map.entry("buffered.records.per.partition", "20000"),
          Map.entry("max.partition.fetch.bytes", "4194304"),
          Map.entry("fetch.max.bytes", "16777216"),
          Map.entry("send.buffer.bytes", "-1"),
          Map.entry("receive.buffer.bytes", "-1"));

  private KafkaSettings() {}

  /** Returns the settings for Kafka Streams: our defaults under the user's keys. */
  public static Map<String, String> streams(Map<String, String> settings) {
    Map<String, String> streams = new TreeMap<>(DEFAULTS);
    streams.putAll(withoutRegistry(settings));
    return streams;
  }

  /** Returns the settings for a consumer of bytes that joins no group and commits nothing. */
  public static Map<String, Object> consumer(Map<String, String> settings) {
    Map<String, Object> consumer = new HashMap<>(client(settings, CONSUMER_PREFIXES));
    consumer.keySet().removeIf(key -> key.startsWith("group."));
    consumer.put("key.deserializer", ByteArrayDeserializer.class);
    consumer.put("value.deserializer", ByteArrayDeserializer.class);
    consumer.put("isolation.level", "read_committed");
    consumer.put("enable.auto.commit", false);
    consumer.put("allow.auto.create.topics", false);
    consumer.put("auto.offset.reset", "earliest");
    consumer.putIfAbsent("fetch.max.bytes", DEFAULTS.get("fetch.max.bytes"));
    consumer.putIfAbsent("default.api.timeout.ms", "20000");
    // Closing waits for the fetch in flight.
    consumer.put("fetch.max.wait.ms", 100);
    return consumer;
  }

  /** Returns the settings for a producer of bytes. */
  public static Map<String, Object> producer(Map<String, String> settings) {
    Map<String, Object> producer = new HashMap<>(client(settings, PRODUCER_PREFIXES));
    producer.put("key.serializer", ByteArraySerializer.class);
    producer.put("value.serializer", ByteArraySerializer.class);
    return producer;
  }

  static Map<String, Object> admin(Map<String, String> settings) {
    Map<String, Object> admin = new HashMap<>(client(settings, ADMIN_PREFIXES));
    if (!admin.containsKey("request.timeout.ms")) {
      admin.put("request.timeout.ms", "5000");
      admin.putIfAbsent("default.api.timeout.ms", "10000");
    }
    return admin;
  }

  /** Returns what one client sees: the plain keys, and over them its own prefixed ones. */
  static Map<String, String> client(Map<String, String> settings, List<String> prefixes) {
    Map<String, String> client = withoutRegistry(settings);
    for (String prefix : prefixes) {
      settings.forEach(
          (key, value) -> {
            if (key.startsWith(prefix)) {
              client.put(key.substring(prefix.length()), value);
            }
          });
    }
    return client;
  }

  private static Map<String, String> withoutRegistry(Map<String, String> settings) {
    Map<String, String> kafka = new TreeMap<>(settings);
    kafka.keySet().removeIf(RegistryConfig::isRegistryKey);
    return kafka;
  }
}
