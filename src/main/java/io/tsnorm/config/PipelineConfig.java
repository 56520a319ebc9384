package io.tsnorm.config;

import io.tsnorm.time.ZoneDatabase;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that turns an input record into an output value.
 *
 * @param sources at least one
 * @param inputs one for each source, or none for records that come from no topic
 * @param clientSettings every key outside {@code tsnorm.}
 */
public record PipelineConfig(
    List<SourceConfig> sources,
    List<InputTopics> inputs,
    OutputTopics outputs,
    Shape shape,
    OutputStyle style,
    @Nullable Path outputSchema,
    @Nullable String serializer,
    Map<String, String> clientSettings) {

  /** The shape of output records. */
  public enum Shape implements Choice {
    ENVELOPE,
    TYPED,
    INLINE
  }

  public boolean splits() {
    return sources.stream().anyMatch(source -> source.split() != SourceConfig.Split.NONE);
  }

  /** Returns the settings for records that come from no topic, which the first source reads. */
  public PipelineConfig withSources(List<SourceConfig> others) {
    return new PipelineConfig(
        others, List.of(), outputs, shape, style, outputSchema, serializer, clientSettings);
  }

  /** Returns the zone rules, which all sources and fields share. */
  public ZoneDatabase zoneRules() {
    return sources.get(0).time().options().zoneRules();
  }

  /** Returns the source that lists the topic, else the first whose pattern matches, else null. */
  public @Nullable SourceConfig sourceOf(String topic) {
    if (inputs.isEmpty()) {
      return sources.get(0);
    }
    return inputs.stream()
        .filter(input -> input.names().contains(topic))
        .findFirst()
        .or(() -> inputs.stream().filter(input -> input.includes(topic)).findFirst())
        .map(InputTopics::source)
        .orElse(null);
  }

  /** Leaves out the client settings, which hold secrets. */
  @Override
  public String toString() {
    return "PipelineConfig" + sources;
  }
}
