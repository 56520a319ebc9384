package io.tsnorm.registry;

import io.tsnorm.config.Problems;
import io.tsnorm.text.SafeText;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Reads Confluent's settings, each with or without the prefix {@code schema.registry.}, and keeps
 * track of which were read, so that none is ignored in silence.
 */
final class RegistryKeys {
  static final String PREFIX = "schema.registry.";

  /** The beginnings of the keys of Confluent's client, serializers and deserializers. */
  private static final List<String> FAMILIES =
      List.of(
          PREFIX,
          "auto.register.",
          "avro.",
          "basic.auth.",
          "bearer.auth.",
          "context.name.strategy",
          "execution.environment",
          "http.connect.",
          "http.read.",
          "id.compatibility.",
          "key.schema.id.",
          "key.subject.",
          "latest.cache.",
          "latest.compatibility.",
          "max.retries",
          "max.schemas.",
          "missing.cache.",
          "missing.id.",
          "missing.schema.",
          "missing.version.",
          "normalize.schemas",
          "propagate.schema.",
          "proxy.host",
          "proxy.port",
          "request.header.",
          "retries.max.wait.",
          "retries.wait.",
          "rule.",
          "schema.format",
          "schema.reflection",
          "specific.avro.",
          "subject.name.strategy",
          "url.randomize",
          "use.apache.http.",
          "use.latest.",
          "use.schema.",
          "value.schema.id.",
          "value.subject.");

  /** Keys that every client of the registry needs, so that none can be left to a user's class. */
  private static final List<String> CONNECTION = List.of("ssl.", "basic.auth.", "bearer.auth.");

  private final Map<String, String> settings;
  private final Problems problems;
  private final Set<String> read = new HashSet<>();

  RegistryKeys(Map<String, String> settings, Problems problems) {
    this.settings = new TreeMap<>(settings);
    this.problems = problems;
  }

  static boolean isRegistryKey(String key) {
    return FAMILIES.stream().anyMatch(key::startsWith);
  }

  /** Returns the value without surrounding white space, or null if it is absent or empty. */
  @Nullable String text(String key) {
    String plain = exactly(key);
    String prefixed = exactly(PREFIX + key);
    if (plain != null && prefixed != null && !plain.equals(prefixed)) {
      problem(key, "differs from " + key + ", which means the same; keep one");
    }
    return prefixed == null ? plain : prefixed;
  }

  /** As {@link #text}, for a key that has one spelling only. */
  @Nullable String exactly(String key) {
    String value = raw(key);
    return value == null || value.isEmpty() ? null : value;
  }

  /** As {@link #exactly}, but an empty value stays empty. */
  @Nullable String raw(String key) {
    read.add(key);
    String value = settings.get(key);
    return value == null ? null : value.strip();
  }

  /** Returns the value; if there is none, reports that {@code neededBy} needs it. */
  String required(String key, String neededBy) {
    String value = text(key);
    if (value == null) {
      problem(key, "is required with " + neededBy);
    }
    return value == null ? "" : value;
  }

  boolean flag(String key, boolean fallback) {
    String value = text(key);
    if (value == null) {
      return fallback;
    }
    if (!value.equalsIgnoreCase("true") && !value.equalsIgnoreCase("false")) {
      problem(key, "must be true or false, not " + SafeText.quote(value));
      return fallback;
    }
    return Boolean.parseBoolean(value);
  }

  int number(String key, int fallback, int min, int max) {
    String value = text(key);
    if (value == null) {
      return fallback;
    }
    long number = value.matches("-?[0-9]{1,10}") ? Long.parseLong(value) : Long.MIN_VALUE;
    if (number < min || number > max) {
      String range = "from " + min + " to " + max;
      problem(key, "must be a whole number " + range + ", not " + SafeText.quote(value));
      return fallback;
    }
    return (int) number;
  }

  /** Returns the settings whose keys start with {@code start}, keyed by the rest. */
  Map<String, String> under(String start) {
    Map<String, String> found = new TreeMap<>();
    settings.forEach(
        (key, value) -> {
          if (key.startsWith(start)) {
            read.add(key);
            found.put(key.substring(start.length()), value.strip());
          }
        });
    return found;
  }

  /** Returns every key that has been asked for, set or not. */
  Set<String> asked() {
    return Set.copyOf(read);
  }

  /** Reports a mistake, under the spelling of the key that the user chose. */
  void problem(String key, String message) {
    String spelling = settings.containsKey(PREFIX + key) ? PREFIX + key : key;
    problems.add(SafeText.escape(spelling, 200), message);
  }

  /**
   * Reports every Confluent setting that nothing has read, but for the harmless ones. For each of
   * those it returns a sentence.
   *
   * @param shared whether a user's serializer or deserializer is given the settings too
   */
  List<String> reportUnread(boolean shared) {
    List<String> idle = new ArrayList<>();
    settings.forEach(
        (key, value) -> {
          String name = key.startsWith(PREFIX) ? key.substring(PREFIX.length()) : key;
          if (!isRegistryKey(key)
              || read.contains(key)
              || value.isBlank()
              || IdleKeys.isFixedAt(name, value.strip())) {
            return;
          }
          String reason = IdleKeys.reason(name);
          if (reason != null) {
            idle.add(key + " has no effect on the built-in registry client: " + reason);
          } else if (!shared || CONNECTION.stream().anyMatch(name::startsWith)) {
            problem(
                key,
                "the built-in registry client does not honour this setting; remove it, or use"
                    + " Confluent's client through tsnorm.output.serializer (docs/registry.md)");
          }
        });
    return idle;
  }
}
