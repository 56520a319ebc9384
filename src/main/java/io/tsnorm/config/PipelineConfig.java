package io.tsnorm.config;

import io.tsnorm.time.ZoneDatabase;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that turns an input record into an output value.
 *
 * @param sources at least one
 * @param outputTopic empty if not set, which only a job minds
 * @param clientSettings every key outside {@code tsnorm.}
 */
public record PipelineConfig(
    List<SourceConfig> sources,
    String outputTopic,
    Shape shape,
    OutputStyle style,
    @Nullable Path outputSchema,
    @Nullable String serializer,
    Map<String, String> clientSettings) {

  /** The shape of output records. */
  public enum Shape {
    ENVELOPE,
    TYPED,
    INLINE;

    /** Returns the name that settings use. */
    public String id() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public boolean splits() {
    return sources.stream().anyMatch(source -> source.split() != SourceConfig.Split.NONE);
  }

  public PipelineConfig withSources(List<SourceConfig> others) {
    return new PipelineConfig(
        others, outputTopic, shape, style, outputSchema, serializer, clientSettings);
  }

  /** Returns the zone rules, which all sources and fields share. */
  public ZoneDatabase zoneRules() {
    return sources.get(0).time().options().zoneRules();
  }

  /** Returns the source that lists the topic, else the first whose pattern matches, else null. */
  public @Nullable SourceConfig sourceOf(String topic) {
    return sources.stream()
        .filter(source -> source.topics().contains(topic))
        .findFirst()
        .or(() -> sources.stream().filter(source -> source.reads(topic)).findFirst())
        .orElse(null);
  }

  /** Leaves out the client settings, which hold secrets. */
  @Override
  public String toString() {
    return "PipelineConfig" + sources;
  }
}
