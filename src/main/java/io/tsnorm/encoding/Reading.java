package io.tsnorm.encoding;

import io.tsnorm.time.OffsetInstant;
import java.util.Set;

/**
 * A value that was read.
 *
 * @param time the instant and the sender's offset
 * @param encoding the encoding it was found in; {@link Encoding#AUTO} for a layout with no name
 * @param flags whatever was inferred
 * @param original the value as it arrived
 */
public record Reading(OffsetInstant time, Encoding encoding, Set<Flag> flags, String original) {
  /** Keeps its own copy of the flags, in their declared order. */
  public Reading {
    int bits = 0;
    for (Flag flag : flags) {
      bits |= flag.bit();
    }
    flags = Flag.setOf(bits);
  }
}
