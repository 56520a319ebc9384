package io.tsnorm.detect.schemas;

import io.tsnorm.output.typed.Numbers;
import java.math.BigDecimal;
import java.util.List;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** The numbers that one place has held, and the Avro types that hold them all without loss. */
final class NumberTypes {
  // The widest decimal of Flink, Spark and Iceberg.
  private static final int USUAL_DIGITS = 38;

  /** The digits that a decimal needs before and after its point. */
  private record Digits(int whole, int scale) {
    static final Digits NONE = new Digits(0, 0);

    Digits and(Digits other) {
      return new Digits(Math.max(whole, other.whole), Math.max(scale, other.scale));
    }

    /** Digits to spare go to both sides, as later numbers may be longer on either. */
    Schema toDecimal() {
      int spare = Math.max(0, USUAL_DIGITS - whole - scale);
      return LogicalTypes.decimal(whole + scale + spare, scale == 0 ? 0 : scale + spare / 2)
          .addToSchema(Schema.create(Schema.Type.BYTES));
    }
  }

  private boolean areWhole = true;
  private boolean areLongs = true;
  private boolean areFinite = true;
  private Digits ofAll = Digits.NONE;
  private Digits beyondDouble = Digits.NONE;

  /** Takes a number as JSON writes it, or NaN or an infinity. */
  void add(String text) {
    boolean isWhole = text.chars().allMatch(c -> c == '-' || Character.isDigit(c));
    areWhole &= isWhole;
    BigDecimal number = parse(text);
    if (number == null) {
      areFinite = false;
      areLongs = false;
      return;
    }
    areLongs &= isWhole && number.toBigInteger().bitLength() < Long.SIZE;
    Digits digits =
        new Digits(Math.max(0, number.precision() - number.scale()), Math.max(0, number.scale()));
    ofAll = ofAll.and(digits);
    beyondDouble = Numbers.fitsDouble(text) ? beyondDouble : beyondDouble.and(digits);
  }

  /** Returns null for what no decimal holds. */
  private static @Nullable BigDecimal parse(String text) {
    try {
      BigDecimal number =
          text.length() > Numbers.MAX_DIGITS ? null : new BigDecimal(text).stripTrailingZeros();
      return number == null || Math.abs((long) number.scale()) > Numbers.MAX_DIGITS ? null : number;
    } catch (NumberFormatException | ArithmeticException e) {
      return null;
    }
  }

  void addAll(NumberTypes other) {
    areWhole &= other.areWhole;
    areLongs &= other.areLongs;
    areFinite &= other.areFinite;
    ofAll = ofAll.and(other.ofAll);
    beyondDouble = beyondDouble.and(other.beyondDouble);
  }

  /** Whether a long or a double holds them all. */
  boolean arePrimitive() {
    return areLongs || (!areWhole && beyondDouble.equals(Digits.NONE));
  }

  /** Returns one type, or two if the numbers lie too far apart for one decimal. */
  List<Schema> types() {
    Schema binary = Schema.create(areLongs ? Schema.Type.LONG : Schema.Type.DOUBLE);
    if (arePrimitive()) {
      return List.of(binary);
    }
    return areFinite && (areWhole || ofAll.whole() + ofAll.scale() <= USUAL_DIGITS)
        ? List.of(ofAll.toDecimal())
        : List.of(binary, beyondDouble.toDecimal());
  }
}
