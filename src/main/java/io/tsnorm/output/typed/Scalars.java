package io.tsnorm.output.typed;

import java.util.Locale;

import io.tsnorm.input.json.JsonTree;
import io.tsnorm.output.avro.AvroBuffer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Base64;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;

/** Writes a JSON string, number or boolean as an Avro type, if nothing is lost by that. */
final class Scalars {
  // No column holds more, and arithmetic on longer numbers is not linear.
  private static final int MAX_DIGITS = 1000;
  private static final int DIGITS_THAT_FIT_A_LONG = 18;
  private static final int DIGITS_THAT_FIT_A_DOUBLE = 15;
  private static final Pattern UUID_TEXT =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

  // As in JSON, or .5. A leading zero or plus marks a code, such as 007, which a number would lose.
  private static final Pattern NUMBER_TEXT =
      Pattern.compile("-?((0|[1-9]\\d*)(\\.\\d+)?|\\.\\d+)([eE][-+]?\\d+)?|NaN|-?Infinity");

  private Scalars() {}

  /** As {@link #write}, for text that has no type of its own: a CSV cell, or a pair's value. */
  static boolean writeCell(Schema type, JsonTree tree, int value, AvroBuffer out) {
    if (type.getType() == Schema.Type.BOOLEAN) {
      String word = tree.text(value).toLowerCase(Locale.ROOT);
      out.writeLittleEndian(word.equals("true") ? 1 : 0, 1);
      return word.equals("true") || word.equals("false");
    }
    // As a count of days, the date 20240504 would fit and be wrong.
    boolean takesNumber =
        switch (type.getType()) {
          case INT, LONG, FLOAT, DOUBLE -> !(type.getLogicalType() instanceof LogicalTypes.Date);
          default -> type.getLogicalType() instanceof LogicalTypes.Decimal;
        };
    if (!takesNumber) {
      return write(type, tree, value, out);
    }
    String text = tree.text(value);
    try {
      return text.length() <= MAX_DIGITS
          && NUMBER_TEXT.matcher(text).matches()
          && writeNumber(type, text, out);
    } catch (ArithmeticException | IllegalArgumentException e) {
      return false;
    }
  }

  /** Returns whether the value fits; if not, it may have written a part. */
  static boolean write(Schema type, JsonTree tree, int value, AvroBuffer out) {
    int start = tree.start(value);
    int length = tree.end(value) - start;
    try {
      return switch (tree.kind(value)) {
        case STRING -> {
          if (type.getType() != Schema.Type.STRING
              || type.getLogicalType() != null
              || tree.hasEscapes(value)) {
            yield writeText(type, tree.text(value), out);
          }
          out.writeLong(length - 2L);
          out.writeRaw(tree.bytes(), start + 1, length - 2);
          yield true;
        }
        case NUMBER -> length <= MAX_DIGITS && writeNumber(type, tree.text(value), out);
        case BOOLEAN -> {
          out.writeLittleEndian(tree.bytes()[start] == 't' ? 1 : 0, 1);
          yield type.getType() == Schema.Type.BOOLEAN;
        }
        case NULL -> type.getType() == Schema.Type.NULL;
        case OBJECT, ARRAY -> false;
      };
    } catch (ArithmeticException | IllegalArgumentException | DateTimeException e) {
      return false;
    }
  }

  private static boolean writeNumber(Schema type, String text, AvroBuffer out) {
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
        boolean brief = text.length() <= DIGITS_THAT_FIT_A_DOUBLE && !hasExponent(text);
        return brief || keeps(text, number, Double.toString(number));
      }
      default -> {
        return type.getLogicalType() instanceof LogicalTypes.Decimal decimal
            && writeDecimal(type, decimal, text, out);
      }
    }
    return true;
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

  private static boolean writeDecimal(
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

  private static boolean writeText(Schema type, String text, AvroBuffer out) {
    if (type.getLogicalType() instanceof LogicalTypes.Decimal decimal) {
      return text.length() <= MAX_DIGITS && writeDecimal(type, decimal, text, out);
    }
    boolean isUuid = type.getLogicalType() instanceof LogicalTypes.Uuid;
    if (isUuid && !UUID_TEXT.matcher(text).matches()) {
      return false;
    }
    switch (type.getType()) {
      case STRING -> {
        out.writeString(text);
        return isUnicode(text);
      }
      case ENUM -> {
        out.writeLong(type.hasEnumSymbol(text) ? type.getEnumOrdinal(text) : 0);
        return type.hasEnumSymbol(text);
      }
      case BYTES -> out.writeBytes(Base64.getDecoder().decode(text));
      case FIXED -> {
        byte[] bytes = isUuid ? bytesOf(UUID.fromString(text)) : Base64.getDecoder().decode(text);
        out.writeRaw(bytes);
        return bytes.length == type.getFixedSize();
      }
      default -> {
        if (!(type.getLogicalType() instanceof LogicalTypes.Date)) {
          return false;
        }
        long day = LocalDate.parse(text).toEpochDay();
        out.writeLong(day);
        return day == (int) day;
      }
    }
    return true;
  }

  private static byte[] bytesOf(UUID uuid) {
    return ByteBuffer.allocate(2 * Long.BYTES)
        .putLong(uuid.getMostSignificantBits())
        .putLong(uuid.getLeastSignificantBits())
        .array();
  }

  /** JSON can escape half of a surrogate pair, which UTF-8 cannot hold. */
  static boolean isUnicode(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))
          && Character.isBmpCodePoint(text.codePointAt(i++))) {
        return false;
      }
    }
    return true;
  }
}
