package io.tsnorm.detect.schemas;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.config.OutputStyle.Precision;
import io.tsnorm.output.avro.TimestampRecord;
import io.tsnorm.output.avro.TimestampTypes;
import io.tsnorm.pipeline.Preview;
import io.tsnorm.time.OffsetInstant;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Picks the Avro type of each timestamp, by the times that the sample has there. */
final class TimeColumnTypes {
  // A long counts 2^63 ns, or 9,223,372,036.85 s, to each side of 1970: from 1677 to 2262.
  private static final long MAX_SECONDS_IN_NANOS = Long.MAX_VALUE / 1_000_000_000;

  private final @Nullable Precision chosen;
  private final Set<String> finerThanMicros = new HashSet<>();
  private final Set<String> beyondNanos = new HashSet<>();

  TimeColumnTypes(@Nullable Precision chosen) {
    this.chosen = chosen;
  }

  void add(Preview record) {
    add(FieldConfig.MAIN, Objects.requireNonNull(record.time()).time());
    // A time that a star found has its place after the field's name.
    record.otherTimes().forEach((name, reading) -> add(name.split("[.\\[]", 2)[0], reading.time()));
  }

  private void add(String field, OffsetInstant time) {
    if (time.nano() % Precision.MICROS.nanosPerUnit() != 0) {
      finerThanMicros.add(field);
    }
    if (Math.abs(time.epochSecond()) >= MAX_SECONDS_IN_NANOS) {
      beyondNanos.add(field);
    }
  }

  Schema of(String field) {
    Precision needed = finerThanMicros.contains(field) ? Precision.NANOS : Precision.MICROS;
    Precision precision = chosen == null ? needed : chosen;
    return precision == Precision.NANOS && beyondNanos.contains(field)
        ? TimestampRecord.SCHEMA
        : TimestampTypes.of(precision);
  }
}
