package io.tsnorm.type;

import io.tsnorm.encoding.ReadOptions;

/**
 * What a schema says about how a value is to be read.
 *
 * @param hasInfinity whether it comes from a database, and so may be PostgreSQL's infinity
 */
public record TimeType(Kind kind, Unit unit, Clock clock, boolean hasInfinity) {
  /** The type of a value that no schema says anything about. */
  public static final TimeType PLAIN = new TimeType(Kind.PLAIN, Unit.TEXT, Clock.OWN, false);

  /** How the value is written. */
  public enum Unit {
    MILLIS("unix-millis", 1_000_000),
    MICROS("unix-micros", 1_000),
    NANOS("unix-nanos", 1),
    DAYS("unix-days", 86_400_000_000_000L),
    TEXT("auto", 0),
    /** One of Debezium's structures, with a member each for the year, the month and so on. */
    MEMBERS("auto", 0);

    private final String encoding;
    private final long nanos;

    Unit(String encoding, long nanos) {
      this.encoding = encoding;
      this.nanos = nanos;
    }

    public long nanos() {
      return nanos;
    }

    public boolean isCount() {
      return nanos > 0;
    }
  }

  /** Whose clock the value shows. */
  public enum Clock {
    /** The one that its encoding implies, or that it names. */
    OWN,
    WALL,
    /** That of a database's column without a zone, which is written as if it were UTC. */
    COLUMN,
    /** The same, and read as UTC while no zone is known. */
    COLUMN_OR_UTC
  }

  /** Whether a value of this type is read otherwise than the same text without a schema. */
  public boolean changesReading() {
    return kind.standsAlone() && (unit.isCount() || clock != Clock.OWN);
  }

  /** Whether it is a wall time even under an encoding that the user names. */
  public boolean isColumn() {
    return clock == Clock.COLUMN || clock == Clock.COLUMN_OR_UTC;
  }

  public boolean fallsBackToUtc() {
    return clock == Clock.COLUMN_OR_UTC;
  }

  /** Without its schema a count is read as UTC, and JSON jobs that set no zone rely on that. */
  public TimeType orUtc() {
    return clock == Clock.OWN ? this : new TimeType(kind, unit, Clock.COLUMN_OR_UTC, hasInfinity);
  }

  /** Returns the options that read a value of this type, in their own encoding or the type's. */
  public ReadOptions applyTo(ReadOptions options, boolean keepsEncoding) {
    ReadOptions.Builder builder = options.toBuilder();
    if (!keepsEncoding) {
      builder.set("encoding", unit.encoding);
    }
    if (clock != Clock.OWN) {
      builder.set(unit.isCount() ? "epoch.local" : "zone.override", "true");
    }
    return builder.build();
  }

  /** Returns the options that take its clock for UTC. */
  public ReadOptions applyAsUtcTo(ReadOptions options) {
    return options.toBuilder()
        .set("encoding", unit.encoding)
        .set("epoch.local", "")
        .set("zone.override", "")
        .build();
  }
}
