package io.tsnorm.encoding;

/** Tries the configured encodings in order. */
final class Readers {
  private final Scan scan;

  Readers(Scan scan) {
    this.scan = scan;
  }

  boolean readText() {
    for (Encoding encoding : scan.options.encodings) {
      if (read(encoding)) {
        return true;
      }
    }
    return false;
  }

  boolean readBinary() {
    return scan.refuse(ErrorCode.AMBIGUOUS, "bytes do not say what they are; set tsnorm.encoding");
  }

  String mismatch(boolean binary) {
    return "not a timestamp; check tsnorm.encoding";
  }

  private boolean read(Encoding encoding) {
    return switch (encoding) {
      case AUTO -> Numbers.take(scan) ? inferUnit() : Iso8601.read(scan, true);
      case RFC3339 -> Iso8601.readRfc3339(scan);
      case ISO8601 -> Iso8601.read(scan, false);
      case LDAP -> Iso8601.readLdap(scan, false);
      default -> Numbers.take(scan) && Numbers.resolve(scan, encoding, 0);
    };
  }

  private boolean inferUnit() {
    for (Count count :
        new Count[] {
          Count.UNIX_SECONDS, Count.UNIX_MILLIS, Count.UNIX_MICROS, Count.UNIX_NANOS, Count.FILETIME
        }) {
      scan.number.split(count.shift());
      if (scan.options.autoRange.contains(scan.number.seconds + count.epoch())) {
        return Numbers.count(scan, count, Flag.UNIT_INFERRED.bit());
      }
    }
    return scan.refuse(ErrorCode.AMBIGUOUS, "no unit puts it in tsnorm.auto.range");
  }
}
