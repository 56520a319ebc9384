package io.tsnorm.output;

import io.tsnorm.config.SourceConfig;
import io.tsnorm.encoding.Flag;
import io.tsnorm.extract.Place;
import io.tsnorm.input.InputRecord;
import io.tsnorm.input.Payload;
import io.tsnorm.registry.WireFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * A record with the timestamps that were read from it. It is made anew for each, which the
 * collector finds cheaper than new references in an old object.
 */
public final class Event {
  /**
   * A place that a path with a star has reached, and that gave no timestamp.
   *
   * @param position how many of the further timestamps come before it
   * @param place null if nothing stands there, or the shape does not ask for places
   */
  public record Gap(String field, String member, int position, @Nullable Place place) {}

  private final SourceConfig source;
  private final InputRecord record;
  private final Payload payload;
  private @Nullable Stamp time;
  private @Nullable List<Stamp> otherTimes;
  private @Nullable List<Gap> gaps;
  private int flags;
  private @Nullable DroppedKeys dropped;

  public Event(SourceConfig source, InputRecord record, Payload payload) {
    this.source = source;
    this.record = record;
    this.payload = payload;
  }

  /** Takes the main timestamp first, then the further ones. */
  public void add(Stamp stamp) {
    flags |= stamp.flags();
    if (time == null) {
      time = stamp;
    } else {
      otherTimes = otherTimes == null ? new ArrayList<>() : otherTimes;
      otherTimes.add(stamp);
    }
  }

  public void addGap(String field, String member, @Nullable Place place) {
    gaps = gaps == null ? new ArrayList<>() : gaps;
    gaps.add(new Gap(field, member, otherTimes().size(), place));
  }

  /** Notes on the main timestamp that a further one was left out. */
  public void noteSkipped() {
    flags |= Flag.FIELD_SKIPPED.bit();
    time = time().with(Flag.FIELD_SKIPPED);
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

  public Stamp time() {
    return Objects.requireNonNull(time);
  }

  public List<Stamp> otherTimes() {
    return otherTimes == null ? List.of() : otherTimes;
  }

  public List<Gap> gaps() {
    return gaps == null ? List.of() : gaps;
  }

  /** Returns the flags of all the timestamps. */
  public int flags() {
    return flags;
  }
}
