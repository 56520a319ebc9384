package io.tsnorm.encoding.internal.scan;

import io.tsnorm.encoding.Encoding;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The reading keys, parsed, as the codecs see them. {@code ReadOptions} makes and documents them.
 *
 * @param numericEncodings those among the encodings to try that read a bare number, each once
 * @param names null for English
 */
public record ScanOptions(
    List<Encoding> numericEncodings,
    @Nullable LocaleNames names,
    LocalCalendar calendar,
    ZoneTables zones,
    @Nullable ZoneTable zone,
    boolean zoneOverride,
    Map<String, ZoneTable> abbreviations,
    @Nullable DateOrder dateOrder,
    DstGap gap,
    Overlap overlap,
    int yearPivot,
    TimeRange autoRange,
    TimeRange validRange,
    @Nullable Duration maxAhead,
    @Nullable Duration maxBehind,
    boolean epochLocal,
    boolean tmLenient) {

  /** The values of {@code date.order}. */
  public enum DateOrder {
    DMY,
    MDY,
    YMD
  }

  /** The values of {@code dst.gap}. */
  public enum DstGap {
    REJECT,
    SHIFT
  }

  /** The values of {@code dst.overlap}. */
  public enum Overlap {
    NEAREST,
    EARLIER,
    LATER,
    REJECT
  }
}
