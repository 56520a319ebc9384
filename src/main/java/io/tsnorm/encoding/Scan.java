package io.tsnorm.encoding;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One thread's working state: the value, what is known about its record, and the outcome.
 *
 * <p>A reader returns true after {@link #accept}. It returns false after {@link #refuse} if the
 * value is in its encoding but wrong, and plain false if the value is not in its encoding.
 */
final class Scan {
  private static final int MAX_CACHED_ZONES = 1024;
  private static final Encoding[] ENCODINGS = Encoding.values();

  final ReadOptions options;
  final Cursor in = new Cursor();
  final Cursor spare = new Cursor(); // for a folded copy of the value, or a member of it
  final Fields fields = new Fields();
  final Decimal number = new Decimal();
  private final Map<String, ZoneTable> zonesByName = new HashMap<>();

  private final long validStart;
  private final long validEnd;

  long referenceMillis;

  /** The record's zone, else the configured one; null if neither, or the record's is unknown. */
  @Nullable ZoneTable zone;

  @Nullable String unknownRecordZone;

  long epochSecond;
  int nano;
  int offsetSeconds;
  int flags;
  private int encoding; // its ordinal: storing a reference would cost a write barrier

  @Nullable Refusal refusal;

  /** A code, and words for its cause that are put together only if somebody asks. */
  record Refusal(ErrorCode code, Supplier<String> cause) {
    /** Tells whether the value was understood, so that no other encoding should be tried. */
    boolean isFinal() {
      return code == ErrorCode.MISSING_ZONE
          || code == ErrorCode.DST_GAP
          || code == ErrorCode.DST_OVERLAP;
    }
  }

  Scan(ReadOptions options) {
    this.options = options;
    zone = options.zone;
    validStart = options.validRange.start();
    validEnd = options.validRange.end();
  }

  /** Goes back to the start of the value, with no fields read. */
  Fields restart() {
    in.position = 0;
    return fields.clear();
  }

  boolean accept(long epochSecond, int nano, int offsetSeconds, int flags, Encoding encoding) {
    return acceptIfValid(epochSecond, nano, offsetSeconds, flags, encoding)
        || refuseAsOutsideValidRange(epochSecond, encoding);
  }

  @SuppressWarnings("EnumOrdinal") // see the field
  boolean acceptIfValid(
      long epochSecond, int nano, int offsetSeconds, int flags, Encoding encoding) {
    if (epochSecond < validStart || epochSecond >= validEnd) {
      return false;
    }
    this.epochSecond = epochSecond;
    this.nano = nano;
    this.offsetSeconds = offsetSeconds;
    this.flags = flags;
    this.encoding = encoding.ordinal();
    return true;
  }

  Encoding encoding() {
    return ENCODINGS[encoding];
  }

  boolean refuse(ErrorCode code, String cause) {
    return refuse(code, () -> cause);
  }

  boolean refuse(ErrorCode code, Supplier<String> cause) {
    refusal = new Refusal(code, cause);
    return false;
  }

  boolean refuseAsOutside(Range range, Encoding encoding) {
    return refuse(
        ErrorCode.OUT_OF_RANGE,
        () -> "outside the range of " + encoding.id() + ", " + range + "; check tsnorm.encoding");
  }

  boolean refuseAsOutsideValidRange(long epochSecond, Encoding encoding) {
    return refuse(
        ErrorCode.OUT_OF_RANGE,
        () ->
            "as "
                + encoding.id()
                + " it is "
                + (Range.ALL.contains(epochSecond)
                    ? Range.text(epochSecond)
                        + " UTC, outside tsnorm.valid.range ("
                        + options.validRange
                        + "); widen that, or"
                    : "about a million years away or more;")
                + " check tsnorm.encoding");
  }

  @Nullable ZoneTable findZone(String name) {
    ZoneTable found = zonesByName.get(name);
    if (found == null && (found = ZoneTable.find(name)) != null) {
      if (zonesByName.size() == MAX_CACHED_ZONES) {
        zonesByName.clear();
      }
      zonesByName.put(name, found);
    }
    return found;
  }

  /** As {@link #findZone}, but a configured abbreviation comes first. */
  @Nullable ZoneTable findRecordZone(String name) {
    ZoneTable configured = options.abbreviations.get(name);
    return configured != null ? configured : findZone(name);
  }

  /** Takes a zone named in the value, or refuses the value if there is no such zone. */
  boolean nameZone(String name) {
    fields.zone = findZone(name);
    return fields.zone != null || refuse(ErrorCode.UNKNOWN_ZONE, () -> ZoneTable.unknown(name));
  }
}
