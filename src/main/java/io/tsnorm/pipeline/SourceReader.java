package io.tsnorm.pipeline;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.encoding.TimestampScanner;
import io.tsnorm.input.AvroReader;
import io.tsnorm.input.Matches;
import io.tsnorm.input.TextReader;
import org.jspecify.annotations.Nullable;

/** Reads the records of one source on one thread. */
final class SourceReader {
  final SourceConfig config;

  private final Matches matches;
  private final @Nullable TextReader textReader;
  private final AvroReader avroReader;
  private final FieldReader main;
  private final FieldReader[] further;
  private final boolean readsKeyOrHeaders;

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
   * Reads a record's timestamps.
   *
   * @param avro the value's data if the source is Avro
   */
  Found read(InputRecord record, byte[] value, @Nullable AvroData avro) {
    matches.clear();
    Found found = new Found(textReader == null ? null : textReader.read(value));
    if (avro != null) {
      avroReader.read(avro.schema(), avro.bytes(), avro.offset());
    }
    if (readsKeyOrHeaders) {
      matches.setKeyAndHeaders(record.key(), record::header);
    }
    long reference = record.timestamp() < 0 ? TimestampScanner.NO_REFERENCE : record.timestamp();
    found.rejected = main.read(reference, found);
    for (int i = 0; i < further.length && found.rejected == null; i++) {
      found.rejected = further[i].read(reference, found);
    }
    return found;
  }
}
