package io.tsnorm.encoding;

import io.tsnorm.time.CivilTime;
import io.tsnorm.time.OffsetInstant;
import io.tsnorm.time.Offsets;
import io.tsnorm.time.Packed;
import io.tsnorm.time.Zones;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Objects;

/**
 * Writes timestamps in one encoding, as text that {@link TimestampReader} reads back. Immutable and
 * safe to share between threads.
 *
 * <p>What an encoding is too coarse to hold is cut toward the past, except that {@code ole}, the
 * Excel encodings and {@code packed} round to the nearest step. Where an encoding cannot hold the
 * seconds of an offset, the instant is written in UTC.
 */
public final class TimestampWriter {
  private static final int DAY = 86_400;
  private static final Range FOUR_DIGIT_YEARS = Range.years(0, 10_000);
  private static final long MARCH_1900 = Range.startOf(1900, 3, 1);

  // As many as a double holds beside five digits of days.
  private static final int SERIAL_DECIMALS = 11;

  private final Encoding encoding;
  private final ZoneId zone;

  private TimestampWriter(Encoding encoding, ZoneId zone) {
    if (encoding == Encoding.AUTO || encoding == Encoding.PATTERN || encoding == Encoding.UUID) {
      throw new IllegalArgumentException(encoding.id() + " can be read but not written");
    }
    this.encoding = encoding;
    this.zone = zone;
  }

  /** As {@link #of(Encoding, ZoneId)}, with wall times in UTC. */
  public static TimestampWriter of(Encoding encoding) {
    return of(encoding, ZoneOffset.UTC);
  }

  /**
   * Returns a writer. The zone is that of wall encodings; the others keep each time's own offset.
   *
   * @throws IllegalArgumentException for {@code auto}, {@code pattern} and {@code uuid}
   */
  public static TimestampWriter of(Encoding encoding, ZoneId zone) {
    return new TimestampWriter(encoding, zone);
  }

  /**
   * Returns the time as text; numbers, objects and arrays as JSON.
   *
   * @throws TimestampException if the time is outside the encoding's range
   */
  public String write(OffsetInstant time) {
    long utc = within(Range.ALL, time.epochSecond(), time);
    long wall = utc + Zones.offsetAt(zone, time.toInstant());
    int nano = time.nano();
    return switch (encoding) {
      case ISO8601 -> time.localText();
      case RFC3339, RFC2822, CLF, LDAP -> withOffset(wholeMinutes(time));
      case HTTP -> mailDate(CivilTime.of(within(FOUR_DIGIT_YEARS, utc, time))) + " GMT";
      case SYSLOG -> syslog(CivilTime.of(wall));
      case OLE -> serial(time, wall, Numbers.OLE);
      case EXCEL_1900 -> serial(time, wall, Numbers.EXCEL_1900);
      case EXCEL_1904 -> serial(time, wall, Numbers.EXCEL_1904);
      case UNIX_DAYS -> Long.toString(Math.floorDiv(wall, DAY));
      case DOS -> dos(CivilTime.of(within(Numbers.DOS, wall, time)));
      case SYSTEMTIME -> systemTime(CivilTime.of(within(Structures.SYSTEMTIME, wall, time)), nano);
      case TM -> tm(CivilTime.of(wall), zone.getRules().isDaylightSavings(time.toInstant()));
      case PARTS -> parts(CivilTime.of(wall), nano);
      case PACKED -> packed(time);
      case DOTNET_JSON -> "/Date(" + millis(time) + offset(wholeMinutes(time)) + ")/";
      case TAI64N -> format("@%016x%08x", Labels.TAI64_AT_1970 + utc, nano);
      case SECONDS_NANOS -> format("{\"seconds\":%d,\"nanos\":%d}", utc, nano);
      case MONGO -> format("{\"$date\":{\"$numberLong\":\"%d\"}}", millis(time));
      default -> count(time, wall);
    };
  }

  private String count(OffsetInstant time, long wall) {
    Count count = Objects.requireNonNull(Count.of(encoding));
    long utc = time.epochSecond();
    long second = count.wall() ? wall : encoding == Encoding.GPS ? GpsTime.fromUtc(utc) : utc;
    if (!count.holds(second, time.nano())) {
      throw outside(count.range(), time);
    }
    BigDecimal exact =
        BigDecimal.valueOf(second - count.epoch()).add(BigDecimal.valueOf(time.nano(), 9));
    // Cocoa's own type is a floating-point number; the other counts are integers.
    return plain(
        encoding == Encoding.COCOA
            ? exact
            : exact.movePointRight(count.shift()).setScale(0, RoundingMode.FLOOR));
  }

  private String serial(OffsetInstant time, long wall, Range range) {
    long millis = wall * 1000 + (time.nano() + 500_000) / 1_000_000;
    long second = within(range, Math.floorDiv(millis, 1000), time);
    long epoch = encoding == Encoding.EXCEL_1904 ? range.start() : Numbers.OLE_EPOCH;
    long days =
        Math.floorDiv(second - epoch, DAY)
            - (encoding == Encoding.EXCEL_1900 && second < MARCH_1900 ? 1 : 0);
    BigDecimal fraction =
        BigDecimal.valueOf(Math.floorMod(millis, DAY * 1000))
            .divide(BigDecimal.valueOf(DAY * 1000), SERIAL_DECIMALS, RoundingMode.HALF_UP);
    return (days < 0 ? "-" : "") + plain(fraction.add(BigDecimal.valueOf(Math.abs(days))));
  }

  private String withOffset(OffsetInstant time) {
    CivilTime t =
        CivilTime.of(within(FOUR_DIGIT_YEARS, time.epochSecond() + time.offsetSeconds(), time));
    return switch (encoding) {
      case RFC2822 -> mailDate(t) + " " + offset(time);
      case CLF -> format("%02d/%s/%04d:%s %s", t.day(), month(t), t.year(), clock(t), offset(time));
      case LDAP ->
          t.toString().replaceAll("[-T:]", "")
              + plain(BigDecimal.valueOf(time.nano(), 9)).substring(1)
              + (time.offsetSeconds() == 0 ? "Z" : offset(time));
      default -> time.localText();
    };
  }

  private String packed(OffsetInstant time) {
    try {
      return Long.toUnsignedString(Packed.pack(time));
    } catch (IllegalArgumentException e) {
      throw new TimestampException(
          ErrorCode.OUT_OF_RANGE, time.localText() + ": " + e.getMessage());
    }
  }

  private static String mailDate(CivilTime t) {
    return format(
        "%.3s, %02d %s %04d %s",
        Words.weekdayName(t.dayOfWeek()), t.day(), month(t), t.year(), clock(t));
  }

  private static String syslog(CivilTime t) {
    return format("%s %2d %s", month(t), t.day(), clock(t));
  }

  private static String dos(CivilTime t) {
    long date = (t.year() - 1980L) << 9 | t.month() << 5 | t.day();
    return Long.toString(date << 16 | t.hour() << 11 | t.minute() << 5 | t.second() / 2);
  }

  private static String systemTime(CivilTime t, int nano) {
    return format(
        "{\"wYear\":%d,\"wMonth\":%d,\"wDayOfWeek\":%d,\"wDay\":%d,\"wHour\":%d,\"wMinute\":%d,\"wSecond\":%d,\"wMilliseconds\":%d}",
        t.year(),
        t.month(),
        t.dayOfWeek() % 7,
        t.day(),
        t.hour(),
        t.minute(),
        t.second(),
        nano / 1_000_000);
  }

  private static String tm(CivilTime t, boolean dst) {
    return format(
        "{\"tm_year\":%d,\"tm_mon\":%d,\"tm_mday\":%d,\"tm_hour\":%d,\"tm_min\":%d,\"tm_sec\":%d,\"tm_wday\":%d,\"tm_yday\":%d,\"tm_isdst\":%d}",
        t.year() - 1900,
        t.month() - 1,
        t.day(),
        t.hour(),
        t.minute(),
        t.second(),
        t.dayOfWeek() % 7,
        t.dayOfYear() - 1,
        dst ? 1 : 0);
  }

  private static String parts(CivilTime t, int nano) {
    return format(
        "[%d,%d,%d,%d,%d,%d%s]",
        t.year(),
        t.month(),
        t.day(),
        t.hour(),
        t.minute(),
        t.second(),
        nano == 0 ? "" : "," + nano);
  }

  private static String month(CivilTime t) {
    return Words.monthName(t.month()).substring(0, 3);
  }

  private static String clock(CivilTime t) {
    return format("%02d:%02d:%02d", t.hour(), t.minute(), t.second());
  }

  private static String offset(OffsetInstant time) {
    return Offsets.isoText(time.offsetSeconds()).replace(":", "");
  }

  private static OffsetInstant wholeMinutes(OffsetInstant time) {
    return time.offsetSeconds() % 60 == 0
        ? time
        : new OffsetInstant(time.epochSecond(), time.nano(), 0);
  }

  private static long millis(OffsetInstant time) {
    return time.epochSecond() * 1000 + time.nano() / 1_000_000;
  }

  private static String plain(BigDecimal number) {
    return number.stripTrailingZeros().toPlainString();
  }

  @SuppressWarnings("AnnotateFormatMethod") // that annotation is not in the JDK
  private static String format(String layout, Object... values) {
    return String.format(Locale.ROOT, layout, values);
  }

  private long within(Range range, long second, OffsetInstant time) {
    if (!range.contains(second)) {
      throw outside(range, time);
    }
    return second;
  }

  private TimestampException outside(Range range, OffsetInstant time) {
    return new TimestampException(
        ErrorCode.OUT_OF_RANGE,
        time.localText() + " is outside the range of " + encoding.id() + ", " + range);
  }
}
