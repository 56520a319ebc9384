package io.tsnorm.type;

/** What a schema says that a value stands for. */
public enum Kind {
  INSTANT,
  /** What a clock showed, with no zone. */
  WALL_TIME,
  DATE,
  TIME_OF_DAY,
  DURATION,
  /** Anything else, such as plain text or a number. */
  PLAIN;

  /** Whether {@code find=types} takes it. */
  public boolean isTimestamp() {
    return this == INSTANT || this == WALL_TIME;
  }

  /** Whether it can be a timestamp by itself, and not only the second part of {@code a + b}. */
  public boolean standsAlone() {
    return this != TIME_OF_DAY && this != DURATION;
  }

  /** Whether a star takes it. A birthday that is replaced by an instant can move to another day. */
  public boolean isSearched(boolean inPlace) {
    return standsAlone() && !(inPlace && this == DATE);
  }
}
