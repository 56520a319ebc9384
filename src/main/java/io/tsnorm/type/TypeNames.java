package io.tsnorm.type;

import io.tsnorm.type.TimeType.Clock;
import io.tsnorm.type.TimeType.Unit;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The one table of time types: those of Avro, Kafka Connect, Debezium and Protobuf, by name. */
public final class TypeNames {
  private static final String CONNECT = "org.apache.kafka.connect.data.";
  private static final String DEBEZIUM = "io.debezium.time.";

  public static final String CONNECT_TIMESTAMP = CONNECT + "Timestamp";
  public static final String CONNECT_DATE = CONNECT + "Date";
  public static final String CONNECT_DECIMAL = CONNECT + "Decimal";

  /** Avro's {@code duration}, which is one only on a fixed type. */
  public static final String AVRO_DURATION = "fixed duration";

  private static final Map<String, TimeType> TYPES = new HashMap<>();

  static {
    for (Unit unit : List.of(Unit.MILLIS, Unit.MICROS, Unit.NANOS)) {
      String avro = unit.name().toLowerCase(Locale.ROOT);
      String debezium =
          DEBEZIUM + (unit == Unit.MILLIS ? "" : unit == Unit.MICROS ? "Micro" : "Nano");
      add("timestamp-" + avro, Kind.INSTANT, unit, Clock.OWN);
      add("local-timestamp-" + avro, Kind.WALL_TIME, unit, Clock.WALL);
      add("time-" + avro, Kind.TIME_OF_DAY, unit, Clock.OWN);
      add(debezium + "Timestamp", Kind.WALL_TIME, unit, Clock.COLUMN);
      add(debezium + "Time", Kind.TIME_OF_DAY, unit, Clock.OWN);
    }
    add("date", Kind.DATE, Unit.DAYS, Clock.OWN);
    add(AVRO_DURATION, Kind.DURATION, Unit.TEXT, Clock.OWN);
    add(CONNECT_TIMESTAMP, Kind.INSTANT, Unit.MILLIS, Clock.OWN);
    add(CONNECT_DATE, Kind.DATE, Unit.DAYS, Clock.OWN);
    add(CONNECT + "Time", Kind.TIME_OF_DAY, Unit.MILLIS, Clock.OWN);
    add(DEBEZIUM + "Date", Kind.DATE, Unit.DAYS, Clock.OWN);
    add(DEBEZIUM + "MicroDuration", Kind.DURATION, Unit.MICROS, Clock.OWN);
    add(DEBEZIUM + "NanoDuration", Kind.DURATION, Unit.NANOS, Clock.OWN);
    add(DEBEZIUM + "Interval", Kind.DURATION, Unit.TEXT, Clock.OWN);
    add(DEBEZIUM + "ZonedTimestamp", Kind.INSTANT, Unit.TEXT, Clock.OWN);
    add(DEBEZIUM + "ZonedTime", Kind.TIME_OF_DAY, Unit.TEXT, Clock.OWN);
    // These three end in a Z that means nothing.
    add(DEBEZIUM + "IsoTimestamp", Kind.WALL_TIME, Unit.TEXT, Clock.COLUMN_OR_UTC);
    add(DEBEZIUM + "IsoDate", Kind.DATE, Unit.TEXT, Clock.COLUMN_OR_UTC);
    add(DEBEZIUM + "IsoTime", Kind.TIME_OF_DAY, Unit.TEXT, Clock.COLUMN_OR_UTC);
    add(DEBEZIUM + "StructuredZonedTimestamp", Kind.INSTANT, Unit.MEMBERS, Clock.OWN);
    add(DEBEZIUM + "StructuredTimestamp", Kind.WALL_TIME, Unit.MEMBERS, Clock.OWN);
    add(DEBEZIUM + "StructuredDate", Kind.DATE, Unit.MEMBERS, Clock.OWN);
    add(DEBEZIUM + "StructuredTime", Kind.TIME_OF_DAY, Unit.MEMBERS, Clock.OWN);
    add(DEBEZIUM + "StructuredZonedTime", Kind.TIME_OF_DAY, Unit.MEMBERS, Clock.OWN);
    add(DEBEZIUM + "StructuredDuration", Kind.DURATION, Unit.TEXT, Clock.OWN);
    add("google.protobuf.Timestamp", Kind.INSTANT, Unit.TEXT, Clock.OWN);
    add("google.protobuf.Duration", Kind.DURATION, Unit.NANOS, Clock.OWN);
    add("google.type.DateTime", Kind.WALL_TIME, Unit.TEXT, Clock.OWN);
    add("google.type.Date", Kind.DATE, Unit.TEXT, Clock.OWN);
    add("google.type.TimeOfDay", Kind.TIME_OF_DAY, Unit.TEXT, Clock.OWN);
  }

  /** Where a type stands in its schema. */
  public enum Scope {
    TOP,
    /** Below the top-level {@code before} or {@code after}, where Debezium puts a table's row. */
    ROW,
    OTHER;

    /** Returns the scope of what a value of this scope holds. Entries have no name. */
    public Scope below(@Nullable String field) {
      if (this != TOP) {
        return this;
      }
      return "before".equals(field) || "after".equals(field) ? ROW : OTHER;
    }
  }

  private TypeNames() {}

  private static void add(String name, Kind kind, Unit unit, Clock clock) {
    boolean hasInfinity = name.startsWith(DEBEZIUM) || name.startsWith(CONNECT);
    TYPES.put(name, new TimeType(kind, unit, clock, hasInfinity));
  }

  /**
   * Returns what a type of this name is.
   *
   * @param owner the scope of the struct, array or map that holds it
   */
  public static TimeType of(@Nullable String name, Scope owner) {
    // Under time.precision.mode=connect, that is what a column without a zone becomes.
    return owner == Scope.ROW && CONNECT_TIMESTAMP.equals(name)
        ? new TimeType(Kind.WALL_TIME, Unit.MILLIS, Clock.COLUMN_OR_UTC, true)
        : TYPES.getOrDefault(name, TimeType.PLAIN);
  }
}
