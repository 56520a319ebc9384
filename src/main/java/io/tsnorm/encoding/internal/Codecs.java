package io.tsnorm.encoding.internal;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.ReadOptions;
import io.tsnorm.encoding.internal.auto.AutoCodec;
import io.tsnorm.encoding.internal.format.CenturyDateCodec;
import io.tsnorm.encoding.internal.format.Codec;
import io.tsnorm.encoding.internal.format.DosCodec;
import io.tsnorm.encoding.internal.format.DotnetJsonCodec;
import io.tsnorm.encoding.internal.format.EpochCountCodec;
import io.tsnorm.encoding.internal.format.FileTimeCodec;
import io.tsnorm.encoding.internal.format.Form;
import io.tsnorm.encoding.internal.format.GpsCodec;
import io.tsnorm.encoding.internal.format.Hl7Codec;
import io.tsnorm.encoding.internal.format.InternetDateCodec;
import io.tsnorm.encoding.internal.format.IsoCodec;
import io.tsnorm.encoding.internal.format.Layouts;
import io.tsnorm.encoding.internal.format.NumberCodec;
import io.tsnorm.encoding.internal.format.PackedCodec;
import io.tsnorm.encoding.internal.format.SerialDayCodec;
import io.tsnorm.encoding.internal.format.StructureCodec;
import io.tsnorm.encoding.internal.format.Tai64nCodec;
import io.tsnorm.encoding.internal.format.UnixDaysCodec;
import io.tsnorm.encoding.internal.format.UuidCodec;
import io.tsnorm.encoding.internal.format.Writing;
import io.tsnorm.encoding.internal.pattern.DatePattern;
import io.tsnorm.encoding.internal.pattern.PatternCodec;
import io.tsnorm.encoding.internal.pattern.PatternWriter;
import io.tsnorm.encoding.internal.scan.ScanOptions;
import io.tsnorm.encoding.internal.scan.TimeRange;
import io.tsnorm.encoding.internal.scan.ZoneTable;
import io.tsnorm.time.OffsetInstant;
import java.time.DateTimeException;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Says which codec each encoding has, and tells the rest of tsnorm what they take and give. */
public final class Codecs {
  private static @Nullable Function<ReadOptions, ScanOptions> keysOf;

  private Codecs() {}

  /** For {@link ReadOptions}, where a getter would be a part of the supported API. */
  public static void seeKeysThrough(Function<ReadOptions, ScanOptions> getter) {
    keysOf = getter;
  }

  private static ScanOptions keysOf(ReadOptions options) {
    return Objects.requireNonNull(keysOf).apply(options);
  }

  /** Tells whether {@code zone.abbreviations} gives that name a zone. */
  public static boolean namesZone(ReadOptions options, String name) {
    return keysOf(options).abbreviations.containsKey(name);
  }

  /** Returns the offset of the options' zone at that time; 0 if they have none. */
  public static int offsetAt(ReadOptions options, long epochSecond) {
    ZoneTable zone = keysOf(options).zone;
    return zone == null ? 0 : zone.offsetAt(epochSecond);
  }

  /**
   * Returns what writes a time in a pattern, with the names of the options' language and zone.
   *
   * @throws IllegalArgumentException if the pattern cannot be written
   */
  public static Function<OffsetInstant, String> writerOf(String pattern, ReadOptions options) {
    ScanOptions keys = keysOf(options);
    return PatternWriter.of(pattern, keys.locale, keys.zone == null ? null : keys.zone.zone())
        ::write;
  }

  /** Tells whether an object with these keys is laid out like a timestamp that the options read. */
  public static boolean takesStructure(ReadOptions options, Collection<String> keys) {
    Encoding layout = Layouts.of(keys);
    List<Encoding> encodings = keysOf(options).encodings;
    return layout != null && (encodings.contains(layout) || encodings.contains(Encoding.AUTO));
  }

  /** Returns what the encoding writes. */
  public static Form formOf(Encoding encoding) {
    return of(encoding, List.of()).form();
  }

  /** Tells whether {@link #write} can be asked for a number of digits in that encoding. */
  public static boolean hasFraction(Encoding encoding) {
    return of(encoding, List.of()).fractionDigits() > 0;
  }

  /**
   * Writes a time on its own clock, with as many of these digits of fraction as the encoding has.
   *
   * @param clock has that clock's zone if there is one, since {@code tm} says whether it is summer
   *     time
   * @throws DateTimeException if the encoding cannot hold the time
   */
  public static String write(Encoding encoding, OffsetInstant time, int digits, ReadOptions clock) {
    Codec codec = of(encoding, List.of());
    long wall = time.epochSecond() + time.offsetSeconds();
    Writing.within(TimeRange.ALL, time.epochSecond(), time, encoding);
    ZoneTable zone = keysOf(clock).zone;
    if (zone != null && encoding == Encoding.TM) {
      return codec.writeIn(time, zone);
    }
    return codec.writeFixed(time, wall, Math.min(digits, codec.fractionDigits()));
  }

  /** Returns a codec for one scan or one writer. Only one encoding uses the patterns. */
  public static Codec of(Encoding encoding, List<DatePattern> patterns) {
    // No default, so that an encoding without a codec does not compile.
    return switch (encoding) {
      case AUTO -> new AutoCodec();
      case PATTERN -> new PatternCodec(patterns);
      case RFC3339 -> IsoCodec.RFC3339;
      case ISO8601 -> IsoCodec.ISO8601;
      case LDAP -> IsoCodec.LDAP;
      case RFC2822 -> InternetDateCodec.RFC2822;
      case HTTP -> InternetDateCodec.HTTP;
      case CLF -> InternetDateCodec.CLF;
      case SYSLOG -> InternetDateCodec.SYSLOG;
      case UNIX_SECONDS -> EpochCountCodec.UNIX_SECONDS;
      case UNIX_MILLIS -> EpochCountCodec.UNIX_MILLIS;
      case UNIX_MICROS -> EpochCountCodec.UNIX_MICROS;
      case UNIX_NANOS -> EpochCountCodec.UNIX_NANOS;
      case TIME32 -> EpochCountCodec.TIME32;
      case DOTNET_TICKS -> EpochCountCodec.DOTNET_TICKS;
      case WEBKIT -> EpochCountCodec.WEBKIT;
      case COCOA -> EpochCountCodec.COCOA;
      case NTP -> EpochCountCodec.NTP;
      case HFS -> EpochCountCodec.HFS;
      case FILETIME -> FileTimeCodec.FILETIME;
      case GPS -> GpsCodec.GPS;
      case OLE -> SerialDayCodec.OLE;
      case EXCEL_1900 -> SerialDayCodec.EXCEL_1900;
      case EXCEL_1904 -> SerialDayCodec.EXCEL_1904;
      case UNIX_DAYS -> UnixDaysCodec.UNIX_DAYS;
      case DOS -> DosCodec.DOS;
      case PACKED -> PackedCodec.PACKED;
      case SYSTEMTIME -> StructureCodec.SYSTEMTIME;
      case TM -> StructureCodec.TM;
      case SECONDS_NANOS -> StructureCodec.SECONDS_NANOS;
      case MONGO -> StructureCodec.MONGO;
      case PARTS -> StructureCodec.PARTS;
      case DOTNET_JSON -> DotnetJsonCodec.DOTNET_JSON;
      case TAI64N -> Tai64nCodec.TAI64N;
      case UUID -> UuidCodec.UUID;
      case JDE_JULIAN -> CenturyDateCodec.JDE_JULIAN;
      case IBM_CYYMMDD -> CenturyDateCodec.IBM_CYYMMDD;
      case HL7 -> Hl7Codec.HL7;
    };
  }

  /** Returns those of the encodings whose value is one number, each once. */
  public static List<Encoding> numeric(List<Encoding> encodings) {
    return encodings.stream()
        .filter(each -> of(each, List.of()) instanceof NumberCodec)
        .distinct()
        .toList();
  }
}
