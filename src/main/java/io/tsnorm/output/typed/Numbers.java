package io.tsnorm.output.typed;

import io.tsnorm.output.avro.AvroBuffer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;

/** Writes a decimal number as an Avro type, if no digit is lost by that. */
public final class Numbers {
  /** No column holds more, and arithmetic on longer numbers is not linear. */
  public static final int MAX_DIGITS = 1000;

  private static final int DIGITS_THAT_FIT_A_LONG = 18;
  private static final int DIGITS_THAT_FIT_A_DOUBLE = 15;
  private static final double[] POWERS_OF_TEN = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14
  };

  private Numbers() {}

  /**
   * Writes the common case straight from its bytes: a short number with no exponent and no leading
   * zero, as an int, a long or a double. Returns false, having written nothing, for all else.
   */
  static boolean writeShort(Schema.Type type, byte[] text, int from, int to, AvroBuffer out) {
    boolean isDouble = type == Schema.Type.DOUBLE;
    int first = from < to && text[from] == '-' ? from + 1 : from;
    if (first == to
        || to - from > (isDouble ? DIGITS_THAT_FIT_A_DOUBLE : DIGITS_THAT_FIT_A_LONG)
        || (text[first] == '0' && first + 1 < to && text[first + 1] != '.')) {
      return false;
    }
    long digits = 0;
    int scale = 0;
    for (int i = first; i < to; i++) {
      if (text[i] >= '0' && text[i] <= '9') {
        digits = 10 * digits + (text[i] - '0');
      } else if (text[i] == '.' && isDouble && scale == 0 && i + 1 < to) {
        scale = to - i - 1;
      } else {
        return false;
      }
    }
    if (isDouble) {
      // Both are exact as doubles, so their quotient is the correctly rounded value.
      double size = (double) digits / POWERS_OF_TEN[scale];
      out.writeLittleEndian(Double.doubleToRawLongBits(first > from ? -size : size), Double.BYTES);
      return true;
    }
    long number = first > from ? -digits : digits;
    boolean fits = type == Schema.Type.LONG || (type == Schema.Type.INT && number == (int) number);
    if (fits) {
      out.writeLong(number);
    }
    return fits;
  }

  /** Returns whether the number fits. It may also throw an {@link ArithmeticException} if not. */
  static boolean write(Schema type, String text, AvroBuffer out) {
    switch (type.getType()) {
      case INT -> {
        long number = whole(text);
        out.writeLong(number);
        return number == (int) number;
      }
      case LONG -> out.writeLong(whole(text));
      case FLOAT -> {
        float number = Float.parseFloat(javaSpelling(text));
        out.writeLittleEndian(Float.floatToIntBits(number), Float.BYTES);
        return keeps(text, number, Float.toString(number));
      }
      case DOUBLE -> {
        double number = Double.parseDouble(javaSpelling(text));
        out.writeLittleEndian(Double.doubleToLongBits(number), Double.BYTES);
        return fitsDouble(text);
      }
      default -> {
        return type.getLogicalType() instanceof LogicalTypes.Decimal decimal
            && writeDecimal(type, decimal, text, out);
      }
    }
    return true;
  }

  /** Whether the nearest double gives back every digit. */
  public static boolean fitsDouble(String text) {
    double number = Double.parseDouble(javaSpelling(text));
    boolean brief = text.length() <= DIGITS_THAT_FIT_A_DOUBLE && !hasExponent(text);
    return brief || keeps(text, number, Double.toString(number));
  }

  private static long whole(String text) {
    boolean plain =
        text.length() <= DIGITS_THAT_FIT_A_LONG && text.indexOf('.') < 0 && !hasExponent(text);
    return plain ? Long.parseLong(text) : decimal(text).longValueExact();
  }

  private static boolean hasExponent(String text) {
    return text.indexOf('e') >= 0 || text.indexOf('E') >= 0;
  }

  private static BigDecimal decimal(String text) {
    BigDecimal number = new BigDecimal(text).stripTrailingZeros();
    if (Math.abs((long) number.scale()) > MAX_DIGITS) {
      throw new ArithmeticException("the exponent is too large");
    }
    return number;
  }

  private static String javaSpelling(String text) {
    return text.replace("INF", "Infinity");
  }

  /** Whether the binary number gives back every digit that was written, as it does for 0.1. */
  private static boolean keeps(String text, double number, String printed) {
    if (!Double.isFinite(number)) {
      return !Character.isDigit(text.charAt(text.length() - 1));
    }
    BigDecimal written = decimal(text);
    MathContext digits = new MathContext(written.precision(), RoundingMode.HALF_EVEN);
    return new BigDecimal(printed).compareTo(written) == 0
        || new BigDecimal(number).round(digits).compareTo(written) == 0;
  }

  static boolean writeDecimal(
      Schema type, LogicalTypes.Decimal decimal, String text, AvroBuffer out) {
    BigDecimal number = decimal(text).setScale(decimal.getScale(), RoundingMode.UNNECESSARY);
    if (number.precision() > decimal.getPrecision()) {
      return false;
    }
    byte[] unscaled = number.unscaledValue().toByteArray();
    if (type.getType() == Schema.Type.FIXED) {
      byte[] sign = new byte[type.getFixedSize() - unscaled.length];
      Arrays.fill(sign, (byte) (number.signum() < 0 ? -1 : 0));
      out.writeRaw(sign);
      out.writeRaw(unscaled);
    } else {
      out.writeBytes(unscaled);
    }
    return true;
  }
}
