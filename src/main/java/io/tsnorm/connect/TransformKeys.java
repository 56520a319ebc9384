package io.tsnorm.connect;

import io.tsnorm.config.Problems;
import io.tsnorm.config.TransformConfig;
import io.tsnorm.type.InlineCheck;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.jspecify.annotations.Nullable;

/** Gives the job's settings to Connect in its own terms. */
final class TransformKeys {
  // The worker hands these on, though they are its own.
  private static final Set<String> WORKERS_KEYS =
      Set.of("type", "predicate", "negate", "plugin.version");
  private static final Set<String> MAIN_KEYS = Set.of("path", "find", "zone");
  // What a key may need beside it, so that it can be judged by its own value.
  private static final Map<String, String> COMPANIONS =
      Map.of("path", "day + time", "zone", "UTC", "zone.path", "tz");

  private TransformKeys() {}

  static ConfigDef definition() {
    ConfigDef definition = new ConfigDef();
    for (TransformConfig.Declared each : TransformConfig.keys()) {
      definition.define(
          each.key(),
          ConfigDef.Type.STRING,
          each.defaultValue().isEmpty() ? null : each.defaultValue(),
          ConfigDef.LambdaValidator.with(
              (key, value) -> check(each, key, value), () -> String.join(", ", each.choices())),
          MAIN_KEYS.contains(each.key()) ? ConfigDef.Importance.HIGH : ConfigDef.Importance.LOW,
          // The links lead into the manual, which a worker does not have.
          each.doc().replaceAll("\\[([^]]+)]\\([^)]+\\)", "$1"));
    }
    return definition;
  }

  /** Connect checks one key at a time. How the keys fit together shows when a task starts. */
  private static void check(
      TransformConfig.Declared declared, String fullKey, @Nullable Object value) {
    if (value == null || value.equals(declared.defaultValue())) {
      return;
    }
    Map<String, String> settings = new HashMap<>(COMPANIONS);
    if (declared.key().equals("output.locale") || "pattern".equalsIgnoreCase(value.toString())) {
      settings.put(
          declared.key().startsWith("output.") ? "output.pattern" : "pattern", "yyyy-MM-dd");
    }
    settings.put(declared.key(), value.toString());
    Problems problems = new Problems();
    TransformConfig.read(settings, problems);
    String own = declared.key() + ": ";
    for (String problem : problems.list()) {
      if (withoutPrefix(problem).startsWith(own)) {
        throw new ConfigException(fullKey, value, withoutPrefix(problem).substring(own.length()));
      }
    }
  }

  /**
   * Reads a transform's settings.
   *
   * @throws ConfigException with all that is wrong with them
   */
  static TransformConfig read(Map<String, ?> settings) {
    Map<String, String> given = new TreeMap<>();
    settings.forEach((key, value) -> given.put(key, Objects.toString(value, "")));
    given.keySet().removeAll(WORKERS_KEYS);
    Problems problems = new Problems();
    TransformConfig config = TransformConfig.read(given, problems);
    if (problems.list().isEmpty()) {
      InlineCheck.check(config.source(), config.style(), problems);
    }
    if (!problems.list().isEmpty()) {
      throw new ConfigException(withoutPrefix(String.join("; ", problems.list())));
    }
    return config;
  }

  /** The job's messages name its keys, which here have no prefix. */
  static String withoutPrefix(String message) {
    return message.replaceAll("(?<![\\w.\"])tsnorm\\.", "");
  }
}
