package io.tsnorm.encoding;

/** Reads values that arrive as bytes. */
final class Binary {
  private Binary() {}

  /** Reads the bytes into {@code scan.number}, if that numeric encoding has a binary form. */
  static boolean takeNumber(Scan scan, Encoding encoding) {
    Cursor in = scan.in;
    switch (encoding) {
      case OLE, EXCEL_1900, EXCEL_1904 -> {
        return false; // these are floating-point numbers, in no agreed byte order
      }
      case FILETIME, PACKED -> {
        long bits = bigEndian(in, 0, 8);
        scan.number.set(encoding == Encoding.PACKED ? bits : Long.reverseBytes(bits), false);
        return in.end == 8;
      }
      default -> {
        boolean unsigned =
            encoding == Encoding.HFS || encoding == Encoding.DOS || encoding == Encoding.NTP;
        long four = bigEndian(in, 0, 4);
        scan.number.set(in.end == 8 ? bigEndian(in, 0, 8) : unsigned ? four : (int) four, true);
        return in.end == 8 || in.end == 4;
      }
    }
  }

  static boolean readUuid(Scan scan) {
    Cursor in = scan.in;
    return in.end == 16 && Labels.uuid(scan, bigEndian(in, 0, 8), bigEndian(in, 8, 8));
  }

  static boolean readTai64n(Scan scan) {
    Cursor in = scan.in;
    return in.end == 12 && Labels.tai64n(scan, bigEndian(in, 0, 8), bigEndian(in, 8, 4));
  }

  /** Reads eight little-endian words, of which the third is the weekday. */
  static boolean readSystemTime(Scan scan) {
    Cursor in = scan.in;
    Fields f = scan.restart();
    f.year = word(in, 0);
    f.month = word(in, 1);
    f.day = word(in, 3);
    f.hour = word(in, 4);
    f.minute = word(in, 5);
    f.second = word(in, 6);
    return in.end == 16 && Structures.resolveSystemTime(scan, word(in, 7));
  }

  private static int word(Cursor in, int index) {
    return (in.bytes[index * 2] & 0xff) | (in.bytes[index * 2 + 1] & 0xff) << 8;
  }

  private static long bigEndian(Cursor in, int from, int length) {
    long value = 0;
    for (int i = from; i < from + length; i++) {
      value = value << 8 | (in.bytes[i] & 0xff);
    }
    return value;
  }
}
