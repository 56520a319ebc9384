package io.tsnorm.input.protobuf;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.OneofDescriptor;
import io.tsnorm.input.protobuf.ProtobufCursor.Item;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One level of a message that has passed {@link WireCheck}. Where a field stands twice, Protobuf's
 * rules apply: the last scalar, member of a oneof or map key wins, and messages merge.
 */
final class MessageView {
  private static final int ROOM_FOR_LINKS = 32;

  final Descriptor type;
  final byte[] bytes;
  final WireLayout layout;
  // A chain for each field, from its last value back. Entry i is where the chain of field i starts;
  // a link is the index of a value's tag in the bytes, then the link before it, or 0.
  private int[] links;

  MessageView(WireLayout layout, byte[] bytes, List<Item> parts) {
    this.layout = layout;
    this.bytes = bytes;
    type = layout.type;
    int size = layout.fields.length;
    links = new int[size + ROOM_FOR_LINKS];
    for (Item part : parts) {
      ProtobufCursor in = new ProtobufCursor(bytes, part.from(), part.to());
      while (in.hasMore()) {
        int start = in.position();
        int tag = in.readTag();
        in.pass(tag);
        WireLayout.Field field = layout.find(tag);
        if (field != null) {
          links = size + 2 > links.length ? Arrays.copyOf(links, 2 * size) : links;
          links[size] = start;
          links[size + 1] = links[field.index];
          links[field.index] = size;
          size += 2;
        }
      }
    }
  }

  static boolean isMessage(FieldDescriptor field) {
    return field.getJavaType() == FieldDescriptor.JavaType.MESSAGE;
  }

  /** Returns a repeated field's members, a message's parts, or a scalar; nothing if not written. */
  List<Item> written(FieldDescriptor field) {
    int last = links[field.getIndex()];
    int replaced = lastOfRivals(field);
    if (last <= replaced) {
      return List.of();
    }
    if (!field.isRepeated() && (links[last + 1] == 0 || !isMessage(field))) {
      ProtobufCursor in = cursorAt(last);
      return List.of(in.read(in.readTag()));
    }
    Deque<Integer> chain = new ArrayDeque<>();
    for (int link = last; link > replaced; link = links[link + 1]) {
      chain.addFirst(link);
    }
    List<Item> items = new ArrayList<>();
    chain.forEach(link -> add(layout.fields[field.getIndex()], cursorAt(link), items));
    return items;
  }

  /** Returns the last link of another member of the field's oneof, or 0. */
  private int lastOfRivals(FieldDescriptor field) {
    OneofDescriptor oneOf = field.getContainingOneof();
    int last = 0;
    for (int i = 0; oneOf != null && i < oneOf.getFieldCount(); i++) {
      FieldDescriptor rival = oneOf.getField(i);
      last = rival.equals(field) ? last : Math.max(last, links[rival.getIndex()]);
    }
    return last;
  }

  private ProtobufCursor cursorAt(int link) {
    return new ProtobufCursor(bytes, links[link], bytes.length);
  }

  private void add(WireLayout.Field field, ProtobufCursor in, List<Item> items) {
    int tag = in.readTag();
    Item item = in.read(tag);
    if (!field.isPacked(tag)) {
      items.add(item);
      return;
    }
    ProtobufCursor packed = new ProtobufCursor(bytes, item.from(), item.to());
    while (packed.hasMore()) {
      items.add(packed.read(field.tag));
    }
  }

  /** Whether a single field is set. One without presence is unset at zero, even if written. */
  boolean has(FieldDescriptor field) {
    return isSet(field, written(field));
  }

  static boolean isSet(FieldDescriptor field, List<Item> written) {
    return !written.isEmpty() && (!written.get(0).isZero() || field.hasPresence());
  }

  /** Returns a single scalar, which is zero if it was not written. */
  Item scalar(FieldDescriptor field) {
    List<Item> written = written(field);
    return written.isEmpty() ? Item.ZERO : written.get(0);
  }

  MessageView message(FieldDescriptor field, List<Item> parts) {
    return new MessageView(WireLayout.of(field.getMessageType()), bytes, parts);
  }

  static FieldDescriptor valueOf(FieldDescriptor map) {
    return map.getMessageType().findFieldByNumber(2);
  }

  /** Returns what a map holds for each key, as {@link #written} does. */
  Map<String, List<Item>> entries(FieldDescriptor map) {
    FieldDescriptor key = map.getMessageType().findFieldByNumber(1);
    Map<String, List<Item>> entries = new LinkedHashMap<>();
    for (Item item : written(map)) {
      MessageView entry = message(map, List.of(item));
      entries.put(text(key, entry.scalar(key)), entry.written(valueOf(map)));
    }
    return entries;
  }

  /** Returns a scalar as text: a number in plain digits, an enum by name, bytes in hexadecimal. */
  String text(FieldDescriptor field, Item item) {
    long bits = item.bits();
    return switch (field.getType()) {
      case INT64, SFIXED64 -> Long.toString(bits);
      case UINT64, FIXED64 -> Long.toUnsignedString(bits);
      case SINT64 -> Long.toString(CodedInputStream.decodeZigZag64(bits));
      case INT32, SFIXED32 -> Integer.toString((int) bits);
      case UINT32, FIXED32 -> Integer.toUnsignedString((int) bits);
      case SINT32 -> Integer.toString(CodedInputStream.decodeZigZag32((int) bits));
      case DOUBLE -> plain(Double.toString(Double.longBitsToDouble(bits)));
      case FLOAT -> plain(Float.toString(Float.intBitsToFloat((int) bits)));
      case BOOL -> Boolean.toString(bits != 0);
      case ENUM -> {
        EnumValueDescriptor name = field.getEnumType().findValueByNumber((int) bits);
        yield name == null ? Integer.toString((int) bits) : name.getName();
      }
      case STRING -> new String(bytes, item.from(), item.to() - item.from(), UTF_8);
      case BYTES, MESSAGE, GROUP -> HexFormat.of().formatHex(bytes, item.from(), item.to());
    };
  }

  private static String plain(String number) {
    return number.equals("NaN") || number.endsWith("Infinity")
        ? number
        : new BigDecimal(number).stripTrailingZeros().toPlainString();
  }
}
