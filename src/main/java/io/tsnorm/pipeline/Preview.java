package io.tsnorm.pipeline;

import io.tsnorm.encoding.Reading;
import java.util.Map;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/**
 * An accepted record, taken apart for a person.
 *
 * @param text the input value if it is text
 * @param output the output record, decoded
 */
public record Preview(
    Reading time, Map<String, Reading> otherTimes, @Nullable String text, GenericRecord output) {}
