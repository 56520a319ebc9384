package io.tsnorm.encoding;

/**
 * Finds a value's encoding. Its first bytes choose the few exact readers that could match, and what
 * none of them knows goes to the free grammar. Once a reader has recognized a value, its verdict
 * stands.
 */
final class Auto {
  private final Scan scan;
  private final FreeText freeText;

  Auto(Scan scan) {
    this.scan = scan;
    freeText = new FreeText(scan);
  }

  boolean read() {
    return readExact() || (undecided() && freeText.read());
  }

  private boolean readExact() {
    Cursor in = scan.in;
    byte[] bytes = in.bytes;
    if (in.end >= 36
        && in.end <= 45
        && bytes[in.end - (bytes[0] == '{' ? 14 : 13)] == '-'
        && Labels.readUuid(scan)) {
      return true;
    }
    if (!undecided()) {
      return false;
    }
    if (Cursor.isDigit(bytes[0])) {
      return readFromDigit(in);
    }
    return switch (bytes[0]) {
      case '{' -> Structures.read(scan, Encoding.AUTO);
      case '[' ->
          bytes[3] == '/' ? InternetDates.readClf(scan) : Structures.read(scan, Encoding.AUTO);
      case '/', '\\' -> Labels.readDotnetJson(scan);
      case '@' -> in.end == 25 ? Labels.readTai64n(scan) : readGitTime(in);
      case '+', '-', '.', '"' ->
          scan.number.read(in) ? BareNumber.read(scan) : Iso8601.read(scan, true);
      default -> readFromLetter(in);
    };
  }

  private boolean readFromDigit(Cursor in) {
    byte[] bytes = in.bytes;
    if (bytes[4] == '-' && bytes[3] > '/' && bytes[3] <= '9') {
      return Iso8601.read(scan, true);
    } else if (bytes[2] == '/') {
      return InternetDates.readClf(scan);
    } else if (bytes[1] == ' ' || bytes[2] == ' ') {
      return InternetDates.readRfc2822(scan, true);
    }
    in.position = 0;
    if (in.end == 24 && in.take("40000000")) {
      return Labels.readTai64n(scan);
    } else if (Numbers.take(scan)) {
      return BareNumber.read(scan);
    }
    return Iso8601.read(scan, true)
        || (undecided() && Iso8601.readLdap(scan, true))
        || (undecided() && readGitTime(in));
  }

  private boolean readFromLetter(Cursor in) {
    if (in.bytes[3] == ' ') {
      return InternetDates.readSyslog(scan);
    }
    return (in.end > 20 && in.bytes[in.end - 1] == 'T' && InternetDates.readHttpWithGmt(scan))
        || (undecided() && InternetDates.readRfc2822(scan, true));
  }

  // Git writes "1588135695 +0200", and it and GNU date take "@1588135695".
  private boolean readGitTime(Cursor in) {
    Fields f = scan.restart();
    boolean marked = in.take('@');
    if (!scan.number.take(in) || (in.take(' ') && !f.takeFourDigitOffset(in)) || !in.atEnd()) {
      return false;
    }
    scan.number.split(0);
    f.flags |= marked ? 0 : Flag.UNIT_INFERRED.bit();
    return scan.options.autoRange.contains(scan.number.seconds)
        && Resolver.instantWithOffset(scan, scan.number.seconds, scan.number.nanos, Encoding.AUTO);
  }

  private boolean undecided() {
    return scan.refusal == null;
  }
}
