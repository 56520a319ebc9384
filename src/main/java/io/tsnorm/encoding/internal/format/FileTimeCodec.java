package io.tsnorm.encoding.internal.format;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.internal.scan.Scan;
import io.tsnorm.encoding.internal.scan.TimeRange;

/** Windows FILETIME: a count, its two halves as a JSON object, or 8 little-endian bytes. */
public final class FileTimeCodec extends EpochCountCodec {
  public static final FileTimeCodec FILETIME = new FileTimeCodec();

  // 2^64 - 1 ticks are 1,844,674,407,370.9551615 seconds.
  private FileTimeCodec() {
    super(
        Encoding.FILETIME,
        7,
        YEAR_1601,
        new TimeRange(YEAR_1601, YEAR_1601 + 1_844_674_407_370L + 1),
        955_161_599,
        false);
  }

  @Override
  public boolean read(Scan scan) {
    return scan.in.bytes[0] == '{' ? StructureCodec.readShape(scan, encoding) : super.read(scan);
  }

  @Override
  boolean takeBinary(Scan scan) {
    scan.number.set(Long.reverseBytes(scan.in.bigEndian(0, 8)), false);
    return scan.in.end == 8;
  }

  boolean readHalves(Scan scan, JsonMembers members) {
    long low = members.whole("dwlowdatetime");
    long high = members.whole("dwhighdatetime");
    if (Math.min(low, high) < Integer.MIN_VALUE || Math.max(low, high) > 0xffff_ffffL) {
      members.fault(ErrorCode.OUT_OF_RANGE, "each half of a FILETIME has 32 bits");
    }
    scan.number.set(high << 32 | (low & 0xffff_ffffL), false);
    return members.allUnderstood() && resolve(scan, 0);
  }
}
