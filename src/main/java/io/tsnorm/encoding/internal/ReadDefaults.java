package io.tsnorm.encoding.internal;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.internal.scan.ScanOptions.DstGap;
import io.tsnorm.encoding.internal.scan.ScanOptions.Overlap;
import io.tsnorm.encoding.internal.scan.TimeRange;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** The reading keys and their defaults, for both {@code ReadOptions} and the job's settings. */
public final class ReadDefaults {
  public static final Encoding ENCODING = Encoding.AUTO;
  public static final Locale LOCALE = Locale.ENGLISH;
  public static final boolean ZONE_OVERRIDE = false;
  public static final DstGap GAP = DstGap.REJECT;
  public static final Overlap OVERLAP = Overlap.NEAREST;
  public static final int YEAR_PIVOT = 1969;
  public static final TimeRange AUTO_RANGE = TimeRange.years(2000, 2070);
  public static final TimeRange VALID_RANGE = TimeRange.years(1, 10_000);
  public static final boolean EPOCH_LOCAL = false;
  public static final boolean TM_LENIENT = false;

  // Values become text, not the reverse: parsing dates and locales would slow every start.
  private static final Map<String, String> TEXTS = new LinkedHashMap<>();

  static {
    TEXTS.put("encoding", ENCODING.id());
    TEXTS.put("pattern", "");
    TEXTS.put("locale", LOCALE.getLanguage());
    TEXTS.put("zone", "");
    TEXTS.put("zone.abbreviations", "");
    TEXTS.put("zone.override", Boolean.toString(ZONE_OVERRIDE));
    TEXTS.put("zone.rules", "newest");
    TEXTS.put("date.order", "");
    TEXTS.put("dst.gap", GAP.name().toLowerCase(Locale.ROOT));
    TEXTS.put("dst.overlap", OVERLAP.name().toLowerCase(Locale.ROOT));
    TEXTS.put("year.pivot", Integer.toString(YEAR_PIVOT));
    TEXTS.put("auto.range", AUTO_RANGE.toString());
    TEXTS.put("valid.range", VALID_RANGE.toString());
    TEXTS.put("max.ahead", "");
    TEXTS.put("max.behind", "");
    TEXTS.put("epoch.local", Boolean.toString(EPOCH_LOCAL));
    TEXTS.put("tm.lenient", Boolean.toString(TM_LENIENT));
  }

  private ReadDefaults() {}

  public static List<String> keys() {
    return List.copyOf(TEXTS.keySet());
  }

  /** Returns a key's default as a settings file spells it; empty if it has none. */
  public static String text(String key) {
    return Objects.requireNonNull(TEXTS.get(key), key);
  }
}
