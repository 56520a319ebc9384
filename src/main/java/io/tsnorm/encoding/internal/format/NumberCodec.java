package io.tsnorm.encoding.internal.format;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.Flag;
import io.tsnorm.encoding.internal.scan.Cursor;
import io.tsnorm.encoding.internal.scan.Decimal;
import io.tsnorm.encoding.internal.scan.Scan;
import io.tsnorm.encoding.internal.scan.TimeRange;
import java.util.List;

/** An encoding whose value is one number, which is in {@code scan.number} once it is taken. */
public abstract class NumberCodec implements Codec {
  static final int DAY = 86_400;

  public final Encoding encoding;

  NumberCodec(Encoding encoding) {
    this.encoding = encoding;
  }

  /** Turns {@code scan.number} into a time that has these flags too. */
  public abstract boolean resolve(Scan scan, int flags);

  /** Returns where the number lands, to the day and ignoring zones. */
  public abstract long roughSecond(Decimal number);

  @Override
  public boolean read(Scan scan) {
    return takeText(scan) && resolveIfItFits(scan);
  }

  @Override
  public final boolean readBinary(Scan scan) {
    return takeBinary(scan) && resolveIfItFits(scan);
  }

  @Override
  public Form form() {
    return Form.Scalar.WHOLE;
  }

  boolean takeText(Scan scan) {
    return takeNumber(scan);
  }

  /** Takes a big-endian integer of 8 or 4 bytes. */
  boolean takeBinary(Scan scan) {
    Cursor in = scan.in;
    long four = in.bigEndian(0, 4);
    scan.number.set(
        in.end == 8 ? in.bigEndian(0, 8) : isUnsignedInFourBytes() ? four : (int) four, true);
    return in.end == 8 || in.end == 4;
  }

  private boolean isUnsignedInFourBytes() {
    return encoding == Encoding.HFS || encoding == Encoding.NTP || encoding == Encoding.DOS;
  }

  // Any number matches any unit, so among several a unit matches only where it lands in auto.range.
  private boolean resolveIfItFits(Scan scan) {
    List<Encoding> units = scan.options.numericEncodings;
    if (units.size() == 1) {
      return resolve(scan, 0);
    }
    TimeRange range = scan.options.autoRange;
    return range.contains(roughSecond(scan.number))
        ? resolve(scan, Flag.UNIT_INFERRED.bit())
        : scan.refuse(
            ErrorCode.OUT_OF_RANGE,
            () ->
                "none of "
                    + String.join(", ", units.stream().map(Encoding::id).toList())
                    + " puts it in tsnorm.auto.range ("
                    + range
                    + "); widen that, or name one in tsnorm.encoding");
  }

  /** Reads the value, decimal or with 0x, into {@code scan.number}. */
  public static boolean takeNumber(Scan scan) {
    Cursor in = scan.in;
    return scan.number.read(in)
        || (in.end > 2 && in.bytes[0] == '0' && (in.bytes[1] | 0x20) == 'x' && takeHex(scan, 2));
  }

  static boolean takeHex(Scan scan, int from) {
    Cursor in = scan.in;
    long value = 0;
    for (in.position = from; !in.atEnd(); ) {
      long digit = in.hex(1);
      if (digit < 0) {
        return false;
      }
      if (value >>> 60 != 0) {
        return scan.refuse(ErrorCode.OUT_OF_RANGE, "it is wider than 64 bits");
      }
      value = value << 4 | digit;
    }
    scan.number.set(value, false);
    return true;
  }

  /** Returns the number rounded down, and cut to a size that a day's seconds cannot overflow. */
  static long roughWhole(Decimal number) {
    return Math.max(-(1L << 40), Math.min(number.floor(0), 1L << 40));
  }
}
