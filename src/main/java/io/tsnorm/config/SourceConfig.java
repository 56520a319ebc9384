package io.tsnorm.config;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One group of topics and how to read their records. Null and empty mean not set.
 *
 * @param keyPrefix what this source's own keys start with, for messages that name a setting
 * @param transcoded whether values have been turned from {@code charset} into UTF-8 already, as a
 *     file's are
 * @param batch under {@code split=members}, the steps of the main path up to its last {@code [*]};
 *     the fields' paths then lead through one event
 * @param otherTimes the further timestamps, ordered by name
 */
public record SourceConfig(
    String name,
    String keyPrefix,
    List<String> topics,
    @Nullable Pattern topicPattern,
    Format format,
    @Nullable Charset charset,
    boolean transcoded,
    @Nullable String deserializer,
    @Nullable String regex,
    List<String> csvColumns,
    @Nullable Character csvDelimiter,
    @Nullable Path descriptor,
    @Nullable String message,
    Split split,
    List<FieldPath.Step> batch,
    FieldConfig time,
    List<FieldConfig> otherTimes) {

  /** The name of the source that top-level keys declare. */
  public static final String DEFAULT = "default";

  /** The format of record values. */
  public enum Format {
    JSON,
    AVRO,
    TEXT,
    CSV,
    KV,
    PROTOBUF;

    /** Returns the name that settings use. */
    public String id() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** How a record is cut into events. */
  public enum Split {
    NONE,
    MEMBERS,
    LINES
  }

  /** Returns the main timestamp, then the further ones. */
  public List<FieldConfig> fields() {
    return Stream.concat(Stream.of(time), otherTimes.stream()).toList();
  }

  /** Returns this source with other timestamps to find. */
  public SourceConfig withFields(FieldConfig main, List<FieldConfig> further) {
    return with(transcoded, regex, main, further);
  }

  public SourceConfig asTranscoded() {
    return with(true, regex, time, otherTimes);
  }

  public SourceConfig withRegex(@Nullable String other) {
    return with(transcoded, other, time, otherTimes);
  }

  private SourceConfig with(
      boolean isTranscoded,
      @Nullable String otherRegex,
      FieldConfig main,
      List<FieldConfig> further) {
    return new SourceConfig(
        name,
        keyPrefix,
        topics,
        topicPattern,
        format,
        charset,
        isTranscoded,
        deserializer,
        otherRegex,
        csvColumns,
        csvDelimiter,
        descriptor,
        message,
        split,
        batch,
        main,
        further);
  }

  public boolean reads(String topic) {
    return topics.contains(topic)
        || (topicPattern != null && topicPattern.matcher(topic).matches());
  }

  /**
   * Returns as much of {@link #batch} as a path in an event starts with. Such a path has index 0
   * for each array that was split, and in JSON an array at the top is gone.
   */
  public List<FieldPath.Step> batchAlong(List<FieldPath.Step> steps) {
    FieldPath.Step each = new FieldPath.Each();
    List<FieldPath.Step> way =
        batch.subList(format == Format.JSON && batch.indexOf(each) == 0 ? 1 : 0, batch.size());
    int shared = 0;
    while (shared < Math.min(steps.size(), way.size())
        && (way.get(shared).equals(steps.get(shared))
            || (way.get(shared).equals(each)
                && steps.get(shared).equals(new FieldPath.Index(0))))) {
      shared++;
    }
    return way.subList(0, shared);
  }
}
