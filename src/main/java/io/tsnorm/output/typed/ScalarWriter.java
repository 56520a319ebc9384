package io.tsnorm.output.typed;

import io.tsnorm.json.JsonTree;
import io.tsnorm.output.avro.AvroBuffer;
import io.tsnorm.path.PathState;
import io.tsnorm.type.OutputException;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Base64;
import java.util.Locale;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;

/** Writes a string, a number, a boolean or null as an Avro type, if nothing is lost by that. */
final class ScalarWriter extends ValueWriter {
  private static final Pattern UUID_TEXT =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

  // As in JSON, or .5. A leading zero or plus marks a code, such as 007, which a number would lose.
  private static final Pattern NUMBER_TEXT =
      Pattern.compile("-?((0|[1-9]\\d*)(\\.\\d+)?|\\.\\d+)([eE][-+]?\\d+)?|NaN|-?Infinity");

  private final Schema.Type kind;
  private final boolean isTime;
  private final boolean isPlainString;
  private final boolean takesCellAsNumber;

  ScalarWriter(Schema type) {
    super(type);
    kind = type.getType();
    isTime = TimeColumn.isTime(type);
    isPlainString = kind == Schema.Type.STRING && type.getLogicalType() == null;
    takesCellAsNumber =
        switch (kind) {
          // As a count of days, the date 20240504 would fit and be wrong.
          case INT, LONG, FLOAT, DOUBLE -> !(type.getLogicalType() instanceof LogicalTypes.Date);
          default -> type.getLogicalType() instanceof LogicalTypes.Decimal;
        };
  }

  @Override
  void write(int value, PathState paths, Filling filling) {
    if (!tryWrite(value, filling)) {
      throw isTime
          ? OutputException.mismatch(
              filling.describe(value), "nests a timestamp type too deeply to be filled")
          : misfit(value, filling);
    }
  }

  /** Returns whether the value fits; if not, it may have written a part. */
  boolean tryWrite(int value, Filling filling) {
    JsonTree tree = filling.tree;
    AvroBuffer out = filling.out;
    int start = tree.start(value);
    int end = tree.end(value);
    JsonTree.Kind given = tree.kind(value);
    if (isPlainString && given == JsonTree.Kind.STRING && !tree.hasEscapes(value)) {
      out.writeLong(end - start - 2L);
      out.writeRaw(tree.bytes(), start + 1, end - start - 2);
      return true;
    }
    if (isTime || kind == Schema.Type.NULL) {
      return !isTime && given == JsonTree.Kind.NULL;
    }
    try {
      return switch (given) {
        case STRING ->
            filling.isFlat ? writeCell(tree, value, out) : writeText(tree.text(value), out);
        case NUMBER ->
            Numbers.writeShort(kind, tree.bytes(), start, end, out)
                || (end - start <= Numbers.MAX_DIGITS
                    && Numbers.write(type, tree.text(value), out));
        case BOOLEAN -> {
          out.writeLittleEndian(tree.bytes()[start] == 't' ? 1 : 0, 1);
          yield kind == Schema.Type.BOOLEAN;
        }
        case NULL, OBJECT, ARRAY -> false;
      };
    } catch (ArithmeticException | IllegalArgumentException | DateTimeException e) {
      return false;
    }
  }

  /** Takes text that has no type of its own: a CSV cell, or a pair's value. */
  private boolean writeCell(JsonTree tree, int value, AvroBuffer out) {
    if (takesCellAsNumber
        && Numbers.writeShort(
            kind, tree.bytes(), tree.start(value) + 1, tree.end(value) - 1, out)) {
      return true;
    }
    String text = tree.text(value);
    if (takesCellAsNumber) {
      return text.length() <= Numbers.MAX_DIGITS
          && NUMBER_TEXT.matcher(text).matches()
          && Numbers.write(type, text, out);
    }
    if (kind == Schema.Type.BOOLEAN) {
      String word = text.toLowerCase(Locale.ROOT);
      out.writeLittleEndian(word.equals("true") ? 1 : 0, 1);
      return word.equals("true") || word.equals("false");
    }
    return writeText(text, out);
  }

  private boolean writeText(String text, AvroBuffer out) {
    if (type.getLogicalType() instanceof LogicalTypes.Decimal decimal) {
      return text.length() <= Numbers.MAX_DIGITS && Numbers.writeDecimal(type, decimal, text, out);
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
