package io.tsnorm.input.protobuf;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import io.tsnorm.type.TimeType;
import io.tsnorm.type.Type;
import io.tsnorm.type.Type.Shape;
import io.tsnorm.type.TypeNames;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gives a message type as a tree of types. */
final class ProtobufTypes {
  private final Map<Descriptor, Type> messages = new HashMap<>();

  private ProtobufTypes() {}

  static Type of(Descriptor message) {
    return new ProtobufTypes().message(message);
  }

  private Type message(Descriptor message) {
    Type type = new Type(Shape.STRUCT, TypeNames.of(message.getFullName(), TypeNames.Scope.OTHER));
    Type known = messages.putIfAbsent(message, type);
    if (known != null) {
      return known;
    }
    for (FieldDescriptor field : message.getFields()) {
      if (field.isMapField()) {
        type.add(field.getName(), Type.of(Shape.MAP, List.of(value(MessageView.valueOf(field)))));
      } else {
        Type value = value(field);
        type.add(
            field.getName(), field.isRepeated() ? Type.of(Shape.ARRAY, List.of(value)) : value);
      }
    }
    return type;
  }

  private Type value(FieldDescriptor field) {
    return switch (field.getJavaType()) {
      case MESSAGE -> message(field.getMessageType());
      case STRING -> new Type(Shape.STRING, TimeType.PLAIN);
      case BYTE_STRING -> new Type(Shape.BYTES, TimeType.PLAIN);
      case BOOLEAN -> new Type(Shape.BOOLEAN, TimeType.PLAIN);
      default -> new Type(Shape.NUMBER, TimeType.PLAIN);
    };
  }
}
