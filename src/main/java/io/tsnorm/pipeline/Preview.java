package io.tsnorm.pipeline;

import io.tsnorm.encoding.Reading;
import io.tsnorm.extract.Stamp;
import io.tsnorm.input.Payload;
import io.tsnorm.output.Event;
import io.tsnorm.output.Output;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An accepted record, taken apart for a person.
 *
 * @param time null if it has no main timestamp
 * @param droppedKeys how many keys the output leaves out, by path
 * @param text the input value if it is text
 */
public record Preview(
    @Nullable Reading time,
    Map<String, Reading> otherTimes,
    Map<String, Integer> droppedKeys,
    @Nullable String text,
    Output output) {

  static Preview of(Event event, Output output) {
    Map<String, Reading> others = new LinkedHashMap<>();
    event.times().others().forEach(stamp -> others.put(stamp.name(), stamp.toReading()));
    Payload payload = event.payload();
    Stamp main = event.times().mainIfAny();
    return new Preview(
        main == null ? null : main.toReading(),
        others,
        event.dropped() == null ? Map.of() : event.dropped().byPath(),
        payload.isText() ? new String(payload.bytes(), StandardCharsets.UTF_8) : null,
        output);
  }
}
