package io.tsnorm.encoding.internal.scan;

import io.tsnorm.encoding.Encoding;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The reading keys, parsed, and their defaults. {@code ReadOptions} documents them. Its builder
 * fills in a draft; what a scan sees is a copy, which threads share and nothing may change.
 */
public final class ScanOptions implements Cloneable {
  static final int USUAL_PIVOT = 1969;

  public List<Encoding> encodings = List.of(Encoding.AUTO);
  public Locale locale = Locale.ENGLISH;
  public ZoneTables zones = ZoneTables.NEWEST;
  public @Nullable ZoneTable zone;
  public boolean zoneOverride;
  public Map<String, ZoneTable> abbreviations = Map.of();
  public @Nullable DateOrder dateOrder;
  public DstGap gap = DstGap.REJECT;
  public Overlap overlap = Overlap.NEAREST;
  public int yearPivot = USUAL_PIVOT;
  public TimeRange autoRange = TimeRange.years(2000, 2070);
  public TimeRange validRange = TimeRange.years(1, 10_000);
  public @Nullable Duration maxAhead;
  public @Nullable Duration maxBehind;
  public Markers markers = Markers.CONVERT;
  public boolean epochLocal;
  public boolean tmLenient;

  // These follow from the keys above.
  public List<Encoding> numericEncodings = List.of(); // those that read a bare number, each once
  public @Nullable LocaleNames names; // null for English
  public LocalCalendar calendar = LocalCalendar.GREGORIAN;

  @Override
  public ScanOptions clone() {
    try {
      return (ScanOptions) super.clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  /** The values of {@code date.order}. */
  public enum DateOrder {
    DMY,
    MDY,
    YMD
  }

  /** The values of {@code markers}. */
  public enum Markers {
    CONVERT,
    KEEP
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
