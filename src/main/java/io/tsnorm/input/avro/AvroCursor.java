package io.tsnorm.input.avro;

import io.tsnorm.extract.InputException;
import io.tsnorm.text.Utf8;

/**
 * Reads Avro's primitives out of an array. Unlike Avro's decoder it tells its position, and checks
 * a length against the bytes that are left before anything is allocated for it.
 */
public final class AvroCursor {
  final byte[] bytes;
  private final int end;
  private int at;

  public AvroCursor(byte[] bytes, int from, int to) {
    this.bytes = bytes;
    this.at = from;
    this.end = to;
  }

  public int position() {
    return at;
  }

  public long readLong() {
    long zigzag = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      byte next = bytes[skip(1)];
      zigzag |= (next & 0x7fL) << shift;
      if (next >= 0 && (shift < 63 || next <= 1)) {
        return (zigzag >>> 1) ^ -(zigzag & 1);
      }
    }
    throw corrupt("a number has more than 64 bits");
  }

  int readInt() {
    int start = at;
    long number = readLong();
    if (number != (int) number || at - start > 5) {
      throw corrupt("an int has more than 32 bits");
    }
    return (int) number;
  }

  /** Reads the index of a union's branch or an enum's symbol. */
  public int readChoice(int choices) {
    int index = readInt();
    if (index < 0 || index >= choices) {
      throw corrupt("it picks choice " + index + " of " + choices);
    }
    return index;
  }

  void skipBoolean() {
    if ((bytes[skip(1)] & ~1) != 0) {
      throw corrupt("a boolean is neither 0 nor 1");
    }
  }

  /** Passes a string, and returns where its text starts. */
  public int skipString() {
    int start = skip(readLong());
    if (Utf8.firstInvalid(bytes, start, at) >= 0) {
      throw corrupt("a string is not UTF-8");
    }
    return start;
  }

  /** Passes some bytes, and returns where they start. */
  int skip(long length) {
    if (length < 0 || length > end - at) {
      throw corrupt("it needs " + length + " more bytes and has " + (end - at));
    }
    at += (int) length;
    return at - (int) length;
  }

  InputException corrupt(String cause) {
    return InputException.malformed(
        "the Avro data does not fit its schema at byte " + at + ": " + cause);
  }
}
