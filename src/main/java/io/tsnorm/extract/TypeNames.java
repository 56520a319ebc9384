package io.tsnorm.extract;

import static java.util.Map.entry;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Knows the time types of Avro, Kafka Connect and Debezium by their names. */
public final class TypeNames {
  private static final String CONNECT = "org.apache.kafka.connect.data.";
  private static final String DEBEZIUM = "io.debezium.time.";
  public static final String CONNECT_TIMESTAMP = CONNECT + "Timestamp";

  private static final Map<String, TimeType> COUNTS =
      Map.ofEntries(
          entry("timestamp-millis", TimeType.MILLIS),
          entry("timestamp-micros", TimeType.MICROS),
          entry("timestamp-nanos", TimeType.NANOS),
          entry("local-timestamp-millis", TimeType.LOCAL_MILLIS),
          entry("local-timestamp-micros", TimeType.LOCAL_MICROS),
          entry("local-timestamp-nanos", TimeType.LOCAL_NANOS),
          entry("date", TimeType.DAYS),
          entry(CONNECT_TIMESTAMP, TimeType.MILLIS),
          entry(CONNECT + "Date", TimeType.DAYS),
          entry(DEBEZIUM + "Timestamp", TimeType.STRICT_COLUMN_MILLIS),
          entry(DEBEZIUM + "MicroTimestamp", TimeType.STRICT_COLUMN_MICROS),
          entry(DEBEZIUM + "NanoTimestamp", TimeType.STRICT_COLUMN_NANOS),
          entry(DEBEZIUM + "Date", TimeType.DAYS));

  private static final Map<String, Long> TIME_OF_DAY_NANOS =
      Map.ofEntries(
          entry("time-millis", 1_000_000L),
          entry("time-micros", 1_000L),
          entry(CONNECT + "Time", 1_000_000L),
          entry(DEBEZIUM + "Time", 1_000_000L),
          entry(DEBEZIUM + "MicroTime", 1_000L),
          entry(DEBEZIUM + "NanoTime", 1L));

  // PostgreSQL's driver counts 9,223,372,036,825,200,000 and -9,223,372,036,832,400,000 for its two
  // infinities, and Debezium also uses the ends of a long. In nanoseconds they pass for real dates.
  private static final long INFINITE_COUNT = 9_223_372_036_825_200_000L;
  // PostgreSQL's last date is in 5874897, on day 2,145,042,905; its infinities lie further out.
  private static final long INFINITE_DAYS = 2_146_000_000L;
  private static final Pattern INFINITE_TEXT =
      Pattern.compile("-?infinity|[-+](5877611|2922\\d{5})-.*");
  private static final Pattern MEMBER = Pattern.compile("\"(\\w+)\"\\s*:\\s*\"?([-\\w]+)");

  private TypeNames() {}

  /** Whether a type of this name counts time. */
  public static boolean isCount(@Nullable String name) {
    return name != null && (COUNTS.containsKey(name) || TIME_OF_DAY_NANOS.containsKey(name));
  }

  /** Whether a type of this name counts the time since midnight. */
  public static boolean isTimeOfDay(@Nullable String name) {
    return name != null && TIME_OF_DAY_NANOS.containsKey(name);
  }

  /** Whether it names one of Debezium's structures that hold a date. */
  public static boolean isStructuredDate(@Nullable String name) {
    return name != null
        && name.startsWith(DEBEZIUM)
        && name.substring(DEBEZIUM.length()).matches("Structured(Date|(Zoned)?Timestamp)");
  }

  /** Whether a top-level field of this name holds a table's row, in Debezium's change events. */
  public static boolean isRow(String field) {
    return field.equals("after") || field.equals("before");
  }

  /** Returns a number of the named type. A time of day becomes text, for joining to a date. */
  public static Value ofNumber(long number, @Nullable String name, boolean inRow) {
    Long unit = name == null ? null : TIME_OF_DAY_NANOS.get(name);
    if (unit != null) {
      long day = Duration.ofDays(1).toNanos() / unit;
      if (number < 0 || number > day) {
        return Value.text(number + " (" + name + ")");
      }
      // PostgreSQL's time runs to the end of the day.
      return Value.text(
          number == day
              ? "24:00:00"
              : DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.ofNanoOfDay(number * unit)));
    }
    TimeType type = name == null ? null : COUNTS.get(name);
    if (name != null && type != null && (name.startsWith(DEBEZIUM) || name.startsWith(CONNECT))) {
      long limit = type == TimeType.DAYS ? INFINITE_DAYS : INFINITE_COUNT;
      if (number >= limit || number <= -limit) {
        type = number > 0 ? TimeType.INFINITY : TimeType.MINUS_INFINITY;
      } else if (inRow && name.equals(CONNECT_TIMESTAMP)) {
        type = TimeType.COLUMN_MILLIS;
      }
    }
    return Value.number(Long.toString(number)).as(type);
  }

  /** Returns a value of JSON as its embedded schema describes it. */
  public static Value ofJson(Value value, String name, boolean inRow) {
    if (!isCount(name)) {
      return ofText(value, name);
    }
    Value typed;
    try {
      typed = ofNumber(Long.parseLong(value.toString()), name, inRow);
    } catch (NumberFormatException e) {
      return value;
    }
    // Without its schema such a number is read as UTC, and jobs that set no zone count on that.
    TimeType type = typed.type();
    return type == null
        ? typed
        : switch (type) {
          case LOCAL_MILLIS, STRICT_COLUMN_MILLIS -> typed.as(TimeType.COLUMN_MILLIS);
          case LOCAL_MICROS, STRICT_COLUMN_MICROS -> typed.as(TimeType.COLUMN_MICROS);
          case LOCAL_NANOS, STRICT_COLUMN_NANOS -> typed.as(TimeType.COLUMN_NANOS);
          default -> typed;
        };
  }

  /** Returns a string, or a structure as JSON, of the named type. */
  public static Value ofText(Value value, @Nullable String name) {
    if (name == null || !name.startsWith(DEBEZIUM) || value.kind() != Value.Kind.TEXT) {
      return value;
    }
    String text = value.toString();
    if (INFINITE_TEXT.matcher(text).matches()) {
      return value.as(text.startsWith("-") ? TimeType.MINUS_INFINITY : TimeType.INFINITY);
    }
    return switch (name.substring(DEBEZIUM.length())) {
      case "IsoTimestamp", "IsoDate", "IsoTime" -> value.as(TimeType.COLUMN_TEXT);
      case "StructuredTimestamp", "StructuredZonedTimestamp", "StructuredDate", "StructuredTime" ->
          ofStructure(value);
      default -> value;
    };
  }

  /** Spells out the members in ISO 8601, so that the usual reader judges them. */
  private static Value ofStructure(Value value) {
    Map<String, String> members = new HashMap<>();
    MEMBER.matcher(value.toString()).results().forEach(m -> members.put(m.group(1), m.group(2)));
    members.values().removeIf("null"::equals);
    String special = members.getOrDefault("specialValue", "");
    if (special.endsWith("_INFINITY")) {
      return value.as(special.startsWith("NEGATIVE") ? TimeType.MINUS_INFINITY : TimeType.INFINITY);
    }
    try {
      ToIntFunction<String> number = key -> Integer.parseInt(members.getOrDefault(key, "0"));
      StringJoiner text = new StringJoiner("T");
      if (members.containsKey("year")) {
        text.add(
            LocalDate.of(
                    number.applyAsInt("year"), number.applyAsInt("month"), number.applyAsInt("day"))
                .toString());
      }
      if (members.containsKey("hour")) {
        LocalTime time =
            LocalTime.of(
                number.applyAsInt("hour"),
                number.applyAsInt("minute"),
                number.applyAsInt("second"),
                number.applyAsInt("nanos"));
        boolean zoned = members.containsKey("offsetSeconds");
        text.add(
            DateTimeFormatter.ISO_LOCAL_TIME.format(time)
                + (zoned ? ZoneOffset.ofTotalSeconds(number.applyAsInt("offsetSeconds")) : ""));
      }
      return Value.text(text.toString());
    } catch (NumberFormatException | DateTimeException e) {
      // MySQL's zero dates, for one. The reader of structures says what is wrong with it.
      return value;
    }
  }

  /** Returns a value as one part of a joined path, where a count of days has to be a date. */
  static String asPart(Value value) {
    String text = value.toString().strip();
    if (value.type() == TimeType.COLUMN_TEXT && text.endsWith("Z")) {
      return text.substring(0, text.length() - 1);
    }
    try {
      return value.type() == TimeType.DAYS
          ? LocalDate.ofEpochDay(Long.parseLong(text)).toString()
          : text;
    } catch (DateTimeException e) {
      return text + " (days)";
    }
  }
}
