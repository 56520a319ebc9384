package io.tsnorm.encoding;

/** Reads counts that come wrapped in a notation of their own: TAI64N, UUIDs and .NET's JSON. */
final class Labels {
  /** TAI was 10 seconds ahead of UTC in 1972, and daemontools keeps that distance for ever. */
  static final long TAI64_AT_1970 = (1L << 62) + 10;

  private static final long UUID_EPOCH = Range.startOf(1582, 10, 15);

  private Labels() {}

  static boolean readTai64n(Scan scan) {
    Cursor in = scan.in;
    in.position = 0;
    in.take('@');
    long high = in.hex(8);
    long low = in.hex(8);
    long nano = in.hex(8);
    return (high | low | nano) >= 0 && in.atEnd() && tai64n(scan, high << 32 | low, nano);
  }

  static boolean tai64n(Scan scan, long label, long nano) {
    if (nano > 999_999_999) {
      return scan.refuse(ErrorCode.INVALID_DATE, "its nanoseconds make a second or more");
    }
    long second = label < 0 ? Long.MAX_VALUE : label - TAI64_AT_1970;
    return Resolver.instant(scan, second, (int) nano, 0, Encoding.TAI64N);
  }

  /** Reads a UUID with its dashes, bare, in braces or as a URN. */
  static boolean readUuid(Scan scan) {
    Cursor in = scan.in;
    in.position = 0;
    boolean braced = !in.take("urn:uuid:") && in.take('{');
    long first = in.hex(8);
    long second = in.take('-') ? in.hex(4) : -1;
    long third = in.take('-') ? in.hex(4) : -1;
    long fourth = in.take('-') ? in.hex(4) : -1;
    long node = in.take('-') ? in.hex(12) : -1;
    return (first | second | third | fourth | node) >= 0
        && (!braced || in.take('}'))
        && in.atEnd()
        && uuid(scan, first << 32 | second << 16 | third, fourth << 48);
  }

  static boolean uuid(Scan scan, long high, long low) {
    long version = low >>> 62 == 2 ? (high >>> 12) & 15 : 0;
    if (version == 7) {
      return unixMillis(scan, high >>> 16, Encoding.UUID);
    }
    if (version != 1 && version != 6) {
      return scan.refuse(ErrorCode.UNRECOGNIZED, "only UUIDs of version 1, 6 and 7 hold a time");
    }
    long ticks =
        version == 1
            ? (high & 0xfff) << 48 | ((high >>> 16) & 0xffff) << 32 | high >>> 32
            : (high >>> 16) << 12 | (high & 0xfff);
    int nano = (int) (ticks % 10_000_000) * 100;
    return Resolver.instant(scan, UUID_EPOCH + ticks / 10_000_000, nano, 0, Encoding.UUID);
  }

  /** Reads /Date(ms+hhmm)/, also with JSON's escaped slashes. The count is UTC either way. */
  static boolean readDotnetJson(Scan scan) {
    Cursor in = scan.in;
    Fields f = scan.restart();
    boolean escaped = in.take('\\');
    if (!in.take("/date(")
        || !scan.number.take(in)
        || (in.peek() != ')' && !f.takeFourDigitOffset(in))
        || !in.take(escaped ? ")\\/" : ")/")
        || !in.atEnd()) {
      return false;
    }
    scan.number.split(3);
    return Resolver.instantWithOffset(
        scan, scan.number.seconds, scan.number.nanos, Encoding.DOTNET_JSON);
  }

  private static boolean unixMillis(Scan scan, long millis, Encoding encoding) {
    return Resolver.instant(scan, millis / 1000, (int) (millis % 1000) * 1_000_000, 0, encoding);
  }
}
