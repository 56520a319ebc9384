package io.tsnorm.extract;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.Flag;
import io.tsnorm.encoding.ReadOptions;
import io.tsnorm.encoding.TimestampScanner;
import io.tsnorm.encoding.internal.TextMarks;
import io.tsnorm.text.SafeText;
import io.tsnorm.type.Kind;
import io.tsnorm.type.TimeType;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads values as timestamps, each by the type that its schema gives it. It keeps its last outcome,
 * so each thread needs its own.
 */
public final class ValueScanner {
  private final ReadOptions options;
  private final boolean ignoresTypes;
  private final TimestampScanner untyped;
  private final Map<TimeType, TimestampScanner> typed = new HashMap<>();
  private final Map<TimeType, TimestampScanner> asUtc = new HashMap<>();

  private TimeType lastType = TimeType.PLAIN;
  private TimestampScanner lastTyped;
  private TimestampScanner last;
  private boolean hadZone;
  private int moreFlags;
  private @Nullable Encoding encoding;
  private ErrorCode ownCode = ErrorCode.UNRECOGNIZED;
  private @Nullable String ownMessage;
  private @Nullable ValueScanner dates;
  private @Nullable TimestampScanner wallTimes;

  /** With {@code ignoresTypes}, the encoding in the options wins over that of a value's type. */
  public ValueScanner(ReadOptions options, boolean ignoresTypes) {
    this.options = options;
    this.ignoresTypes = ignoresTypes;
    untyped = new TimestampScanner(options);
    last = untyped;
    lastTyped = untyped;
  }

  /**
   * Reads a value, or the record's own timestamp in place of null.
   *
   * @param zone the one that the record names for itself, if any
   * @param recordTime negative if the record has none
   */
  public boolean scan(@Nullable Value value, @Nullable String zone, long recordTime) {
    moreFlags = 0;
    if (encoding != null || ownMessage != null) {
      encoding = null;
      ownMessage = null;
    }
    if (value != null && value.placeholder() != null) {
      return refuse(
          ErrorCode.OUT_OF_RANGE,
          "it is the database's %1$s, which is no instant; to treat it as absent, add %1$s to null.values"
              .formatted(value.placeholder()));
    }
    TimeType type = value == null ? TimeType.PLAIN : value.type();
    if (!type.kind().standsAlone()) {
      return refuse(
          ErrorCode.UNRECOGNIZED,
          "%s: its schema says that it is a %s, which is no timestamp without a date; join the two, as in day + time"
              .formatted(
                  SafeText.quote(String.valueOf(value)),
                  type.kind() == Kind.DURATION ? "duration" : "time of day"));
    }
    TimestampScanner first = firstScannerFor(type);
    if (scan(first, value, zone, recordTime)) {
      return true;
    }
    if (first.equals(untyped)
        || !(type.fallsBackToUtc() || ignoresTypes)
        || last.code() != ErrorCode.MISSING_ZONE) {
      return false;
    }
    moreFlags = Flag.OFFSET_UNKNOWN.bit();
    TimestampScanner inUtc =
        ignoresTypes
            ? untyped
            : asUtc.computeIfAbsent(type, t -> new TimestampScanner(t.applyAsUtcTo(options)));
    return scan(inUtc, value, null, recordTime);
  }

  /**
   * Reads a count of that type without making text of it, in a record that names no zone. If it
   * returns false, {@link #scan} may yet read the value, or else says why not.
   */
  public boolean scanCount(long count, TimeType type, long recordTime) {
    moreFlags = 0;
    encoding = null;
    ownMessage = null;
    TimestampScanner scanner = firstScannerFor(type);
    return type.kind().isTimestamp()
        && type.unit().isCount()
        && !TypedValues.isInfinite(count, type)
        && scanner.scanNumber(count, prepare(scanner, null, recordTime));
  }

  @SuppressWarnings("ReferenceEquality") // Only a short cut.
  private TimestampScanner firstScannerFor(TimeType type) {
    if (!type.changesReading() || (ignoresTypes && !type.isColumn())) {
      return untyped;
    }
    if (type != lastType && !type.equals(lastType)) {
      lastTyped = typed.computeIfAbsent(type, this::scannerFor);
      lastType = type;
    }
    return lastTyped;
  }

  /** Reads the timestamp that a text starts with; {@link #scannedPart} then gives it. */
  public boolean scanStart(Value text, @Nullable String zone, long recordTime) {
    moreFlags = 0;
    encoding = null;
    ownMessage = null;
    return untyped.scanTextStart(
        text.bytes(), text.offset(), text.length(), prepare(untyped, zone, recordTime));
  }

  Value scannedPart(Value text) {
    return Value.text(text.bytes(), text.offset(), untyped.scannedLength());
  }

  /** Returns that part less the marks around the timestamp, which inline output has to keep. */
  Value scannedTime(Value text) {
    byte[] bytes = text.bytes();
    int to = text.offset() + untyped.scannedLength();
    int start =
        TextMarks.start(bytes, text.offset() + untyped.scannedStart(), to, untyped.encoding());
    return Value.text(bytes, start, TextMarks.end(bytes, start, to) - start);
  }

  private TimestampScanner scannerFor(TimeType type) {
    return new TimestampScanner(type.applyTo(options, ignoresTypes));
  }

  /** Reads a date, and a time of day that is a number and may have lost its leading zeros. */
  public boolean scanDateAndClock(
      Value date, Value clock, FieldConfig.Clock layout, @Nullable String zone, long recordTime) {
    if (dates == null || wallTimes == null) {
      ReadOptions.Builder unbounded =
          options.toBuilder().set("max.ahead", "").set("max.behind", "");
      dates = new ValueScanner(unbounded.set("zone", "UTC").build(), ignoresTypes);
      wallTimes = new TimestampScanner(options.toBuilder().set("encoding", "iso8601").build());
    }
    if (!dates.scan(date, null, recordTime)) {
      return refuse(dates.code(), dates.message());
    }
    LocalDateTime day =
        LocalDateTime.ofEpochSecond(
            dates.epochSecond() + dates.offsetSeconds(), dates.nano(), ZoneOffset.UTC);
    if (!day.toLocalTime().equals(LocalTime.MIDNIGHT)) {
      return refuse(
          ErrorCode.AMBIGUOUS,
          SafeText.quote(date.toString())
              + ": it has a time of day already, and clock would add another");
    }
    String time = layout.toIso(clock.toString().strip());
    if (time == null) {
      return refuse(
          ErrorCode.UNRECOGNIZED,
          SafeText.quote(clock.toString()) + ": it is not a number for clock=" + layout);
    }
    int noOffset = Flag.ZONE_APPLIED.bit() | Flag.OFFSET_UNKNOWN.bit() | Flag.MARKER.bit();
    boolean hasOffset = (dates.flags() & noOffset) == 0;
    String offset = hasOffset ? ZoneOffset.ofTotalSeconds(dates.offsetSeconds()).getId() : "";
    ownMessage = null;
    encoding = dates.encoding();
    moreFlags = dates.flags() & ~noOffset;
    return scan(wallTimes, Value.text(day.toLocalDate() + "T" + time + offset), zone, recordTime);
  }

  /** Returns the reference time, as the scanner takes it. */
  @SuppressWarnings("ReferenceEquality") // Spares the usual record a store.
  private long prepare(TimestampScanner scanner, @Nullable String zone, long recordTime) {
    if (last != scanner) {
      last = scanner;
    }
    hadZone |= zone != null;
    if (hadZone) {
      scanner.recordZone(zone);
    }
    return recordTime < 0 ? TimestampScanner.NO_REFERENCE : recordTime;
  }

  private boolean scan(
      TimestampScanner scanner, @Nullable Value value, @Nullable String zone, long recordTime) {
    long reference = prepare(scanner, zone, recordTime);
    if (value == null) {
      return scanner.scanRecordTime(reference);
    }
    return value.kind() == Value.Kind.TEXT
        ? scanner.scanText(value.bytes(), value.offset(), value.length(), reference)
        : scanner.scanBinary(value.bytes(), value.offset(), value.length(), reference);
  }

  private boolean refuse(ErrorCode code, String message) {
    ownCode = code;
    ownMessage = message;
    return false;
  }

  public long epochSecond() {
    return last.epochSecond();
  }

  public int nano() {
    return last.nano();
  }

  public int offsetSeconds() {
    return last.offsetSeconds();
  }

  public int flags() {
    return last.flags() | moreFlags;
  }

  public Encoding encoding() {
    return encoding == null ? last.encoding() : encoding;
  }

  public ErrorCode code() {
    return ownMessage == null ? last.code() : ownCode;
  }

  public String message() {
    return ownMessage == null ? last.message() : ownMessage;
  }
}
