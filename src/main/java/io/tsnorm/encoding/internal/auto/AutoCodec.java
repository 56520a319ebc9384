package io.tsnorm.encoding.internal.auto;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.Flag;
import io.tsnorm.encoding.internal.format.Codec;
import io.tsnorm.encoding.internal.format.DotnetJsonCodec;
import io.tsnorm.encoding.internal.format.InternetDateCodec;
import io.tsnorm.encoding.internal.format.IsoCodec;
import io.tsnorm.encoding.internal.format.NumberCodec;
import io.tsnorm.encoding.internal.format.StructureCodec;
import io.tsnorm.encoding.internal.format.Tai64nCodec;
import io.tsnorm.encoding.internal.format.UuidCodec;
import io.tsnorm.encoding.internal.scan.Cursor;
import io.tsnorm.encoding.internal.scan.Fields;
import io.tsnorm.encoding.internal.scan.Resolver;
import io.tsnorm.encoding.internal.scan.Scan;
import org.jspecify.annotations.Nullable;

/**
 * Finds a value's encoding. Its first bytes choose the few exact readers that could match, and what
 * none of them knows goes to the free grammar. Once a reader has recognized a value, its verdict
 * stands. It keeps working state, so it serves one scan only.
 */
public final class AutoCodec implements Codec.ReadOnly {
  private @Nullable FreeText freeText; // made when a value first needs it

  @Override
  public boolean read(Scan scan) {
    return readExact(scan) || (undecided(scan) && readFreeText(scan));
  }

  @Override
  public boolean readBinary(Scan scan) {
    return scan.refuse(
        ErrorCode.AMBIGUOUS,
        "bytes do not say what they are; set tsnorm.encoding, for example to filetime or unix-millis");
  }

  private boolean readFreeText(Scan scan) {
    if (freeText == null) {
      freeText = new FreeText(scan, false);
    }
    return freeText.read();
  }

  private static boolean readExact(Scan scan) {
    Cursor in = scan.in;
    byte[] bytes = in.bytes;
    if (in.end >= 36
        && in.end <= 45
        && bytes[in.end - (bytes[0] == '{' ? 14 : 13)] == '-'
        && UuidCodec.UUID.read(scan)) {
      return true;
    }
    if (!undecided(scan)) {
      return false;
    }
    if (Cursor.isDigit(bytes[0])) {
      return readFromDigit(scan, in);
    }
    return switch (bytes[0]) {
      case '{' -> StructureCodec.readShape(scan, Encoding.AUTO);
      case '[' ->
          bytes[3] == '/'
              ? InternetDateCodec.readClf(scan)
              : StructureCodec.readShape(scan, Encoding.AUTO);
      case '/', '\\' -> DotnetJsonCodec.DOTNET_JSON.read(scan);
      case '@' -> in.end == 25 ? Tai64nCodec.TAI64N.read(scan) : readGitTime(scan, in);
      case '+', '-', '.', '"' ->
          scan.number.read(in) ? BareNumber.read(scan) : IsoCodec.readIso8601(scan, true);
      default -> readFromLetter(scan, in);
    };
  }

  private static boolean readFromDigit(Scan scan, Cursor in) {
    byte[] bytes = in.bytes;
    if (bytes[4] == '-' && bytes[3] > '/' && bytes[3] <= '9') {
      return IsoCodec.readIso8601(scan, true);
    } else if (bytes[2] == '/') {
      return InternetDateCodec.readClf(scan);
    } else if (bytes[1] == ' ' || bytes[2] == ' ') {
      return InternetDateCodec.readRfc2822(scan, true);
    }
    in.position = 0;
    if (in.end == 24 && in.take("40000000")) {
      return Tai64nCodec.TAI64N.read(scan);
    } else if (NumberCodec.takeNumber(scan)) {
      return BareNumber.read(scan);
    }
    return IsoCodec.readIso8601(scan, true)
        || (undecided(scan) && IsoCodec.readLdap(scan, true))
        || (undecided(scan) && readGitTime(scan, in));
  }

  private static boolean readFromLetter(Scan scan, Cursor in) {
    if (in.bytes[3] == ' ') {
      return InternetDateCodec.readSyslog(scan);
    }
    return (in.end > 20 && in.bytes[in.end - 1] == 'T' && InternetDateCodec.readHttpWithGmt(scan))
        || (undecided(scan) && InternetDateCodec.readRfc2822(scan, true));
  }

  // Git writes "1588135695 +0200", and it and GNU date take "@1588135695".
  private static boolean readGitTime(Scan scan, Cursor in) {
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

  private static boolean undecided(Scan scan) {
    return scan.refusal == null;
  }
}
