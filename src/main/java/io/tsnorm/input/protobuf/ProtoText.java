package io.tsnorm.input.protobuf;

import com.google.protobuf.DescriptorProtos.DescriptorProto;
import com.google.protobuf.DescriptorProtos.EnumDescriptorProto;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto.Label;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.squareup.wire.Syntax;
import com.squareup.wire.schema.Field;
import com.squareup.wire.schema.Location;
import com.squareup.wire.schema.internal.parser.EnumElement;
import com.squareup.wire.schema.internal.parser.FieldElement;
import com.squareup.wire.schema.internal.parser.GroupElement;
import com.squareup.wire.schema.internal.parser.MessageElement;
import com.squareup.wire.schema.internal.parser.OneOfElement;
import com.squareup.wire.schema.internal.parser.ProtoFileElement;
import com.squareup.wire.schema.internal.parser.ProtoParser;
import com.squareup.wire.schema.internal.parser.TypeElement;
import io.tsnorm.text.SafeText;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns .proto text into as much of a descriptor as reading takes. Wire parses the text. */
final class ProtoText {
  private static final Pattern SCALAR =
      Pattern.compile("double|float|bool|string|bytes|([us]?int|s?fixed)(32|64)");

  private final boolean isProto3;

  private ProtoText(boolean isProto3) {
    this.isProto3 = isProto3;
  }

  /** Throws an {@link IllegalArgumentException} for text that is not proto2 or proto3. */
  static FileDescriptorProto parse(String name, String text) {
    ProtoFileElement parsed;
    try {
      parsed = ProtoParser.Companion.parse(Location.get(name), text);
    } catch (RuntimeException e) {
      throw new IllegalArgumentException(SafeText.escape(String.valueOf(e.getMessage()), 300), e);
    }
    return new ProtoText(parsed.getSyntax() == Syntax.PROTO_3).file(parsed);
  }

  private FileDescriptorProto file(ProtoFileElement parsed) {
    FileDescriptorProto.Builder file =
        FileDescriptorProto.newBuilder().setSyntax(isProto3 ? "proto3" : "proto2");
    if (parsed.getPackageName() != null) {
      file.setPackage(parsed.getPackageName());
    }
    file.addAllDependency(parsed.getImports()).addAllDependency(parsed.getWeakImports());
    for (String imported : parsed.getPublicImports()) {
      file.addPublicDependency(file.getDependencyCount()).addDependency(imported);
    }
    for (TypeElement type : parsed.getTypes()) {
      if (type instanceof MessageElement message) {
        file.addMessageType(message(message));
      } else if (type instanceof EnumElement enumeration) {
        file.addEnumType(enumeration(enumeration));
      }
    }
    return file.build();
  }

  private DescriptorProto.Builder message(MessageElement parsed) {
    DescriptorProto.Builder message = DescriptorProto.newBuilder().setName(parsed.getName());
    // Message indexes count the types that the text declares, so those of maps and groups go last.
    for (TypeElement type : parsed.getNestedTypes()) {
      if (type instanceof MessageElement nested) {
        message.addNestedType(message(nested));
      } else if (type instanceof EnumElement enumeration) {
        message.addEnumType(enumeration(enumeration));
      }
    }
    // A schema that was registered as a descriptor may come back with its maps spelled out.
    if (parsed.getOptions().stream()
        .anyMatch(o -> o.getName().equals("map_entry") && o.getValue().toString().equals("true"))) {
      message.getOptionsBuilder().setMapEntry(true);
    }
    parsed.getFields().forEach(field -> addField(message, field));
    parsed.getGroups().forEach(group -> addGroup(message, group));
    for (OneOfElement oneOf : parsed.getOneOfs()) {
      int index = message.getOneofDeclCount();
      message.addOneofDeclBuilder().setName(oneOf.getName());
      oneOf.getFields().forEach(field -> addField(message, field).setOneofIndex(index));
      oneOf.getGroups().forEach(group -> addGroup(message, group).setOneofIndex(index));
    }
    // A descriptor gives each "optional" field of proto3 a oneof of its own, after the real ones.
    for (FieldDescriptorProto.Builder field : message.getFieldBuilderList()) {
      if (field.getProto3Optional()) {
        field.setOneofIndex(message.getOneofDeclCount());
        message.addOneofDeclBuilder().setName("_optional_" + field.getName());
      }
    }
    return message;
  }

  private FieldDescriptorProto.Builder addField(DescriptorProto.Builder to, FieldElement parsed) {
    String type = parsed.getType();
    if (!type.startsWith("map<")) {
      return addField(to, parsed.getLabel(), type, parsed.getName(), parsed.getTag())
          .setProto3Optional(isProto3 && parsed.getLabel() == Field.Label.OPTIONAL);
    }
    // Not protoc's name for it, which a type that the map refers to might have too.
    DescriptorProto.Builder entry = to.addNestedTypeBuilder().setName("_entry_" + parsed.getName());
    entry.getOptionsBuilder().setMapEntry(true);
    int comma = type.indexOf(',');
    addField(entry, null, type.substring("map<".length(), comma).strip(), "key", 1);
    addField(entry, null, type.substring(comma + 1, type.length() - 1).strip(), "value", 2);
    return addField(to, Field.Label.REPEATED, entry.getName(), parsed.getName(), parsed.getTag());
  }

  private FieldDescriptorProto.Builder addGroup(DescriptorProto.Builder to, GroupElement parsed) {
    DescriptorProto.Builder group = to.addNestedTypeBuilder().setName(parsed.getName());
    parsed.getFields().forEach(field -> addField(group, field));
    String name = parsed.getName().toLowerCase(Locale.ROOT);
    return addField(to, parsed.getLabel(), parsed.getName(), name, parsed.getTag())
        .setType(FieldDescriptorProto.Type.TYPE_GROUP);
  }

  private static FieldDescriptorProto.Builder addField(
      DescriptorProto.Builder to,
      Field.@Nullable Label label,
      String type,
      String name,
      int number) {
    FieldDescriptorProto.Builder field = to.addFieldBuilder().setName(name).setNumber(number);
    field.setLabel(label == Field.Label.REPEATED ? Label.LABEL_REPEATED : Label.LABEL_OPTIONAL);
    // Linking finds out whether a name is a message's or an enum's.
    return SCALAR.matcher(type).matches()
        ? field.setType(FieldDescriptorProto.Type.valueOf("TYPE_" + type.toUpperCase(Locale.ROOT)))
        : field.setTypeName(type);
  }

  private static EnumDescriptorProto.Builder enumeration(EnumElement parsed) {
    EnumDescriptorProto.Builder type = EnumDescriptorProto.newBuilder().setName(parsed.getName());
    parsed
        .getConstants()
        .forEach(each -> type.addValueBuilder().setName(each.getName()).setNumber(each.getTag()));
    return type;
  }
}
