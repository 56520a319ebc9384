package io.tsnorm.connect;

import io.tsnorm.type.TimeType;
import io.tsnorm.type.Type;
import io.tsnorm.type.Type.Shape;
import io.tsnorm.type.TypeNames;
import io.tsnorm.type.TypeNames.Scope;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Schema;

/** Gives Connect's {@code Schema} as the tree of types that its JSON form gives. */
final class ConnectTypes {
  // Some converters make schemas that contain themselves, and those cannot be hashed.
  private final Map<Scope, Map<Schema, Type>> structs = new EnumMap<>(Scope.class);

  private ConnectTypes() {}

  static Type of(Schema schema) {
    return new ConnectTypes().read(schema, Scope.TOP, Scope.TOP);
  }

  private Type read(Schema schema, Scope owner, Scope scope) {
    TimeType time = TypeNames.of(schema.name(), owner).orUtc();
    Scope inner = scope.below(null);
    return switch (schema.type()) {
      case STRUCT -> struct(schema, time, scope);
      case ARRAY -> Type.of(Shape.ARRAY, List.of(read(schema.valueSchema(), inner, inner)));
      case MAP -> {
        Type values = read(schema.valueSchema(), inner, inner);
        yield schema.keySchema().type() == Schema.Type.STRING
            ? Type.of(Shape.MAP, List.of(values))
            : Type.pairs(read(schema.keySchema(), inner, inner), values);
      }
      case STRING -> new Type(Shape.STRING, time);
      case BYTES ->
          new Type(
              TypeNames.CONNECT_DECIMAL.equals(schema.name()) ? Shape.NUMBER : Shape.BYTES,
              TimeType.PLAIN);
      case BOOLEAN -> new Type(Shape.BOOLEAN, time);
      default -> new Type(Shape.NUMBER, time);
    };
  }

  private Type struct(Schema schema, TimeType time, Scope scope) {
    Map<Schema, Type> open = structs.computeIfAbsent(scope, unused -> new IdentityHashMap<>());
    Type type = new Type(Shape.STRUCT, time.unit().isCount() ? TimeType.PLAIN : time);
    Type known = open.putIfAbsent(schema, type);
    if (known != null) {
      return known;
    }
    for (Field field : schema.fields()) {
      type.add(field.name(), read(field.schema(), scope, scope.below(field.name())));
    }
    return type;
  }
}
