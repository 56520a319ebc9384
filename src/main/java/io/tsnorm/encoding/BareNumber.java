package io.tsnorm.encoding;

import io.tsnorm.time.Civil;
import java.util.ArrayList;
import java.util.List;

/** Decides what a bare number is under {@code auto}: the one reading that lands in its range. */
final class BareNumber {
  private static final Count[] UNITS = {
    Count.UNIX_SECONDS,
    Count.UNIX_MILLIS,
    Count.UNIX_MICROS,
    Count.UNIX_NANOS,
    Count.FILETIME,
    Count.WEBKIT,
    Count.DOTNET_TICKS
  };
  private static final String LAYOUT = "yyyyMMddHHmmssSSS";
  private static final int MAX_HINTS = 5;

  // Where an encoding that auto does not try must land to be worth naming.
  private static final Range PLAUSIBLE = Range.years(1971, 2100);
  private static final List<Encoding> HINTS =
      List.of(
          Encoding.UNIX_SECONDS,
          Encoding.UNIX_MILLIS,
          Encoding.UNIX_MICROS,
          Encoding.UNIX_NANOS,
          Encoding.FILETIME,
          Encoding.WEBKIT,
          Encoding.DOTNET_TICKS,
          Encoding.OLE,
          Encoding.EXCEL_1900,
          Encoding.EXCEL_1904,
          Encoding.UNIX_DAYS,
          Encoding.NTP,
          Encoding.COCOA,
          Encoding.HFS,
          Encoding.GPS);

  private BareNumber() {}

  /** Resolves {@code scan.number}. */
  static boolean read(Scan scan) {
    Decimal number = scan.number;
    Range range = scan.options.autoRange;
    Count unit = null;
    int readings = 0;
    for (Count candidate : UNITS) {
      if (range.contains(number.floor(candidate.shift()) + candidate.epoch())) {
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
      return Numbers.count(scan, unit, Flag.UNIT_INFERRED.bit());
    }
    scan.fields.flags = Flag.UNIT_INFERRED.bit();
    return Resolver.fields(scan, scan.in.end == 8 ? Encoding.ISO8601 : Encoding.AUTO);
  }

  /** Fills the fields if the digits spell a date, and returns its local second, else a far one. */
  private static long takeDate(Scan scan) {
    Decimal number = scan.number;
    int length = number.bareDigits();
    if (length != 14 && ((length != 8 && length != 12 && length != 17) || !number.isWhole())) {
      return Long.MAX_VALUE;
    }
    Fields f = scan.fields.clear();
    f.year = number.digits(0, 4);
    f.month = number.digits(4, 2);
    f.day = number.digits(6, 2);
    int hour = number.digits(8, 2);
    f.hour = length == 8 ? Fields.ABSENT : hour;
    f.minute = number.digits(10, 2);
    f.second = number.digits(12, 2);
    f.nano = number.digits(14, 9);
    return Civil.isDate(f.year, f.month, f.day) && hour < 24 && f.minute < 60 && f.second <= 60
        ? Range.startOf(f.year, f.month, f.day) + hour * 3600L + f.minute * 60L + f.second
        : Long.MAX_VALUE;
  }

  private static String explain(Scan scan, boolean several, long asDate) {
    Range range = scan.options.autoRange;
    List<String> choices = new ArrayList<>();
    if (several ? range.contains(asDate) : asDate != Long.MAX_VALUE) {
      String layout = LAYOUT.substring(0, scan.number.bareDigits());
      choices.add("the pattern " + layout + " (" + Range.day(asDate) + ")");
    }
    for (Encoding encoding : several ? HINTS.subList(0, UNITS.length) : HINTS) {
      long second = Numbers.roughSecond(scan.number, encoding);
      if (choices.size() < MAX_HINTS
          && (range.contains(second) || (!several && PLAUSIBLE.contains(second)))) {
        choices.add(encoding.id() + " (" + Range.day(second) + ")");
      }
    }
    return (several ? "more than one unit puts" : "no usual unit puts")
        + " this number in tsnorm.auto.range ("
        + range
        + ")"
        + (choices.isEmpty() ? "" : "; it may be " + String.join(" or ", choices))
        + "; set tsnorm.encoding to say what it is";
  }
}
