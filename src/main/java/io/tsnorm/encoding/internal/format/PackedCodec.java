package io.tsnorm.encoding.internal.format;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.internal.scan.Decimal;
import io.tsnorm.encoding.internal.scan.Scan;
import io.tsnorm.time.OffsetInstant;
import io.tsnorm.time.Packed;
import java.time.DateTimeException;

/** A FILETIME with an offset in its low bits; see {@link Packed}. */
public final class PackedCodec extends NumberCodec {
  public static final PackedCodec PACKED = new PackedCodec();

  private static final FileTimeCodec TICKS = FileTimeCodec.FILETIME;

  private PackedCodec() {
    super(Encoding.PACKED);
  }

  // tsnorm prints it as 16 hexadecimal digits with no 0x.
  @Override
  boolean takeText(Scan scan) {
    boolean bareHex = scan.in.end == 16;
    return (bareHex && scan.in.bytes[0] == '0' && takeHex(scan, 0))
        || takeNumber(scan)
        || (bareHex && takeHex(scan, 0));
  }

  @Override
  boolean takeBinary(Scan scan) {
    scan.number.set(scan.in.bigEndian(0, 8), false);
    return scan.in.end == 8;
  }

  @Override
  public long roughSecond(Decimal number) {
    return TICKS.roughSecond(number);
  }

  @Override
  public boolean resolve(Scan scan, int flags) {
    Decimal number = scan.number;
    if (!number.isWhole()) {
      return false;
    }
    number.split(7);
    if (!TICKS.holds(number.seconds + TICKS.epoch, number.nanos)) {
      return scan.refuseAsOutside(TICKS.range, encoding);
    }
    long bits = number.seconds * 10_000_000 + number.nanos / 100;
    if ((bits & 127) > 124) {
      return scan.refuse(
          ErrorCode.INVALID_DATE, "its low seven bits are no offset: codes end at 124");
    }
    OffsetInstant time = Packed.unpack(bits);
    return scan.accept(time.epochSecond(), time.nano(), time.offsetSeconds(), flags, encoding);
  }

  @Override
  public String write(OffsetInstant time, long wall) {
    try {
      return Long.toUnsignedString(Packed.pack(time));
    } catch (IllegalArgumentException e) {
      throw new DateTimeException(time.localText() + ": " + e.getMessage(), e);
    }
  }
}
