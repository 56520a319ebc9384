package io.tsnorm.connect;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.extract.TypedValues;
import io.tsnorm.extract.Value;
import io.tsnorm.text.JsonString;
import io.tsnorm.type.TimeType;
import io.tsnorm.type.Type;
import io.tsnorm.type.Type.Shape;
import io.tsnorm.type.TypeNames;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Struct;
import org.jspecify.annotations.Nullable;

/** Gives Connect's data as the value that a path would find in its JSON. */
@SuppressWarnings("JavaUtilDate") // Connect's types hold it.
final class DataValues {
  static final long MILLIS_PER_DAY = 86_400_000;
  private static final TimeType INSTANT =
      TypeNames.of(TypeNames.CONNECT_TIMESTAMP, TypeNames.Scope.OTHER);

  private DataValues() {}

  /** Takes no type for data without a schema. */
  static Value of(@Nullable Object data, @Nullable Type type) {
    TimeType time = type == null ? TimeType.PLAIN : type.time();
    if (data == null) {
      return Value.NULL;
    } else if (data instanceof Long || data instanceof Integer) {
      return TypedValues.ofCount(((Number) data).longValue(), time);
    } else if (data instanceof String text) {
      return TypedValues.ofText(Value.text(text), time);
    } else if (data instanceof Date date) {
      return TypedValues.ofCount(countOf(date, time), type == null ? INSTANT : time);
    } else if (data instanceof BigDecimal decimal) {
      byte[] digits = decimal.unscaledValue().toByteArray();
      return TypedValues.ofDecimal(digits, 0, digits.length, decimal.scale());
    } else if (data instanceof Number) {
      return TypedValues.ofText(Value.number(data.toString()), time);
    } else if (data instanceof Struct struct && time.unit() == TimeType.Unit.MEMBERS) {
      return TypedValues.ofMembers(
          key -> {
            Field member = struct.schema().field(key);
            return member == null ? null : Objects.toString(valueOf(struct, member), null);
          },
          time,
          () -> Value.text(json(data, type, 0)));
    }
    String text =
        data instanceof byte[] || data instanceof ByteBuffer ? base64(data) : json(data, type, 0);
    return TypedValues.ofText(Value.text(text), time);
  }

  /** A null stays one though the field has a default, unless the field cannot be null. */
  static @Nullable Object valueOf(Struct struct, Field field) {
    return field.schema().isOptional() && field.schema().defaultValue() != null
        ? struct.getWithoutDefault(field.name())
        : struct.get(field);
  }

  private static long countOf(Date date, TimeType time) {
    return time.unit() == TimeType.Unit.DAYS
        ? Math.floorDiv(date.getTime(), MILLIS_PER_DAY)
        : date.getTime();
  }

  /** Connect writes a map as an object only if its keys are strings, and else as pairs. */
  static boolean isObject(Map<?, ?> map, @Nullable Type type) {
    return type == null
        ? map.keySet().stream().allMatch(String.class::isInstance)
        : type.shape() == Shape.MAP;
  }

  static List<List<@Nullable Object>> pairsOf(Map<?, ?> map) {
    List<List<@Nullable Object>> pairs = new ArrayList<>(map.size());
    map.forEach((key, value) -> pairs.add(Arrays.asList(key, value)));
    return pairs;
  }

  /** The encodings of structures, such as {@code seconds-nanos}, are defined on JSON. */
  private static String json(@Nullable Object data, @Nullable Type type, int depth) {
    DataWalker.checkDepth(depth);
    if (data instanceof Struct struct) {
      Map<String, @Nullable Object> fields = new LinkedHashMap<>();
      struct.schema().fields().forEach(field -> fields.put(field.name(), valueOf(struct, field)));
      return object(fields, type, depth);
    } else if (data instanceof Map<?, ?> map) {
      return isObject(map, type) ? object(map, type, depth) : json(pairsOf(map), type, depth);
    } else if (data instanceof Collection<?> members) {
      StringJoiner array = new StringJoiner(",", "[", "]");
      int index = 0;
      for (Object member : members) {
        array.add(json(member, partOf(type, new FieldPath.Index(index++)), depth + 1));
      }
      return array.toString();
    } else if (data instanceof Date date) {
      return Long.toString(countOf(date, type == null ? INSTANT : type.time()));
    } else if (data instanceof byte[] || data instanceof ByteBuffer) {
      return JsonString.quote(base64(data));
    }
    return data instanceof String text ? JsonString.quote(text) : String.valueOf(data);
  }

  private static String object(Map<?, ?> members, @Nullable Type type, int depth) {
    StringJoiner object = new StringJoiner(",", "{", "}");
    members.forEach(
        (key, value) -> {
          String name = String.valueOf(key);
          object.add(
              JsonString.quote(name)
                  + ":"
                  + json(value, partOf(type, new FieldPath.Name(name)), depth + 1));
        });
    return object.toString();
  }

  private static @Nullable Type partOf(@Nullable Type type, Step step) {
    return type == null || type.partAt(step) < 0 ? null : type.parts().get(type.partAt(step));
  }

  private static String base64(Object bytes) {
    ByteBuffer buffer =
        bytes instanceof byte[] array ? ByteBuffer.wrap(array) : ((ByteBuffer) bytes).duplicate();
    return UTF_8.decode(Base64.getEncoder().encode(buffer)).toString();
  }
}
