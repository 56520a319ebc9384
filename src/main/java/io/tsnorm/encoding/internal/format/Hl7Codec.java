package io.tsnorm.encoding.internal.format;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.internal.scan.Cursor;
import io.tsnorm.encoding.internal.scan.Fields;
import io.tsnorm.encoding.internal.scan.Resolver;
import io.tsnorm.encoding.internal.scan.Scan;
import io.tsnorm.time.OffsetInstant;

/** HL7 version 2's DTM, if it has at least a day: YYYYMMDD[HH[MM[SS[.SSSS]]]][+/-ZZZZ]. */
public enum Hl7Codec implements Codec {
  HL7;

  @Override
  public boolean read(Scan scan) {
    Cursor in = scan.in;
    Fields f = scan.restart();
    int length = in.digitsAhead();
    if (length < 8 || length > 14 || length % 2 != 0) {
      return false;
    }
    f.year = in.digits(4, 4);
    f.month = in.twoDigits();
    f.day = in.twoDigits();
    f.hour = length >= 10 ? in.twoDigits() : Fields.ABSENT;
    f.minute = length >= 12 ? in.twoDigits() : 0;
    f.second = length == 14 ? in.twoDigits() : 0;
    if (length == 14 && in.take('.') && !f.takeFraction(in, 1)) {
      return false;
    }
    return (in.atEnd() || (f.takeFourDigitOffset(in) && in.atEnd()))
        && Resolver.fields(scan, Encoding.HL7);
  }

  @Override
  public String write(OffsetInstant time, long wall) {
    int nano = time.nano() - time.nano() % Cursor.powerOfTen(9 - fractionDigits());
    return writeFixed(time, wall, Writing.digitsFor(nano, 1));
  }

  @Override
  public String writeFixed(OffsetInstant instant, long wall, int digits) {
    OffsetInstant time = Writing.wholeMinutes(instant);
    return Writing.compact(time, Encoding.HL7)
        + Writing.fraction(time.nano(), digits)
        + Writing.offset(time);
  }

  // HL7 allows four. Senders write more, so only the writer keeps to that.
  @Override
  public int fractionDigits() {
    return 4;
  }
}
