package io.tsnorm.connect;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.config.OutputStyle;
import io.tsnorm.config.OutputStyle.Column;
import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.internal.Codecs;
import io.tsnorm.encoding.internal.format.Form;
import io.tsnorm.extract.Stamp;
import io.tsnorm.extract.TimeText;
import io.tsnorm.json.JsonTree;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Timestamp;
import org.jspecify.annotations.Nullable;

/** Writes timestamps and their columns as Connect's data, and gives their types. */
@SuppressWarnings("JavaUtilDate") // Connect's types hold it.
record DataTimes(OutputStyle style, TimeText text) {

  SchemaBuilder timeType() {
    return style.encoding() == Encoding.UNIX_MILLIS
        ? Timestamp.builder()
        : typeOf(Codecs.formOf(style.encoding()));
  }

  private static SchemaBuilder typeOf(Form form) {
    if (form instanceof Form.Struct members) {
      SchemaBuilder struct = SchemaBuilder.struct();
      members.members().forEach((name, member) -> struct.field(name, typeOf(member).build()));
      return struct;
    } else if (form instanceof Form.Array array) {
      return SchemaBuilder.array(typeOf(array.member()).build());
    }
    return switch ((Form.Scalar) form) {
      case TEXT -> SchemaBuilder.string();
      case WHOLE -> SchemaBuilder.int64();
      case DECIMAL -> SchemaBuilder.float64();
    };
  }

  static Schema columnType(Column column) {
    return switch (column) {
      case OFFSET -> Schema.OPTIONAL_INT32_SCHEMA;
      case DATE -> org.apache.kafka.connect.data.Date.builder().optional().build();
      default -> Schema.OPTIONAL_STRING_SCHEMA;
    };
  }

  /** Takes the timestamp's type, or null for data without a schema. */
  Object timeOf(Stamp stamp, @Nullable Schema type) {
    if (style.encoding() == Encoding.UNIX_MILLIS) {
      return type == null ? (Object) text.millis(stamp) : new Date(text.millis(stamp));
    }
    Form form = Codecs.formOf(style.encoding());
    return form == Form.Scalar.TEXT
        ? new String(text.text(stamp), UTF_8)
        : dataOf(JsonTree.of(text.connectJson(stamp)), JsonTree.ROOT, form, type);
  }

  private static Object dataOf(JsonTree tree, int value, Form form, @Nullable Schema type) {
    if (form instanceof Form.Struct struct) {
      Map<String, Object> members = new LinkedHashMap<>();
      struct
          .members()
          .forEach(
              (name, member) ->
                  members.put(
                      name,
                      dataOf(
                          tree,
                          tree.member(value, name),
                          member,
                          type == null ? null : type.field(name).schema())));
      Struct typed = type == null ? null : new Struct(type);
      if (typed != null) {
        members.forEach(typed::put);
      }
      return typed == null ? members : typed;
    } else if (form instanceof Form.Array array) {
      List<Object> members = new ArrayList<>();
      for (int at = value + 1; at < tree.after(value); at = tree.after(at)) {
        members.add(dataOf(tree, at, array.member(), null));
      }
      return members;
    }
    return switch ((Form.Scalar) form) {
      case TEXT -> tree.text(value);
      case WHOLE -> new BigDecimal(tree.text(value)).longValue();
      case DECIMAL -> Double.valueOf(tree.text(value));
    };
  }

  @Nullable Object columnOf(Column column, Stamp stamp, boolean hasSchema) {
    Object value = stamp.column(column, style);
    if (value instanceof LocalDate date) {
      return hasSchema ? new Date(date.toEpochDay() * DataValues.MILLIS_PER_DAY) : date.toString();
    }
    return value;
  }
}
