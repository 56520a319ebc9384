package io.tsnorm.output.avro;

import io.tsnorm.registry.WireFormat;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Writes Avro's primitives into an array, after room for the wire format's prefix. Given the exact
 * size it allocates that one array; otherwise it grows.
 */
public final class AvroBuffer {
  private static final VarHandle BIG_ENDIAN_LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private byte[] bytes;
  private int at = WireFormat.PREFIX_LENGTH;

  public AvroBuffer(int expectedSize) {
    bytes = new byte[WireFormat.PREFIX_LENGTH + expectedSize];
  }

  public static int sizeOfLong(long number) {
    long zigzag = (number << 1) ^ (number >> 63);
    return (Long.SIZE + 6 - Long.numberOfLeadingZeros(zigzag | 1)) / 7;
  }

  public static int sizeOfBytes(int length) {
    return sizeOfLong(length) + length;
  }

  /** Writes an int, a long, a count or a union's branch. */
  public void writeLong(long number) {
    long zigzag = (number << 1) ^ (number >> 63);
    if ((zigzag & ~0x7fL) == 0 && at < bytes.length) {
      bytes[at++] = (byte) zigzag;
    } else {
      writeVarint(zigzag, sizeOfLong(number));
    }
  }

  private void writeVarint(long bits, int size) {
    reserve(size);
    long zigzag = bits;
    byte[] into = bytes;
    int i = at;
    while ((zigzag & ~0x7fL) != 0) {
      into[i++] = (byte) (zigzag | 0x80);
      zigzag >>>= 7;
    }
    into[i] = (byte) zigzag;
    at = i + 1;
  }

  public void writeBigEndian(long number) {
    reserve(Long.BYTES);
    BIG_ENDIAN_LONGS.set(bytes, at, number);
    at += Long.BYTES;
  }

  /** Writes the low bytes of a number, least significant first, as floats and booleans are. */
  public void writeLittleEndian(long bits, int length) {
    reserve(length);
    for (int i = 0; i < length; i++) {
      bytes[at++] = (byte) (bits >>> (8 * i));
    }
  }

  public void writeString(String text) {
    writeBytes(text.getBytes(StandardCharsets.UTF_8));
  }

  public void writeBytes(byte[] from) {
    writeLong(from.length);
    writeRaw(from);
  }

  public void writeRaw(byte[] from) {
    writeRaw(from, 0, from.length);
  }

  public void writeRaw(byte[] from, int offset, int length) {
    reserve(length);
    System.arraycopy(from, offset, bytes, at, length);
    at += length;
  }

  public int position() {
    return at;
  }

  /** Takes back what was written after a {@link #position}. */
  public void rewind(int position) {
    at = position;
  }

  /** Returns the data behind a prefix that names schema 0. */
  public byte[] finish() {
    return at == bytes.length ? bytes : Arrays.copyOf(bytes, at);
  }

  /** As {@link #finish}, but always a new array, so that the buffer can be used again. */
  public byte[] copy() {
    return Arrays.copyOf(bytes, at);
  }

  public int capacity() {
    return bytes.length;
  }

  /** Returns the data alone, to be written again with {@link #writeRaw}. */
  public byte[] withoutPrefix() {
    return Arrays.copyOfRange(bytes, WireFormat.PREFIX_LENGTH, at);
  }

  private void reserve(int length) {
    if (length > bytes.length - at) {
      bytes = Arrays.copyOf(bytes, Math.max(at + length, bytes.length + bytes.length / 2));
    }
  }
}
