package io.tsnorm.input;

import io.tsnorm.config.Problems;
import io.tsnorm.config.SourceConfig;
import org.jspecify.annotations.Nullable;

/** Reads the values of a source whose records are text: JSON, CSV or plain lines. Not shared. */
public interface TextReader {
  /**
   * Fills the matches from a value.
   *
   * @return the value as valid UTF-8, or null if it is binary
   * @throws InputException if it is malformed or too large
   */
  byte @Nullable [] read(byte[] value);

  static TextReader of(SourceConfig source, Matches matches) {
    return switch (source.format()) {
      case JSON -> new JsonReader(source, matches);
      case CSV -> new CsvReader(source, matches);
      case TEXT -> new LineReader(source, matches);
      case AVRO -> throw new IllegalArgumentException("Avro is not text");
    };
  }

  /** Notes the settings that the source's format cannot follow. */
  static void check(SourceConfig source, Problems problems) {
    if (source.format() == SourceConfig.Format.CSV) {
      CsvReader.check(source, problems);
    } else if (source.format() == SourceConfig.Format.TEXT) {
      LineReader.check(source, problems);
    }
  }
}
