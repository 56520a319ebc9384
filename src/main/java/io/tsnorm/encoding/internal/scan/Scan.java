package io.tsnorm.encoding.internal.scan;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.ErrorCode;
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
public final class Scan {
  /** The reference time of a record that has no timestamp of its own. */
  public static final long NO_REFERENCE = Long.MIN_VALUE;

  private static final int MAX_CACHED_ZONES = 1024;

  public final ScanOptions options;
  public final Cursor in = new Cursor();
  public final Cursor spare = new Cursor(); // for a folded copy of the value, or a member of it
  public final Fields fields = new Fields();
  public final Decimal number = new Decimal();
  private final Map<String, ZoneTable> zonesByName = new HashMap<>();

  private final long validStart;
  private final long validEnd;

  long referenceMillis;

  /** The record's zone, else the configured one; null if neither, or the record's is unknown. */
  public @Nullable ZoneTable zone;

  public @Nullable String unknownRecordZone;

  public long epochSecond;
  public int nano;
  public int offsetSeconds;
  public int flags;
  public Encoding encoding = Encoding.AUTO;
  boolean isConvertedMarker; // markers=keep would have read the last time as it stands

  public @Nullable Refusal refusal;
  private @Nullable Refusal kept; // the most telling one so far, while several readings are tried

  /** A code, and words for its cause that are put together only if somebody asks. */
  public record Refusal(ErrorCode code, Supplier<String> cause) {
    /** Tells whether the value was understood, so that no other encoding should be tried. */
    boolean isFinal() {
      return code == ErrorCode.MISSING_ZONE
          || code == ErrorCode.DST_GAP
          || code == ErrorCode.DST_OVERLAP;
    }
  }

  public Scan(ScanOptions options) {
    this.options = options;
    zone = options.zone;
    validStart = options.validRange.start();
    validEnd = options.validRange.end();
  }

  /** Forgets why the last value was refused. */
  public void begin(long referenceMillis) {
    this.referenceMillis = referenceMillis;
    refusal = null;
    kept = null;
  }

  /** Returns the record's timestamp in seconds; without one, a second outside every range. */
  public long referenceSecond() {
    return Math.floorDiv(referenceMillis, 1000);
  }

  /** Goes back to the start of the value, with no fields read. */
  public Fields restart() {
    in.position = 0;
    return fields.clear();
  }

  public boolean accept(
      long epochSecond, int nano, int offsetSeconds, int flags, Encoding encoding) {
    return acceptIfValid(epochSecond, nano, offsetSeconds, flags, encoding)
        || refuseAsOutsideValidRange(epochSecond, encoding);
  }

  public boolean acceptIfValid(
      long epochSecond, int nano, int offsetSeconds, int flags, Encoding encoding) {
    if (epochSecond < validStart || epochSecond >= validEnd) {
      return false;
    }
    this.epochSecond = epochSecond;
    this.nano = nano;
    this.offsetSeconds = offsetSeconds;
    this.flags = flags;
    this.encoding = encoding;
    isConvertedMarker = false;
    return true;
  }

  public boolean refuse(ErrorCode code, String cause) {
    return refuse(code, () -> cause);
  }

  public boolean refuse(ErrorCode code, Supplier<String> cause) {
    refusal = new Refusal(code, cause);
    return false;
  }

  /** Adds {@code markers} to the last refusal if that would help, and returns false. */
  public boolean adviseOnMarker() {
    Refusal plain = refusal;
    return plain != null
        && isConvertedMarker
        && refuse(
            plain.code(),
            () -> plain.cause().get() + "; if it stands for \"never\", set tsnorm.markers=keep");
  }

  /**
   * Puts the last refusal aside, and tells whether it ends the search. A value that only lacks a
   * zone, or falls in a clock change, has matched: a later reading of it would be the wrong one.
   */
  public boolean setRefusalAside() {
    if (refusal != null
        && (kept == null || kept.code() == ErrorCode.UNRECOGNIZED || refusal.isFinal())) {
      kept = refusal;
    }
    refusal = null;
    return kept != null && kept.isFinal();
  }

  /** Refuses the value with the most telling of the refusals that were put aside, if any. */
  public boolean refuseAsSetAside() {
    refusal = kept;
    return false;
  }

  public boolean refuseAsOutside(TimeRange range, Encoding encoding) {
    return refuse(
        ErrorCode.OUT_OF_RANGE,
        () -> "outside the range of " + encoding.id() + ", " + range + "; check tsnorm.encoding");
  }

  public boolean refuseAsOutsideValidRange(long epochSecond, Encoding encoding) {
    return refuse(
        ErrorCode.OUT_OF_RANGE,
        () ->
            "as "
                + encoding.id()
                + " it is "
                + (TimeRange.ALL.contains(epochSecond)
                    ? TimeRange.text(epochSecond)
                        + " UTC, outside tsnorm.valid.range ("
                        + options.validRange
                        + "); widen that, or"
                    : "about a million years away or more;")
                + " check tsnorm.encoding");
  }

  @Nullable ZoneTable findZone(String name) {
    ZoneTable found = zonesByName.get(name);
    if (found == null && (found = options.zones.find(name)) != null) {
      if (zonesByName.size() == MAX_CACHED_ZONES) {
        zonesByName.clear();
      }
      zonesByName.put(name, found);
    }
    return found;
  }

  /** As {@link #findZone}, but a configured abbreviation comes first. */
  public @Nullable ZoneTable findRecordZone(String name) {
    ZoneTable configured = options.abbreviations.get(name);
    return configured != null ? configured : findZone(name);
  }

  /** Takes a zone named in the value, or refuses the value if there is no such zone. */
  public boolean nameZone(String name) {
    fields.zone = findZone(name);
    return fields.zone != null || refuse(ErrorCode.UNKNOWN_ZONE, () -> options.zones.unknown(name));
  }
}
