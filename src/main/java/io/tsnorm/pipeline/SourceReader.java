package io.tsnorm.pipeline;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.encoding.TimestampScanner;
import io.tsnorm.input.AvroReader;
import io.tsnorm.input.Matches;
import io.tsnorm.input.TextReader;
import io.tsnorm.output.Stamp;
import io.tsnorm.pipeline.Outcome.Rejected;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the records of one source on one thread, and holds what it found in the last of them. */
final class SourceReader {
  final SourceConfig config;

  private final Matches matches;
  private final @Nullable TextReader textReader;
  private final AvroReader avroReader;
  private final FieldReader main;
  private final FieldReader[] further;
  private final boolean readsKeyOrHeaders;

  private final List<Stamp> time = new ArrayList<>();
  private final List<Stamp> otherTimes = new ArrayList<>();
  private byte @Nullable [] text;

  SourceReader(SourceConfig config) {
    this.config = config;
    matches = new Matches(config);
    boolean isAvro = config.format() == SourceConfig.Format.AVRO;
    textReader = isAvro ? null : TextReader.of(config, matches);
    avroReader = new AvroReader(matches);
    main = reader(config.time());
    further = config.otherTimes().stream().map(this::reader).toArray(FieldReader[]::new);
    readsKeyOrHeaders = matches.wantsKeyOrHeaders();
  }

  private FieldReader reader(FieldConfig field) {
    String key = field.path() == null && config.regex() != null ? "regex" : "path";
    return new FieldReader(config.name(), field, matches, field.keyPrefix() + key);
  }

  /**
   * Reads a record's timestamps, and returns null unless one is refused.
   *
   * @param avro the value's data if the source is Avro
   */
  @Nullable Rejected read(InputRecord record, byte[] value, @Nullable AvroData avro) {
    matches.clear();
    time.clear();
    otherTimes.clear();
    text = textReader == null ? null : textReader.read(value);
    if (avro != null) {
      avroReader.read(avro.schema(), avro.bytes(), avro.offset());
    }
    if (readsKeyOrHeaders) {
      matches.setKeyAndHeaders(record.key(), record::header);
    }
    long reference = record.timestamp() < 0 ? TimestampScanner.NO_REFERENCE : record.timestamp();
    Rejected rejected = main.read(reference, time);
    for (int i = 0; i < further.length && rejected == null; i++) {
      rejected = further[i].read(reference, otherTimes);
    }
    return rejected;
  }

  Stamp time() {
    return time.get(0);
  }

  List<Stamp> otherTimes() {
    return otherTimes;
  }

  /** Returns the flags of all the timestamps. */
  int flags() {
    int flags = time().flags();
    for (int i = 0; i < otherTimes.size(); i++) {
      flags |= otherTimes.get(i).flags();
    }
    return flags;
  }

  /** Returns the value as UTF-8, or null if it is binary. */
  byte @Nullable [] text() {
    return text;
  }
}
