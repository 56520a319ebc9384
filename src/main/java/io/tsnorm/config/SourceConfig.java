package io.tsnorm.config;

import io.tsnorm.config.FieldPath.Selector;
import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What to read in one kind of record, wherever the records come from.
 *
 * @param keyPrefix what this source's own keys start with, for messages that name a setting
 * @param batch under {@code split=members}, the steps of the main path up to its last {@code [*]};
 *     the fields' paths then lead through one event
 * @param time how to read the main timestamp, and the source's own settings even if it has none
 * @param otherTimes the further timestamps, ordered by name, and last those found by type
 */
public record SourceConfig(
    String name,
    String keyPrefix,
    Format format,
    FormatOptions options,
    Decoding decoding,
    Split split,
    List<FieldPath.Step> batch,
    FieldConfig time,
    List<FieldConfig> otherTimes,
    Find find) {

  /** The name of the source that top-level keys declare. */
  public static final String DEFAULT = "default";

  /**
   * How any text format gets its characters.
   *
   * @param charset null if not set
   * @param transcoded whether values have been turned from it into UTF-8 already, as a file's are
   */
  public record Decoding(@Nullable Charset charset, boolean transcoded) {}

  /**
   * What holds for all the timestamps of a record.
   *
   * @param types whether those that a schema declares are taken too
   * @param except where no search may take anything
   * @param newField the field that inline output adds for the main one, whose value then stays
   */
  public record Find(boolean types, List<Selector> except, @Nullable String newField) {
    static final Find PATHS = new Find(false, List.of(), null);
  }

  /** How a record is cut into events. */
  public enum Split {
    NONE,
    MEMBERS,
    LINES
  }

  /** Whether it looks for a main timestamp. Only under {@code find=types} can it do without. */
  public boolean hasMain() {
    return time.path() != null || !find.types();
  }

  /** Whether inline output replaces a timestamp, which it does unless that gets a new field. */
  public boolean replaces(FieldConfig field) {
    return !field.isMain() || find.newField() == null;
  }

  /** Returns the main timestamp, if there is one, then the further ones. */
  public List<FieldConfig> fields() {
    return hasMain() ? Stream.concat(Stream.of(time), otherTimes.stream()).toList() : otherTimes;
  }

  /** Returns this source with other timestamps to find. */
  public SourceConfig withFields(FieldConfig main, List<FieldConfig> further) {
    return new SourceConfig(
        name, keyPrefix, format, options, decoding, split, batch, main, further, Find.PATHS);
  }

  public SourceConfig withOptions(FormatOptions own) {
    return new SourceConfig(
        name, keyPrefix, format, own, decoding, split, batch, time, otherTimes, find);
  }

  /** Returns this source for values that have been turned into UTF-8 already. */
  public SourceConfig transcodedFrom(@Nullable Charset charset) {
    Decoding done = new Decoding(charset, true);
    return new SourceConfig(
        name, keyPrefix, format, options, done, split, batch, time, otherTimes, find);
  }

  /**
   * Returns as much of {@link #batch} as a path in an event starts with. Such a path has index 0
   * for each array that was split, and in JSON an array at the top is gone.
   */
  public List<FieldPath.Step> batchAlong(List<FieldPath.Step> steps) {
    List<FieldPath.Step> way =
        batch.subList(
            format.isDocument() && batch.indexOf(FieldPath.EACH) == 0 ? 1 : 0, batch.size());
    int shared = 0;
    while (shared < Math.min(steps.size(), way.size())
        && (way.get(shared).equals(steps.get(shared))
            || (way.get(shared).equals(FieldPath.EACH)
                && steps.get(shared).equals(new FieldPath.Index(0))))) {
      shared++;
    }
    return way.subList(0, shared);
  }
}
