package io.tsnorm.encoding.internal.format;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.internal.scan.Cursor;
import io.tsnorm.encoding.internal.scan.Fields;
import io.tsnorm.encoding.internal.scan.Resolver;
import io.tsnorm.encoding.internal.scan.Scan;
import io.tsnorm.time.OffsetInstant;

/** The dates of .NET's older JSON serializers. */
public enum DotnetJsonCodec implements Codec {
  DOTNET_JSON;

  /** Reads /Date(ms+hhmm)/, also with JSON's escaped slashes. The count is UTC either way. */
  @Override
  public boolean read(Scan scan) {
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

  @Override
  public String write(OffsetInstant time, long wall) {
    return "/Date(" + Writing.millis(time) + Writing.offset(Writing.wholeMinutes(time)) + ")/";
  }
}
