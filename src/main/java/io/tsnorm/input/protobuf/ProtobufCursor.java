package io.tsnorm.input.protobuf;

import static com.google.protobuf.WireFormat.WIRETYPE_END_GROUP;
import static com.google.protobuf.WireFormat.WIRETYPE_FIXED32;
import static com.google.protobuf.WireFormat.WIRETYPE_FIXED64;
import static com.google.protobuf.WireFormat.WIRETYPE_LENGTH_DELIMITED;
import static com.google.protobuf.WireFormat.WIRETYPE_START_GROUP;
import static com.google.protobuf.WireFormat.WIRETYPE_VARINT;
import static com.google.protobuf.WireFormat.getTagFieldNumber;
import static com.google.protobuf.WireFormat.getTagWireType;

import io.tsnorm.extract.InputException;
import io.tsnorm.extract.Limits;

/** Reads Protobuf's wire format out of a part of an array, and allocates nothing by its claims. */
final class ProtobufCursor {
  /** One value on the wire: a number's bits, or where the content of anything else lies. */
  record Item(long bits, int from, int to) {
    static final Item ZERO = new Item(0, 0, 0);

    boolean isZero() {
      return bits == 0 && from == to;
    }
  }

  private final byte[] bytes;
  private final int end;
  private int at;

  ProtobufCursor(byte[] bytes, int from, int to) {
    this.bytes = bytes;
    at = from;
    end = to;
  }

  static int deeper(int depth) {
    if (depth >= Limits.DEPTH) {
      throw InputException.overLimit(Limits.DEPTH, "levels of nesting");
    }
    return depth + 1;
  }

  int position() {
    return at;
  }

  boolean hasMore() {
    return at < end;
  }

  long readVarint() {
    // Tags and most lengths have one byte.
    return at < end && bytes[at] >= 0 ? bytes[at++] : readLongVarint();
  }

  private long readLongVarint() {
    long bits = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      byte next = bytes[skip(1)];
      bits |= (next & 0x7fL) << shift;
      if (next >= 0 && (shift < 63 || next <= 1)) {
        return bits;
      }
    }
    throw corrupt("a number has more than 64 bits");
  }

  int readTag() {
    long tag = readVarint();
    if (tag >>> Integer.SIZE != 0 || getTagFieldNumber((int) tag) == 0) {
      throw corrupt("no field can have the number " + (tag >>> 3));
    }
    return (int) tag;
  }

  /** Passes a value that has a length, and returns where its content starts. */
  int passDelimited() {
    return skip(readVarint());
  }

  /** Passes the value that follows a tag. */
  void pass(int tag) {
    switch (getTagWireType(tag)) {
      case WIRETYPE_LENGTH_DELIMITED -> passDelimited();
      case WIRETYPE_VARINT -> readVarint();
      case WIRETYPE_FIXED64 -> skip(Long.BYTES);
      default -> read(tag);
    }
  }

  /** Reads the value that follows a tag. */
  Item read(int tag) {
    return read(tag, 0);
  }

  private Item read(int tag, int depth) {
    return switch (getTagWireType(tag)) {
      case WIRETYPE_VARINT -> new Item(readVarint(), 0, 0);
      case WIRETYPE_FIXED64 -> readFixed(Long.BYTES);
      case WIRETYPE_FIXED32 -> readFixed(Integer.BYTES);
      case WIRETYPE_LENGTH_DELIMITED -> new Item(0, passDelimited(), at);
      case WIRETYPE_START_GROUP -> readGroup(tag, deeper(depth));
      case WIRETYPE_END_GROUP -> throw corrupt("a group ends that has not begun");
      default -> throw corrupt("there is no wire type " + getTagWireType(tag));
    };
  }

  /** Returns the tag that closes a group. */
  static int endOf(int startTag) {
    return startTag - WIRETYPE_START_GROUP + WIRETYPE_END_GROUP;
  }

  private Item readGroup(int startTag, int depth) {
    int from = at;
    while (true) {
      int to = at;
      int tag = readTag();
      if (tag == endOf(startTag)) {
        return new Item(0, from, to);
      }
      read(tag, depth);
    }
  }

  private Item readFixed(int length) {
    int start = skip(length);
    long bits = 0;
    for (int i = length - 1; i >= 0; i--) {
      bits = bits << 8 | (bytes[start + i] & 0xff);
    }
    return new Item(bits, 0, 0);
  }

  /** Passes some bytes, and returns where they start. */
  private int skip(long length) {
    if (length < 0 || length > end - at) {
      throw corrupt(
          "it needs " + Long.toUnsignedString(length) + " more bytes and has " + (end - at));
    }
    at += (int) length;
    return at - (int) length;
  }

  InputException corrupt(String cause) {
    return InputException.malformed(
        "the Protobuf data does not fit its schema at byte " + at + ": " + cause);
  }
}
