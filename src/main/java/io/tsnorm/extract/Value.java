package io.tsnorm.extract;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.text.Utf8;
import io.tsnorm.type.TimeType;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** What a path led to: a range of bytes, which is mostly a part of the record itself. */
public final class Value {
  /** What the bytes are. */
  public enum Kind {
    /** Valid UTF-8. A number is its digits; an object or array is its JSON. */
    TEXT,
    BINARY,
    /** An explicit null. */
    NULL,
    /** A key stood twice with different values; the bytes show both. */
    CONFLICT,
    /** Too long to be a timestamp, though one may stand in it. */
    OVERSIZED
  }

  public static final Value NULL = of(Kind.NULL, new byte[0], 0, 0, false);
  public static final Value OVERSIZED = of(Kind.OVERSIZED, new byte[0], 0, 0, false);

  private final Kind kind;
  private final byte[] bytes;
  private final int offset;
  private final int length;
  private final int wholeLength;
  private final boolean isNumber;
  private final TimeType type;
  private final @Nullable String infinity;

  private Value(
      Kind kind,
      byte[] bytes,
      int offset,
      int length,
      boolean isNumber,
      TimeType type,
      @Nullable String infinity) {
    boolean fits = length <= Limits.TIMESTAMP_BYTES;
    this.kind = fits ? kind : Kind.OVERSIZED;
    this.bytes = bytes;
    this.offset = offset;
    this.length = fits ? length : Limits.TIMESTAMP_BYTES;
    this.wholeLength = length;
    this.isNumber = isNumber;
    this.type = type;
    this.infinity = infinity;
  }

  private static Value of(Kind kind, byte[] bytes, int offset, int length, boolean isNumber) {
    return new Value(kind, bytes, offset, length, isNumber, TimeType.PLAIN, null);
  }

  public static Value text(byte[] utf8, int offset, int length) {
    return of(Kind.TEXT, utf8, offset, length, false);
  }

  public static Value text(String text) {
    byte[] utf8 = text.getBytes(UTF_8);
    return text(utf8, 0, utf8.length);
  }

  /** Takes the digits of what its format holds as a number, not as a string. */
  public static Value number(byte[] digits, int offset, int length) {
    return of(Kind.TEXT, digits, offset, length, true);
  }

  public static Value number(String digits) {
    return number(digits.getBytes(UTF_8), 0, digits.length());
  }

  public static Value binary(byte[] bytes, int offset, int length) {
    return of(Kind.BINARY, bytes, offset, length, false);
  }

  /** Takes bytes of no declared kind, such as a header's: text if printable, else binary. */
  public static Value ofBytes(byte[] bytes, int offset, int length) {
    boolean printable = Utf8.isPrintable(bytes, offset, offset + length);
    return of(printable ? Kind.TEXT : Kind.BINARY, bytes, offset, length, false);
  }

  /** Returns what a key holds that stands twice, with these different values. */
  static Value conflict(Value first, Value later) {
    byte[] both = (first.brief() + " and " + later.brief()).getBytes(UTF_8);
    return of(Kind.CONFLICT, both, 0, both.length, false);
  }

  /** Returns this value as being of that type. */
  public Value as(TimeType other) {
    return new Value(kind, bytes, offset, wholeLength, isNumber, other, null);
  }

  Value asInfinity(TimeType other, boolean isNegative) {
    return new Value(
        kind, bytes, offset, wholeLength, isNumber, other, isNegative ? "-infinity" : "infinity");
  }

  boolean isSameAs(Value other) {
    int end = other.offset + other.wholeLength;
    return kind == other.kind
        && Arrays.equals(bytes, offset, offset + wholeLength, other.bytes, other.offset, end);
  }

  private String brief() {
    String text = toString();
    return text.length() <= 60 ? text : text.substring(0, 60) + "...";
  }

  boolean isBlank() {
    for (int i = offset; i < offset + length; i++) {
      if (!Utf8.isSpace(bytes[i])) {
        return false;
      }
    }
    return kind == Kind.TEXT || kind == Kind.NULL;
  }

  public Kind kind() {
    return kind;
  }

  public byte[] bytes() {
    return bytes;
  }

  public int offset() {
    return offset;
  }

  public int length() {
    return length;
  }

  /** As {@link #length}, which is cut to what a timestamp may have, but of the whole value. */
  public int wholeLength() {
    return wholeLength;
  }

  public boolean isNumber() {
    return isNumber;
  }

  /** Returns what the record's schema says about this value. */
  public TimeType type() {
    return type;
  }

  /** Returns the word for a database's infinity, or null for any other value. */
  @Nullable String placeholder() {
    return infinity;
  }

  /** As {@link #toString}, but not cut to the length of a timestamp. */
  public String whole() {
    return kind == Kind.OVERSIZED ? new String(bytes, offset, wholeLength, UTF_8) : toString();
  }

  /** Returns the text, or binary in hexadecimal. It is not yet safe to print. */
  @Override
  public String toString() {
    return switch (kind) {
      case NULL -> "null";
      case BINARY -> HexFormat.of().formatHex(bytes, offset, offset + length);
      default -> new String(bytes, offset, length, UTF_8);
    };
  }
}
