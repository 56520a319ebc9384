package io.tsnorm.output;

import io.tsnorm.config.SourceConfig;
import io.tsnorm.extract.Times;
import io.tsnorm.input.InputRecord;
import io.tsnorm.input.Payload;
import io.tsnorm.registry.WireFormat;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** A record with the timestamps that were read from it. */
public final class Event {
  private final SourceConfig source;
  private final InputRecord record;
  private final Payload payload;
  private final Times times;
  private @Nullable DroppedKeys dropped;

  public Event(SourceConfig source, InputRecord record, Payload payload, Times times) {
    this.source = source;
    this.record = record;
    this.payload = payload;
    this.times = times;
  }

  /** Takes, from the shape that has written it, the keys that found no place. */
  public void noteDropped(DroppedKeys keys) {
    dropped = keys;
  }

  /** Returns null if there are none. */
  public @Nullable DroppedKeys dropped() {
    return dropped;
  }

  public SourceConfig source() {
    return source;
  }

  public InputRecord record() {
    return record;
  }

  public Payload payload() {
    return payload;
  }

  /** Returns the headers that the output takes over. */
  public Headers headers() {
    return WireFormat.withoutSchemaId(record.headers());
  }

  public Times times() {
    return times;
  }
}
