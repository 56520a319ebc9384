package io.tsnorm.pipeline;

import com.google.protobuf.DescriptorProtos.DescriptorProto;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.DescriptorValidationException;
import com.google.protobuf.Descriptors.FileDescriptor;
import com.google.protobuf.DurationProto;
import com.google.protobuf.TimestampProto;
import com.google.type.DateProto;
import com.google.type.DateTimeProto;
import com.google.type.TimeOfDayProto;
import io.tsnorm.pipeline.LogicalRecords.Kind;
import io.tsnorm.pipeline.LogicalRecords.Type;
import io.tsnorm.testing.Protos;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.TemporalAccessor;
import java.util.Locale;
import java.util.stream.Collectors;

/** Logical records as Protobuf messages, with Google's types for times. */
final class ProtobufRecords {
  private static final FileDescriptor[] IMPORTS = {
    TimestampProto.getDescriptor(),
    DurationProto.getDescriptor(),
    DateProto.getDescriptor(),
    DateTimeProto.getDescriptor(),
    TimeOfDayProto.getDescriptor()
  };

  private ProtobufRecords() {}

  /** A member of a list or a map can be neither null, nor a list or a map. */
  static boolean canHold(Type type) {
    Type member = type.member();
    return member == null
        ? type.fields().values().stream().allMatch(ProtobufRecords::canHold)
        : !member.isOptional() && member.member() == null && canHold(member);
  }

  static Descriptor schema(Type type) {
    FileDescriptorProto.Builder file = FileDescriptorProto.newBuilder().setName("record.proto");
    for (FileDescriptor each : IMPORTS) {
      file.addDependency(each.getName());
    }
    try {
      file.addMessageType(message("R", type));
      return FileDescriptor.buildFrom(file.build(), IMPORTS).getMessageTypes().get(0);
    } catch (DescriptorValidationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static DescriptorProto.Builder message(String name, Type struct) {
    DescriptorProto.Builder message = DescriptorProto.newBuilder().setName(name);
    struct.fields().forEach((key, type) -> addField(message, key, type));
    return message;
  }

  private static void addField(DescriptorProto.Builder owner, String name, Type type) {
    FieldDescriptorProto.Builder field = owner.addFieldBuilder().setName(name);
    field.setNumber(owner.getFieldCount());
    field.setLabel(
        type.member() == null
            ? FieldDescriptorProto.Label.LABEL_OPTIONAL
            : FieldDescriptorProto.Label.LABEL_REPEATED);
    Type each = type.kind() == Kind.ARRAY ? type.member() : type;
    String nested = name.toUpperCase(Locale.ROOT);
    field.setType(FieldDescriptorProto.Type.TYPE_MESSAGE);
    switch (each.kind()) {
      case INSTANT -> field.setTypeName(".google.protobuf.Timestamp");
      case WALL_TIME -> field.setTypeName(".google.type.DateTime");
      case DATE -> field.setTypeName(".google.type.Date");
      case TIME_OF_DAY -> field.setTypeName(".google.type.TimeOfDay");
      case DURATION -> field.setTypeName(".google.protobuf.Duration");
      case ID -> field.setType(FieldDescriptorProto.Type.TYPE_INT64);
      case NOTE, DECIMAL -> field.setType(FieldDescriptorProto.Type.TYPE_STRING);
      case BOOLEAN -> field.setType(FieldDescriptorProto.Type.TYPE_BOOL);
      case MAP -> {
        DescriptorProto.Builder entry = owner.addNestedTypeBuilder().setName(nested + "Entry");
        entry.getOptionsBuilder().setMapEntry(true);
        addField(entry, "key", Type.of(Kind.NOTE, null));
        addField(entry, "value", each.member());
        field.setTypeName(entry.getName());
      }
      default -> {
        owner.addNestedType(message(nested, each));
        field.setTypeName(nested);
      }
    }
  }

  /** Returns the record in Confluent's framing. */
  static byte[] bytes(Descriptor schema, Type type, Object record) {
    return Protos.concat(
        Protos.frame(1, 0), Protos.encode(schema, join(type, record, "%s: %s", " ")));
  }

  /** Returns a value in Protobuf's text format. */
  private static String text(Type type, Object value) {
    return switch (type.kind()) {
      case INSTANT -> {
        Instant time = (Instant) value;
        yield "{seconds:" + time.getEpochSecond() + " nanos:" + time.getNano() + "}";
      }
      case WALL_TIME -> "{" + day(value) + " " + clock(value) + "}";
      case DATE -> "{" + day(value) + "}";
      case TIME_OF_DAY -> "{" + clock(value) + "}";
      case DURATION -> "{seconds:" + ((Duration) value).toSeconds() + "}";
      case ID, BOOLEAN -> value.toString();
      case NOTE, DECIMAL -> "'" + value + "'";
      case STRUCT -> "{" + join(type, value, "%s: %s", " ") + "}";
      case ARRAY -> "[" + join(type, value, "%2$s", ",") + "]";
      case MAP -> "[" + join(type, value, "{key:'%s' value:%s}", ",") + "]";
    };
  }

  private static String join(Type type, Object value, String layout, String separator) {
    return LogicalRecords.parts(value).entrySet().stream()
        .filter(part -> part.getValue() != null)
        .map(part -> layout.formatted(part.getKey(), text(type.at(part.getKey()), part.getValue())))
        .collect(Collectors.joining(separator));
  }

  private static String day(Object value) {
    LocalDate day = LocalDate.from((TemporalAccessor) value);
    return "year:%s month:%s day:%s"
        .formatted(day.getYear(), day.getMonthValue(), day.getDayOfMonth());
  }

  private static String clock(Object value) {
    LocalTime time = LocalTime.from((TemporalAccessor) value);
    return "hours:%s minutes:%s seconds:%s nanos:%s"
        .formatted(time.getHour(), time.getMinute(), time.getSecond(), time.getNano());
  }
}
