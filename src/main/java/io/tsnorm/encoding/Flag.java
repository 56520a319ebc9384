package io.tsnorm.encoding;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;

/** Something about a reading that did not come from the value itself. */
public enum Flag {
  /** The offset came from the configured zone or the record's zone field. */
  ZONE_APPLIED,
  /** The instant is known but the sender's offset is not, so it is given as 0. */
  OFFSET_UNKNOWN,
  /** A number's unit was chosen by where it lands in {@code auto.range}. */
  UNIT_INFERRED,
  /** The year came from the reference time. */
  YEAR_INFERRED,
  /** The year had two digits. */
  CENTURY_INFERRED,
  /** The zone's clocks skipped that time, so it was moved forward. */
  DST_GAP,
  /** The zone's clocks showed that time twice, and one was chosen. */
  DST_OVERLAP,
  /** Second 60 was read as the next second. */
  LEAP_SECOND,
  /** There was no value, so the record's own timestamp stands in. */
  RECORD_TIME,
  /** A further field of the record could not be read, and was left out. */
  FIELD_SKIPPED,
  /** A wall time that stands for "never", such as 9999-12-31, was read as UTC. */
  MARKER;

  @SuppressWarnings("EnumOrdinal") // bits live only in memory; output carries the names
  private final int bit = 1 << ordinal();

  /** Returns this flag's bit in {@link TimestampScanner#flags()}. */
  public int bit() {
    return bit;
  }

  /** Returns the flags whose bits are set, unmodifiable and in the order declared here. */
  public static Set<Flag> setOf(int bits) {
    Set<Flag> flags = EnumSet.noneOf(Flag.class);
    for (Flag flag : values()) {
      if ((bits & flag.bit) != 0) {
        flags.add(flag);
      }
    }
    return Collections.unmodifiableSet(flags);
  }
}
