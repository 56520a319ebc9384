package io.tsnorm.config;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.jspecify.annotations.Nullable;

/** Asks declared config providers. A class apart, so that only their users load Kafka for it. */
final class KafkaProviders {
  private KafkaProviders() {}

  static @Nullable String resolve(String placeholder, Map<String, String> settings) {
    Map<String, String> request = new HashMap<>(settings);
    request.keySet().removeIf(key -> !key.startsWith(Placeholders.PROVIDERS));
    request.put("value", placeholder);
    try {
      Object value = new AbstractConfig(new ConfigDef(), request, false).originals().get("value");
      return placeholder.equals(value) ? null : (String) value;
    } catch (KafkaException e) {
      return null;
    }
  }
}
