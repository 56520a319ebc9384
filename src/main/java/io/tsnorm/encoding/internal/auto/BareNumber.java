package io.tsnorm.encoding.internal.auto;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.Flag;
import io.tsnorm.encoding.internal.format.EpochCountCodec;
import io.tsnorm.encoding.internal.format.FileTimeCodec;
import io.tsnorm.encoding.internal.format.GpsCodec;
import io.tsnorm.encoding.internal.format.NumberCodec;
import io.tsnorm.encoding.internal.format.SerialDayCodec;
import io.tsnorm.encoding.internal.format.UnixDaysCodec;
import io.tsnorm.encoding.internal.scan.Cursor;
import io.tsnorm.encoding.internal.scan.Decimal;
import io.tsnorm.encoding.internal.scan.Fields;
import io.tsnorm.encoding.internal.scan.Resolver;
import io.tsnorm.encoding.internal.scan.Scan;
import io.tsnorm.encoding.internal.scan.TimeRange;
import io.tsnorm.time.Civil;
import java.util.ArrayList;
import java.util.List;

/** Decides what a bare number is under {@code auto}: the one reading that lands in its range. */
final class BareNumber {
  private static final EpochCountCodec[] UNITS = {
    EpochCountCodec.UNIX_SECONDS,
    EpochCountCodec.UNIX_MILLIS,
    EpochCountCodec.UNIX_MICROS,
    EpochCountCodec.UNIX_NANOS,
    FileTimeCodec.FILETIME,
    EpochCountCodec.WEBKIT,
    EpochCountCodec.DOTNET_TICKS
  };
  private static final String LAYOUT = "yyyyMMddHHmmssSSS";
  private static final int MAX_HINTS = 5;

  // Where an encoding that auto does not try must land to be worth naming.
  private static final TimeRange PLAUSIBLE = TimeRange.years(1971, 2100);

  private BareNumber() {}

  /** Resolves {@code scan.number}. */
  static boolean read(Scan scan) {
    Decimal number = scan.number;
    TimeRange range = scan.options.autoRange;
    EpochCountCodec unit = null;
    int readings = 0;
    for (EpochCountCodec candidate : UNITS) {
      if (range.contains(candidate.roughSecond(number))) {
        unit = candidate;
        readings++;
      }
    }
    long asDate = takeDate(scan);
    if (range.contains(asDate)) {
      readings++;
    }
    if (readings != 1) {
      boolean several = readings > 1;
      return scan.refuse(ErrorCode.AMBIGUOUS, () -> explain(scan, several, asDate));
    }
    if (unit != null) {
      return unit.resolve(scan, Flag.UNIT_INFERRED.bit());
    }
    scan.fields.flags = Flag.UNIT_INFERRED.bit();
    return Resolver.fields(scan, scan.in.end == 8 ? Encoding.ISO8601 : Encoding.AUTO);
  }

  /** Fills the fields if the digits spell a date, and returns its local second, else a far one. */
  private static long takeDate(Scan scan) {
    Decimal number = scan.number;
    int length = number.bareDigits();
    boolean dotted = length == 8 && isTimeAfterPoint(scan.in);
    if (length != 14
        && !dotted
        && ((length != 8 && length != 12 && length != 17) || !number.isWhole())) {
      return Long.MAX_VALUE;
    }
    Fields f = scan.fields.clear();
    f.year = number.digits(0, 4);
    f.month = number.digits(4, 2);
    f.day = number.digits(6, 2);
    int hour = number.digits(8, 2);
    f.hour = length == 8 && !dotted ? Fields.ABSENT : hour;
    f.minute = number.digits(10, 2);
    f.second = number.digits(12, 2);
    f.nano = number.digits(14, 9);
    return Civil.isDate(f.year, f.month, f.day) && hour < 24 && f.minute < 60 && f.second <= 60
        ? TimeRange.startOf(f.year, f.month, f.day) + hour * 3600L + f.minute * 60L + f.second
        : Long.MAX_VALUE;
  }

  // yyyyMMdd.HHmmss
  private static boolean isTimeAfterPoint(Cursor in) {
    in.position = 8;
    return in.end == 15 && in.take('.') && in.digitsAhead() == 6;
  }

  private static String explain(Scan scan, boolean several, long asDate) {
    TimeRange range = scan.options.autoRange;
    List<String> choices = new ArrayList<>();
    if (several ? range.contains(asDate) : asDate != Long.MAX_VALUE) {
      String layout = LAYOUT.substring(0, scan.number.bareDigits());
      choices.add("the pattern " + layout + " (" + TimeRange.day(asDate) + ")");
    }
    List<NumberCodec> hints = new ArrayList<>(List.of(UNITS));
    if (!several) {
      hints.addAll(rarerUnits());
    }
    for (NumberCodec hint : hints) {
      long second = hint.roughSecond(scan.number);
      if (choices.size() < MAX_HINTS
          && (range.contains(second) || (!several && PLAUSIBLE.contains(second)))) {
        choices.add(hint.encoding.id() + " (" + TimeRange.day(second) + ")");
      }
    }
    return (several ? "more than one unit puts" : "no usual unit puts")
        + " this number in tsnorm.auto.range ("
        + range
        + ")"
        + (choices.isEmpty() ? "" : "; it may be " + String.join(" or ", choices))
        + "; set tsnorm.encoding to say what it is";
  }

  // Not a constant, so that only a refusal loads their classes.
  private static List<NumberCodec> rarerUnits() {
    return List.of(
        SerialDayCodec.OLE,
        SerialDayCodec.EXCEL_1900,
        SerialDayCodec.EXCEL_1904,
        UnixDaysCodec.UNIX_DAYS,
        EpochCountCodec.NTP,
        EpochCountCodec.COCOA,
        EpochCountCodec.HFS,
        GpsCodec.GPS);
  }
}
