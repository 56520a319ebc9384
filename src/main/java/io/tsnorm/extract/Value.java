package io.tsnorm.extract;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.text.Utf8;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.UnaryOperator;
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

  public static final Value NULL = new Value(Kind.NULL, new byte[0], 0, 0, false, null);
  public static final Value OVERSIZED = new Value(Kind.OVERSIZED, new byte[0], 0, 0, false, null);

  private final Kind kind;
  private final byte[] bytes;
  private final int offset;
  private final int length;
  private final int wholeLength;
  private final boolean isNumber;
  private final @Nullable TimeType type;
  // Of a conflict: the first value and the last.
  private Value @Nullable [] ends;
  private @Nullable Place place;

  private Value(
      Kind kind, byte[] bytes, int offset, int length, boolean isNumber, @Nullable TimeType type) {
    boolean fits = length <= Limits.TIMESTAMP_BYTES;
    this.kind = fits ? kind : Kind.OVERSIZED;
    this.bytes = bytes;
    this.offset = offset;
    this.length = fits ? length : Limits.TIMESTAMP_BYTES;
    this.wholeLength = length;
    this.isNumber = isNumber;
    this.type = type;
  }

  public static Value text(byte[] utf8, int offset, int length) {
    return new Value(Kind.TEXT, utf8, offset, length, false, null);
  }

  public static Value text(String text) {
    byte[] utf8 = text.getBytes(UTF_8);
    return text(utf8, 0, utf8.length);
  }

  /** Takes the digits of what its format holds as a number, not as a string. */
  public static Value number(byte[] digits, int offset, int length) {
    return new Value(Kind.TEXT, digits, offset, length, true, null);
  }

  static Value number(String digits) {
    return number(digits.getBytes(UTF_8), 0, digits.length());
  }

  public static Value binary(byte[] bytes, int offset, int length) {
    return new Value(Kind.BINARY, bytes, offset, length, false, null);
  }

  Value as(@Nullable TimeType other) {
    return other == type ? this : copy(other, place);
  }

  /** Returns this value as standing there. */
  @SuppressWarnings("ReferenceEquality") // Only a short cut.
  public Value at(@Nullable Place other) {
    return other == place ? this : copy(type, other);
  }

  private Value copy(@Nullable TimeType otherType, @Nullable Place otherPlace) {
    Value copy = new Value(kind, bytes, offset, wholeLength, isNumber, otherType);
    copy.place = otherPlace;
    return copy;
  }

  /** Takes bytes of no declared kind, such as a header's: text if printable, else binary. */
  public static Value ofBytes(byte[] bytes, int offset, int length) {
    boolean printable = Utf8.isPrintable(bytes, offset, offset + length);
    return new Value(printable ? Kind.TEXT : Kind.BINARY, bytes, offset, length, false, null);
  }

  /** Returns what a place holds after {@code next} was found there too. */
  Value and(Value next) {
    Place places = next.place == null ? place : next.place.before(place);
    if (kind == next.kind && sameBytes(next)) {
      return at(places);
    }
    Value first = ends == null ? this : ends[0];
    byte[] both = ends == null ? (brief() + " and " + next.brief()).getBytes(UTF_8) : bytes;
    return conflict(both, first, next, places);
  }

  private static Value conflict(byte[] both, Value first, Value last, @Nullable Place places) {
    Value conflict = new Value(Kind.CONFLICT, both, 0, both.length, false, null);
    conflict.ends = new Value[] {first, last};
    conflict.place = places;
    return conflict;
  }

  /** Returns this value, or of a conflict the one that the rule picks, with the places of all. */
  Value settle(FieldConfig.OnDuplicate rule) {
    if (ends == null || rule == FieldConfig.OnDuplicate.REJECT) {
      return this;
    }
    Value picked = ends[rule == FieldConfig.OnDuplicate.FIRST ? 0 : 1];
    return picked.place == null ? picked : picked.at(picked.place.before(place));
  }

  /** Changes this value, or both ends of a conflict. */
  Value map(UnaryOperator<Value> change) {
    return ends == null
        ? change.apply(this)
        : conflict(bytes, change.apply(ends[0]), change.apply(ends[1]), place);
  }

  private boolean sameBytes(Value other) {
    return Arrays.equals(
        bytes,
        offset,
        offset + wholeLength,
        other.bytes,
        other.offset,
        other.offset + other.wholeLength);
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

  boolean isNumber() {
    return isNumber;
  }

  /** Returns what the record's schema says about this value, if anything. */
  public @Nullable TimeType type() {
    return type;
  }

  /** Returns the word for a database's infinity, or null for any other value. */
  @Nullable String placeholder() {
    return type == null ? null : type.placeholder();
  }

  /** Returns null unless the matches keep places, and the value is a part of the record's own. */
  public @Nullable Place place() {
    return place;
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
