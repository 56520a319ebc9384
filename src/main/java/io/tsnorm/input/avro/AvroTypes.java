package io.tsnorm.input.avro;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.tsnorm.type.Kind;
import io.tsnorm.type.TimeType;
import io.tsnorm.type.Type;
import io.tsnorm.type.Type.Shape;
import io.tsnorm.type.TypeNames;
import io.tsnorm.type.TypeNames.Scope;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.Schema;

/** Gives an Avro schema as a tree of types. */
public final class AvroTypes {
  /** The property by which Iceberg tells an instant from a wall time. */
  public static final String UTC_MARK = "adjust-to-utc";

  /** The property that holds the name of a type in Kafka Connect. */
  public static final String CONNECT_NAME = "connect.name";

  // By identity, and for just as long as the schema is in use.
  private static final LoadingCache<Schema, Type> KNOWN =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .weakKeys()
          .build(schema -> new AvroTypes().read(schema, Scope.TOP, Scope.TOP));

  private record Use(String record, Scope scope) {}

  private final Map<Use, Type> records = new HashMap<>();

  private AvroTypes() {}

  /** Returns the tree. Its parts stand in the order of the schema's fields and branches. */
  public static Type of(Schema schema) {
    return KNOWN.get(schema);
  }

  /** Whether a type says that it is an instant, as those of inline output do. */
  public static boolean isMarkedAsUtc(Schema type) {
    return Objects.equals(type.getObjectProp(UTC_MARK), true);
  }

  private Type read(Schema schema, Scope owner, Scope scope) {
    Scope inner = scope.below(null);
    return switch (schema.getType()) {
      case RECORD -> record(schema, scope);
      case UNION ->
          Type.of(
              Shape.UNION,
              schema.getTypes().stream().map(branch -> read(branch, owner, scope)).toList());
      case ARRAY -> Type.of(Shape.ARRAY, List.of(read(schema.getElementType(), inner, inner)));
      case MAP -> Type.of(Shape.MAP, List.of(read(schema.getValueType(), inner, inner)));
      case STRING -> new Type(Shape.STRING, timeOf(schema, owner));
      case BYTES, FIXED -> new Type(Shape.BYTES, timeOf(schema, owner));
      case INT, LONG, FLOAT, DOUBLE, ENUM -> new Type(Shape.NUMBER, timeOf(schema, owner));
      case BOOLEAN -> new Type(Shape.BOOLEAN, TimeType.PLAIN);
      case NULL -> new Type(Shape.NULL, TimeType.PLAIN);
    };
  }

  private Type record(Schema schema, Scope scope) {
    Type type = new Type(Shape.STRUCT, timeOf(schema, scope));
    Type known = records.putIfAbsent(new Use(schema.getFullName(), scope), type);
    if (known != null) {
      return known;
    }
    for (Schema.Field field : schema.getFields()) {
      type.add(field.name(), read(field.schema(), scope, scope.below(field.name())));
    }
    return type;
  }

  private static TimeType timeOf(Schema schema, Scope owner) {
    TimeType time =
        TypeNames.of(schema.getProp(CONNECT_NAME), isMarkedAsUtc(schema) ? Scope.OTHER : owner);
    if (time.kind() == Kind.PLAIN) {
      String logical = schema.getProp("logicalType");
      boolean isDuration = schema.getType() == Schema.Type.FIXED && "duration".equals(logical);
      time = TypeNames.of(isDuration ? TypeNames.AVRO_DURATION : logical, owner);
    }
    // Avro's rule is to ignore a logical type that does not fit. Old durations are doubles.
    boolean isWhole = schema.getType() == Schema.Type.INT || schema.getType() == Schema.Type.LONG;
    return isWhole || !time.unit().isCount() || time.kind() == Kind.DURATION
        ? time
        : TimeType.PLAIN;
  }
}
