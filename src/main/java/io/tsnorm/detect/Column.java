package io.tsnorm.detect;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import io.tsnorm.config.FieldConfig;
import io.tsnorm.config.FieldPath;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.input.AvroReader;
import io.tsnorm.input.InputException;
import io.tsnorm.input.Lookup;
import io.tsnorm.input.Matches;
import io.tsnorm.input.TextReader;
import io.tsnorm.input.Value;
import io.tsnorm.pipeline.InputRecord;
import io.tsnorm.pipeline.Pipeline;
import io.tsnorm.registry.RegistryException;
import io.tsnorm.registry.WireFormat;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The values that one place has across a sample, found by the job's own readers.
 *
 * @param setting how the place is named: {@code path} or {@code regex}
 * @param place that setting's value; empty for the whole of a text
 */
record Column(String setting, String place, List<Cell> cells) {
  private static final int MAX_CELLS = 2 * Sample.MAX_RECORDS;

  /** One value, with its record's index in the sample and that record's timestamp. */
  record Cell(Value value, int record, long timestamp) {
    String text() {
      return value.toString().strip();
    }
  }

  /** Returns the columns at these paths that have any value. */
  static List<Column> at(List<String> paths, Sample sample) {
    SourceConfig source = withPaths(sample.source(), paths);
    Matches matches = new Matches(source);
    TextReader text =
        source.format() == SourceConfig.Format.AVRO ? null : TextReader.of(source, matches);
    List<Lookup> lookups =
        source.otherTimes().stream().map(f -> new Lookup(matches, f.path(), Set.of())).toList();
    List<Column> columns =
        paths.stream().map(p -> new Column("path", p, new ArrayList<>())).toList();
    for (int i = 0; i < sample.records().size(); i++) {
      InputRecord record = sample.records().get(i);
      if (fill(matches, text, record, sample)) {
        for (int c = 0; c < columns.size(); c++) {
          columns.get(c).add(lookups.get(c), i, record.timestamp());
        }
      }
    }
    return columns.stream().filter(column -> !column.cells.isEmpty()).toList();
  }

  /** Returns what a regex finds in lines of text, or the whole lines if it is empty. */
  static Column matching(String regex, Sample sample) {
    Pattern pattern = Pattern.compile(regex.isEmpty() ? "(?s)(.+)" : regex);
    List<String> lines = Sampler.texts(sample.records(), sample.source());
    List<Cell> cells = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      Matcher found = pattern.matcher(lines.get(i));
      if (found.find() && found.group(1) != null) {
        byte[] text = found.group(1).getBytes(StandardCharsets.UTF_8);
        Value value = Value.ofBytes(text, 0, text.length);
        cells.add(new Cell(value, i, sample.records().get(i).timestamp()));
      }
    }
    return new Column("regex", regex, cells);
  }

  private static SourceConfig withPaths(SourceConfig source, List<String> paths) {
    FieldConfig time = source.time();
    List<FieldConfig> fields =
        paths.stream()
            .map(FieldPath::parse)
            .map(
                p ->
                    new FieldConfig(
                        "", "", p, null, Set.of(), time.onMissing(), time.options(), false))
            .toList();
    return new SourceConfig(
        source.name(),
        source.keyPrefix(),
        source.topics(),
        null,
        source.format(),
        source.charset(),
        null,
        null,
        source.csvColumns(),
        source.csvDelimiter(),
        fields.isEmpty() ? time : fields.get(0),
        fields);
  }

  private static boolean fill(
      Matches matches, @Nullable TextReader text, InputRecord record, Sample sample) {
    matches.clear();
    byte[] value = Objects.requireNonNull(record.value());
    try {
      if (text != null) {
        text.read(value);
      } else {
        Schema schema = schemaOf(record, sample);
        WireFormat.Frame frame = Pipeline.frameOf(value, record.headers());
        if (schema == null || frame == null) {
          return false;
        }
        new AvroReader(matches).read(schema, value, frame.payloadOffset());
      }
    } catch (InputException e) {
      return false;
    }
    matches.setKeyAndHeaders(record.key(), record::header);
    return true;
  }

  /** Returns null if the record names no schema, or one that the registry does not have. */
  static @Nullable Schema schemaOf(InputRecord record, Sample sample) {
    WireFormat.Frame frame =
        Pipeline.frameOf(Objects.requireNonNull(record.value()), record.headers());
    try {
      return frame == null ? null : sample.schemas().apply(frame.id(), record.topic());
    } catch (RegistryException e) {
      if (e.kind() == RegistryException.Kind.UNAVAILABLE) {
        throw e;
      }
      return null;
    }
  }

  private void add(Lookup lookup, int record, long timestamp) {
    Set<String> members = lookup.hasWildcard() ? lookup.members() : null;
    for (String member : members == null ? Set.of("") : members) {
      Value value = cells.size() < MAX_CELLS ? lookup.get(member) : null;
      if (value != null && (value.kind() == Value.Kind.TEXT || value.kind() == Value.Kind.BINARY)) {
        cells.add(new Cell(value, record, timestamp));
      }
    }
  }

  boolean isInArray() {
    return setting.equals("path") && FieldPath.parse(place).hasWildcard();
  }

  /** Returns the records that have a value here. */
  BitSet records() {
    BitSet records = new BitSet();
    cells.forEach(cell -> records.set(cell.record()));
    return records;
  }

  /** Whether at least nine values in ten pass the test. */
  boolean mostly(Predicate<Cell> test) {
    return cells.stream().filter(test).count() * 10 >= cells.size() * 9L;
  }
}
