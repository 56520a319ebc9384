package io.tsnorm.encoding.internal;

import io.tsnorm.encoding.internal.scan.ScanOptions;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/**
 * The reading keys and their defaults as text, for both {@code ReadOptions} and the job's settings.
 */
public final class ReadDefaults {

  // Values become text, not the reverse: parsing dates and locales would slow every start.
  private static final Map<String, String> TEXTS = new LinkedHashMap<>();

  static {
    ScanOptions unset = new ScanOptions();
    TEXTS.put("encoding", unset.encodings.get(0).id());
    TEXTS.put("pattern", "");
    TEXTS.put("locale", unset.locale.getLanguage());
    TEXTS.put("zone", "");
    TEXTS.put("zone.abbreviations", "");
    TEXTS.put("zone.override", Boolean.toString(unset.zoneOverride));
    TEXTS.put("zone.rules", "newest");
    TEXTS.put("date.order", "");
    TEXTS.put("dst.gap", unset.gap.name().toLowerCase(Locale.ROOT));
    TEXTS.put("dst.overlap", unset.overlap.name().toLowerCase(Locale.ROOT));
    TEXTS.put("year.pivot", Integer.toString(unset.yearPivot));
    TEXTS.put("auto.range", unset.autoRange.toString());
    TEXTS.put("valid.range", unset.validRange.toString());
    TEXTS.put("max.ahead", "");
    TEXTS.put("max.behind", "");
    TEXTS.put("markers", unset.markers.name().toLowerCase(Locale.ROOT));
    TEXTS.put("epoch.local", Boolean.toString(unset.epochLocal));
    TEXTS.put("tm.lenient", Boolean.toString(unset.tmLenient));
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
