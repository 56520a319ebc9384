package io.tsnorm.pipeline;

import io.tsnorm.output.Stamp;
import io.tsnorm.pipeline.Outcome.Rejected;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What was read from one record. It is made anew for each, which the collector finds cheaper than
 * new references in an old object.
 */
final class Found {
  /** The value as UTF-8, or null if it is binary. */
  final byte @Nullable [] text;

  /** Why the record is refused; if so, its timestamps are incomplete. */
  @Nullable Rejected rejected;

  private @Nullable Stamp time;
  private @Nullable List<Stamp> otherTimes;
  private int flags;

  Found(byte @Nullable [] text) {
    this.text = text;
  }

  /** Takes the main timestamp first, then the further ones. */
  void add(Stamp stamp) {
    flags |= stamp.flags();
    if (time == null) {
      time = stamp;
    } else {
      otherTimes = otherTimes == null ? new ArrayList<>() : otherTimes;
      otherTimes.add(stamp);
    }
  }

  Stamp time() {
    return Objects.requireNonNull(time);
  }

  List<Stamp> otherTimes() {
    return otherTimes == null ? List.of() : otherTimes;
  }

  /** Returns the flags of all the timestamps. */
  int flags() {
    return flags;
  }
}
