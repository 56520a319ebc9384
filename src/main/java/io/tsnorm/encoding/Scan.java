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

  final ReadOptions options;
  final Cursor in = new Cursor();
  final Fields fields = new Fields();
  final Decimal number = new Decimal();
  private final Map<String, ZoneTable> zonesByName = new HashMap<>();

  long referenceMillis;

  /** The record's zone, else the configured one; null if neither, or the record's is unknown. */
  @Nullable ZoneTable zone;

  @Nullable String unknownRecordZone;

  long epochSecond;
  int nano;
  int offsetSeconds;
  int flags;
  Encoding encoding = Encoding.AUTO;

  @Nullable Refusal refusal;

  /** A code, and words for its cause that are put together only if somebody asks. */
  record Refusal(ErrorCode code, Supplier<String> cause) {}

  Scan(ReadOptions options) {
    this.options = options;
    zone = options.zone;
  }

  /** Goes back to the start of the value, with no fields read. */
  Fields restart() {
    in.position = 0;
    return fields.clear();
  }

  boolean accept(long epochSecond, int nano, int offsetSeconds, int flags, Encoding encoding) {
    if (!options.validRange.contains(epochSecond)) {
      return refuseAsOutsideValidRange(epochSecond, encoding);
    }
    this.epochSecond = epochSecond;
    this.nano = nano;
    this.offsetSeconds = offsetSeconds;
    this.flags = flags;
    this.encoding = encoding;
    return true;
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

  /** Takes a zone named in the value, or refuses the value if there is no such zone. */
  boolean nameZone(String name) {
    fields.zone = findZone(name);
    return fields.zone != null || refuse(ErrorCode.UNKNOWN_ZONE, () -> ZoneTable.unknown(name));
  }
}
