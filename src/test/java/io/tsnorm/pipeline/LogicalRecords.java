package io.tsnorm.pipeline;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * Makes random records that belong to no format. A struct or a map is a {@code Map}, an array is a
 * {@code List}, and a time is one of java.time's values. {@link RecordForm} writes them.
 */
record LogicalRecords(Random random) {
  private static final int MAX_DEPTH = 3;

  enum Kind {
    INSTANT,
    WALL_TIME,
    DATE,
    TIME_OF_DAY,
    DURATION,
    ID,
    NOTE,
    DECIMAL,
    BOOLEAN,
    STRUCT,
    ARRAY,
    MAP;

    boolean isLeaf() {
      return this != STRUCT && this != ARRAY && this != MAP;
    }

    boolean isTimestamp() {
      return this == INSTANT || this == WALL_TIME;
    }

    boolean isTimeOfDayOrDuration() {
      return this == TIME_OF_DAY || this == DURATION;
    }

    boolean isPlain() {
      return this == ID || this == NOTE || this == DECIMAL;
    }
  }

  /** A struct has {@code fields}. An array or a map has a {@code member}. */
  record Type(Kind kind, boolean isOptional, Map<String, Type> fields, Type member) {
    static Type struct(Map<String, Type> fields) {
      return new Type(Kind.STRUCT, false, fields, null);
    }

    static Type of(Kind kind, Type member) {
      return new Type(kind, false, Map.of(), member);
    }

    Type optional() {
      return new Type(kind, true, fields, member);
    }

    /** Returns the type of the field, entry or member at this key or index. */
    Type at(Object key) {
      return kind == Kind.STRUCT ? fields.get(key) : member;
    }
  }

  /** Returns the type of a record that has an instant at {@code ts}, and anything else. */
  Type recordType() {
    Map<String, Type> fields = fields(0);
    fields.put("ts", Type.of(Kind.INSTANT, null));
    return Type.struct(fields);
  }

  private Map<String, Type> fields(int depth) {
    Map<String, Type> fields = new LinkedHashMap<>();
    for (int i = 1 + random.nextInt(3); i >= 0; i--) {
      Type type = type(depth, true);
      // Most keys that end in _at hold a timestamp, but not all.
      boolean endsInAt = random.nextInt(6) < (type.kind().isTimestamp() ? 5 : 1);
      String name = "k" + i + (endsInAt ? "_at" : oneOf("", "", "_on"));
      fields.put(name, random.nextInt(3) == 0 ? type.optional() : type);
    }
    return fields;
  }

  private Type type(int depth, boolean isField) {
    // Protobuf has no array of arrays, so those are rare.
    boolean mayRepeat = isField || random.nextInt(6) == 0;
    return switch (depth >= MAX_DEPTH ? 0 : random.nextInt(depth, 8)) {
      case 4, 5 -> Type.struct(fields(depth + 1));
      case 6 -> mayRepeat ? Type.of(Kind.ARRAY, member(depth)) : leaf();
      case 7 -> mayRepeat ? Type.of(Kind.MAP, member(depth)) : leaf();
      default -> leaf();
    };
  }

  private Type member(int depth) {
    Type type = type(depth + 1, false);
    return random.nextInt(10) == 0 ? type.optional() : type;
  }

  private Type leaf() {
    Kind kind = random.nextInt(3) == 0 ? oneOf(Kind.INSTANT, Kind.WALL_TIME) : oneOf(Kind.values());
    return kind.isLeaf() ? Type.of(kind, null) : leaf();
  }

  /** Returns a value of the type. The keys of a map are digits, so they can be numbers too. */
  Object value(Type type) {
    if (type.isOptional() && random.nextInt(4) == 0) {
      return null;
    }
    Instant time = Instant.ofEpochMilli(random.nextLong(1_000_000_000_000L, 1_900_000_000_000L));
    return switch (type.kind()) {
      case INSTANT -> time;
      case WALL_TIME -> LocalDateTime.ofInstant(time, ZoneOffset.UTC);
      case DATE -> LocalDate.ofInstant(time, ZoneOffset.UTC);
      case TIME_OF_DAY -> LocalTime.ofInstant(time, ZoneOffset.UTC);
      // In microseconds, these look like seconds since 1970.
      case DURATION -> Duration.ofMinutes(random.nextInt(20, 31));
      case ID -> oneOf(7L, time.getEpochSecond());
      case NOTE -> oneOf("gift", "", time.toString());
      case DECIMAL -> BigDecimal.valueOf(oneOf(1255L, time.getEpochSecond() * 100 + 25), 2);
      case BOOLEAN -> random.nextBoolean();
      case STRUCT -> {
        Map<String, Object> struct = new LinkedHashMap<>();
        type.fields().forEach((name, field) -> struct.put(name, value(field)));
        yield struct;
      }
      case ARRAY -> {
        List<Object> members = new ArrayList<>();
        for (int i = random.nextInt(4); i > 0; i--) {
          members.add(value(type.member()));
        }
        yield members;
      }
      case MAP -> {
        Map<String, Object> entries = new LinkedHashMap<>();
        for (int i = random.nextInt(3); i > 0; i--) {
          entries.put(Integer.toString(i), value(type.member()));
        }
        yield entries;
      }
    };
  }

  /** Returns what a struct, a map or an array holds, by key or index. A leaf holds nothing. */
  static Map<Object, Object> parts(Object value) {
    Map<Object, Object> parts = new LinkedHashMap<>();
    if (value instanceof Map<?, ?> map) {
      parts.putAll(map);
    } else if (value instanceof List<?> list) {
      list.forEach(member -> parts.put(parts.size(), member));
    }
    return parts;
  }

  @SafeVarargs
  final <T> T oneOf(T... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
