package io.tsnorm.detect;

import io.tsnorm.config.SourceConfig;
import io.tsnorm.input.CsvLayout;
import io.tsnorm.pipeline.InputRecord;
import io.tsnorm.registry.SchemaId;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Some records that have a value, taken to be of one format.
 *
 * @param source reads them: it has their format, delimiter and columns, and the given options
 * @param fromTopic whether the records' timestamps are their own, and so are evidence
 */
record Sample(
    List<InputRecord> records,
    SourceConfig source,
    @Nullable CsvLayout layout,
    BiFunction<SchemaId, String, Schema> schemas,
    boolean fromTopic) {

  static final int MAX_RECORDS = 1000;
  static final int MAX_BYTES = 8 << 20;

  /** Larger values are left out, as their JSON trees would not fit a small heap. */
  static final int MAX_VALUE_BYTES = 2 << 20;

  /** The topic of every sampled record. */
  static final String TOPIC = SourceConfig.DEFAULT;
}
