package io.tsnorm.extract;

import io.tsnorm.config.FormatOptions;
import io.tsnorm.config.SourceConfig;
import org.jspecify.annotations.Nullable;

/** Reads the timestamps of one source out of its records' matches. Not shared. */
public final class Extractor {
  private final FieldReader[] fields;

  public Extractor(SourceConfig source, Finder finder) {
    String pathlessKey = FormatOptions.LineOptions.of(source).regex() == null ? "path" : "regex";
    fields =
        source.fields().stream()
            .map(
                field ->
                    new FieldReader(field, finder, field.path() == null ? pathlessKey : "path"))
            .toArray(FieldReader[]::new);
  }

  /** Adds a record's timestamps. Returns null unless the record is refused. */
  public @Nullable Refusal read(Times into) {
    Refusal refusal = null;
    for (int i = 0; i < fields.length && refusal == null; i++) {
      refusal = fields[i].read(into);
    }
    return refusal;
  }
}
