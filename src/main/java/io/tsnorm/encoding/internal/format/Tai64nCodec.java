package io.tsnorm.encoding.internal.format;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.internal.scan.Cursor;
import io.tsnorm.encoding.internal.scan.Resolver;
import io.tsnorm.encoding.internal.scan.Scan;
import io.tsnorm.time.OffsetInstant;

/** A TAI64N label as daemontools writes it, or its 12 bytes. */
public enum Tai64nCodec implements Codec {
  TAI64N;

  /** TAI was 10 seconds ahead of UTC in 1972, and daemontools keeps that distance for ever. */
  private static final long TAI64_AT_1970 = (1L << 62) + 10;

  @Override
  public boolean read(Scan scan) {
    Cursor in = scan.in;
    in.position = 0;
    in.take('@');
    long high = in.hex(8);
    long low = in.hex(8);
    long nano = in.hex(8);
    return (high | low | nano) >= 0 && in.atEnd() && resolve(scan, high << 32 | low, nano);
  }

  @Override
  public boolean readBinary(Scan scan) {
    Cursor in = scan.in;
    return in.end == 12 && resolve(scan, in.bigEndian(0, 8), in.bigEndian(8, 4));
  }

  private static boolean resolve(Scan scan, long label, long nano) {
    if (nano > 999_999_999) {
      return scan.refuse(ErrorCode.INVALID_DATE, "its nanoseconds make a second or more");
    }
    long second = label < 0 ? Long.MAX_VALUE : label - TAI64_AT_1970;
    return Resolver.instant(scan, second, (int) nano, 0, Encoding.TAI64N);
  }

  @Override
  public String write(OffsetInstant time, long wall) {
    return Writing.format("@%016x%08x", TAI64_AT_1970 + time.epochSecond(), time.nano());
  }
}
