package io.tsnorm.config;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The settings of the Connect transform: one source, written inline. Its keys have no prefix, and
 * the worker has filled in their placeholders.
 *
 * @param eventTimestamps whether records are stamped with the normalized time
 */
public record TransformConfig(SourceConfig source, OutputStyle style, boolean eventTimestamps) {
  /** What the job calls the whole value of Connect's envelope. */
  public static final String VALUE = "payload";

  private static final Set<Setting> ALSO_TAKEN =
      EnumSet.of(
          Setting.FIND,
          Setting.FIND_EXCEPT,
          Setting.ZONE_RULES,
          Setting.OUTPUT_ENCODING,
          Setting.OUTPUT_PATTERN,
          Setting.OUTPUT_LOCALE,
          Setting.OUTPUT_PRECISION,
          Setting.OUTPUT_ZONE,
          Setting.OUTPUT_COLUMNS,
          Setting.OUTPUT_FIELD,
          Setting.OUTPUT_RECORD_TIMESTAMP);

  /** A key that the transform takes. Its default and its choices may be empty. */
  public record Declared(String key, String defaultValue, List<String> choices, String doc) {}

  public static List<Declared> keys() {
    return Arrays.stream(Setting.values())
        .filter(TransformConfig::isTaken)
        .map(each -> new Declared(each.key, each.defaultValue, each.choices, each.doc))
        .toList();
  }

  /** Whether the transform takes a key, which may be that of a further field. */
  public static boolean takes(String key) {
    Key parts = Key.of(key);
    Setting setting = parts.setting();
    return setting != null && isTaken(setting) && parts.source() == null;
  }

  private static boolean isTaken(Setting setting) {
    return setting.scope == Setting.Scope.FINDING
        || setting.scope == Setting.Scope.READING
        || ALSO_TAKEN.contains(setting);
  }

  /** Returns the settings, which can be used only if no problem was noted. */
  public static TransformConfig read(Map<String, String> given, Problems problems) {
    Map<String, String> values = new TreeMap<>();
    List<Key> keys = new ArrayList<>();
    given.forEach(
        (key, value) -> {
          String fault = faultOf(key);
          if (fault != null) {
            problems.add(key, fault);
            return;
          }
          values.put(Setting.PREFIX + key, value.strip());
          if (!value.isBlank()) {
            keys.add(Key.of(key));
          }
        });
    values.put(Setting.OUTPUT_SHAPE.fullKey(), PipelineConfig.Shape.INLINE.id());
    Level top = new Level(values, List.of(Setting.PREFIX), problems, new HashMap<>());
    // With nothing else to go by, the value itself is the timestamp, as a key may be.
    top = top.choice(Setting.FIND).equals("types") ? top : top.withDefault(Setting.PATH, VALUE);
    List<SourceConfig> sources = Sources.read(keys, top);
    Sources.checkFields(keys, sources, problems);
    return new TransformConfig(
        sources.get(0),
        OutputStyle.read(top, PipelineConfig.Shape.INLINE),
        top.choice(Setting.OUTPUT_RECORD_TIMESTAMP).equals("event"));
  }

  private static @Nullable String faultOf(String key) {
    if (key.startsWith(Setting.PREFIX)) {
      return "was given with the job's prefix \"tsnorm.\"; leave that out";
    }
    String fault = Key.of(key).fault();
    return fault != null || takes(key) ? fault : "is for the job, and has no use in a transform";
  }
}
