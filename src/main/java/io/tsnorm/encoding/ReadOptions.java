package io.tsnorm.encoding;

import io.tsnorm.encoding.internal.Codecs;
import io.tsnorm.encoding.internal.ReadDefaults;
import io.tsnorm.encoding.internal.pattern.DatePattern;
import io.tsnorm.encoding.internal.scan.LocalCalendar;
import io.tsnorm.encoding.internal.scan.LocaleNames;
import io.tsnorm.encoding.internal.scan.ScanOptions;
import io.tsnorm.encoding.internal.scan.ScanOptions.DateOrder;
import io.tsnorm.encoding.internal.scan.ScanOptions.DstGap;
import io.tsnorm.encoding.internal.scan.ScanOptions.Overlap;
import io.tsnorm.encoding.internal.scan.TimeRange;
import io.tsnorm.encoding.internal.scan.ZoneTable;
import io.tsnorm.encoding.internal.scan.ZoneTables;
import io.tsnorm.text.SafeText;
import io.tsnorm.text.Suggest;
import io.tsnorm.time.ZoneDatabase;
import java.time.Duration;
import java.time.ZoneId;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How values are read: the reading keys of tsnorm's settings. Immutable.
 *
 * <pre>{@code
 * ReadOptions.builder().zone(ZoneId.of("Europe/Berlin")).set("date.order", "DMY").build()
 * }</pre>
 */
public final class ReadOptions {
  private static final ReadOptions DEFAULTS = builder().build();

  static {
    Codecs.seeEncodingsThrough(options -> options.encodings);
  }

  private final Builder source;
  final List<Encoding> encodings;
  final List<DatePattern> patterns;
  final ScanOptions scanOptions;

  private ReadOptions(Builder builder) {
    source = builder;
    patterns = List.copyOf(builder.patterns.values());
    Encoding usual = patterns.isEmpty() ? ReadDefaults.ENCODING : Encoding.PATTERN;
    encodings = builder.encodings.isEmpty() ? List.of(usual) : builder.encodings;
    scanOptions =
        new ScanOptions(
            Codecs.numeric(encodings),
            builder.locale.getLanguage().equals("en") ? null : new LocaleNames(builder.locale),
            LocalCalendar.of(builder.locale),
            builder.zones,
            builder.zone,
            builder.zoneOverride,
            builder.abbreviations,
            builder.dateOrder,
            builder.gap,
            builder.overlap,
            builder.yearPivot,
            builder.autoRange,
            builder.validRange,
            builder.maxAhead,
            builder.maxBehind,
            builder.epochLocal,
            builder.tmLenient);
  }

  /** Returns the options with nothing set: {@code auto}, and no zone. */
  public static ReadOptions defaults() {
    return DEFAULTS;
  }

  /** Returns a builder with nothing set. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns a builder that starts from these options. */
  public Builder toBuilder() {
    return source.copy();
  }

  /** Tells whether a zone is set. */
  public boolean hasZone() {
    return scanOptions.zone() != null;
  }

  /** Returns the zone rules in use. */
  public ZoneDatabase zoneRules() {
    return scanOptions.zones().database();
  }

  /** Returns these options with no bound on the time but the encodings' own ranges. */
  ReadOptions unbounded() {
    Builder builder = toBuilder().set("max.ahead", "").set("max.behind", "");
    builder.validRange = TimeRange.ALL;
    return builder.build();
  }

  /** Collects options, in any order. Not safe to share between threads. */
  public static final class Builder {
    private List<Encoding> encodings = List.of();
    private final Map<Integer, DatePattern> patterns = new TreeMap<>();
    private Locale locale = ReadDefaults.LOCALE;
    private ZoneTables zones = ZoneTables.NEWEST;
    private @Nullable ZoneTable zone;
    private boolean zoneOverride = ReadDefaults.ZONE_OVERRIDE;
    private Map<String, ZoneTable> abbreviations = Map.of();
    private @Nullable DateOrder dateOrder;
    private DstGap gap = ReadDefaults.GAP;
    private Overlap overlap = ReadDefaults.OVERLAP;
    private int yearPivot = ReadDefaults.YEAR_PIVOT;
    private TimeRange autoRange = ReadDefaults.AUTO_RANGE;
    private TimeRange validRange = ReadDefaults.VALID_RANGE;
    private @Nullable Duration maxAhead;
    private @Nullable Duration maxBehind;
    private boolean epochLocal = ReadDefaults.EPOCH_LOCAL;
    private boolean tmLenient = ReadDefaults.TM_LENIENT;

    private Builder() {}

    /** Sets the encodings to try, in order. */
    public Builder encoding(Encoding... encodings) {
      this.encodings = List.of(encodings);
      return this;
    }

    /** Sets the zone of values that carry none. */
    public Builder zone(ZoneId zone) {
      this.zone = zones.of(zone);
      return this;
    }

    /**
     * Sets the zone rules, also for the zones that are set already. A zone that only these rules
     * have can be named only after this.
     *
     * @throws IllegalArgumentException if they lack a zone that is set
     */
    public Builder zoneRules(ZoneDatabase rules) {
      ZoneTables tables = new ZoneTables(rules);
      Map<String, ZoneTable> meanings = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
      abbreviations.forEach((name, meant) -> meanings.put(name, tables.require(meant.id())));
      zone = zone == null ? null : tables.require(zone.id());
      abbreviations = meanings;
      zones = tables;
      return this;
    }

    /**
     * Sets a reading key as a settings file spells it, without {@code tsnorm.}. An empty value
     * restores the default.
     *
     * @throws IllegalArgumentException if the key or the value is wrong
     */
    public Builder set(String key, String value) {
      String text = value.strip();
      boolean reset = text.isEmpty();
      switch (key) {
        case "encoding" -> encodings = reset ? List.of() : encodings(text);
        case "locale" -> locale = reset ? ReadDefaults.LOCALE : locale(text);
        case "zone" -> zone = reset ? null : zones.require(text);
        case "zone.rules" -> zoneRules(reset ? ZoneDatabase.newest() : database(text));
        case "zone.abbreviations" -> abbreviations = reset ? Map.of() : abbreviations(text, zones);
        case "zone.override" -> zoneOverride = reset ? ReadDefaults.ZONE_OVERRIDE : isTrue(text);
        case "date.order" -> dateOrder = reset ? null : choice(text, DateOrder.values());
        case "dst.gap" -> gap = reset ? ReadDefaults.GAP : choice(text, DstGap.values());
        case "dst.overlap" ->
            overlap = reset ? ReadDefaults.OVERLAP : choice(text, Overlap.values());
        case "year.pivot" -> yearPivot = reset ? ReadDefaults.YEAR_PIVOT : year(text);
        case "auto.range" -> autoRange = reset ? ReadDefaults.AUTO_RANGE : TimeRange.parse(text);
        case "valid.range" -> validRange = reset ? ReadDefaults.VALID_RANGE : TimeRange.parse(text);
        case "max.ahead" -> maxAhead = reset ? null : duration(text);
        case "max.behind" -> maxBehind = reset ? null : duration(text);
        case "epoch.local" -> epochLocal = reset ? ReadDefaults.EPOCH_LOCAL : isTrue(text);
        case "tm.lenient" -> tmLenient = reset ? ReadDefaults.TM_LENIENT : isTrue(text);
        default -> setPattern(patternNumber(key), text);
      }
      return this;
    }

    /**
     * Returns the options.
     *
     * @throws IllegalArgumentException if the keys do not fit together
     */
    public ReadOptions build() {
      if (encodings.contains(Encoding.PATTERN) && patterns.isEmpty()) {
        throw new IllegalArgumentException(
            "the encoding pattern needs a pattern, such as pattern=yyyy-MM-dd HH:mm:ss");
      }
      return new ReadOptions(copy());
    }

    private void setPattern(int number, String text) {
      if (text.isEmpty()) {
        patterns.remove(number);
      } else {
        patterns.put(number, DatePattern.compile(text));
      }
    }

    private Builder copy() {
      Builder copy = new Builder();
      copy.encodings = encodings;
      copy.patterns.putAll(patterns);
      copy.locale = locale;
      copy.zones = zones;
      copy.zone = zone;
      copy.zoneOverride = zoneOverride;
      copy.abbreviations = abbreviations;
      copy.dateOrder = dateOrder;
      copy.gap = gap;
      copy.overlap = overlap;
      copy.yearPivot = yearPivot;
      copy.autoRange = autoRange;
      copy.validRange = validRange;
      copy.maxAhead = maxAhead;
      copy.maxBehind = maxBehind;
      copy.epochLocal = epochLocal;
      copy.tmLenient = tmLenient;
      return copy;
    }
  }

  // The bare key comes before every numbered one.
  private static int patternNumber(String key) {
    if (key.equals("pattern")) {
      return -1;
    }
    if (key.matches("pattern\\.[0-9]{1,9}")) {
      return Integer.parseInt(key.substring("pattern.".length()));
    }
    throw new IllegalArgumentException(
        SafeText.quote(key)
            + " is not a reading key"
            + Suggest.nearest(key, ReadDefaults.keys())
                .map(name -> "; did you mean " + name + "?")
                .orElse(""));
  }

  private static List<Encoding> encodings(String text) {
    List<Encoding> encodings = new ArrayList<>();
    for (String id : text.split(",", -1)) {
      encodings.add(Encoding.of(id.strip()));
    }
    return List.copyOf(encodings);
  }

  private static Locale locale(String text) {
    Locale locale = Locale.forLanguageTag(text.replace('_', '-'));
    for (Locale known : Locale.getAvailableLocales()) {
      if (!known.getLanguage().isEmpty() && known.getLanguage().equals(locale.getLanguage())) {
        LocalCalendar.of(locale); // refuses a calendar now, while the key is known
        return locale;
      }
    }
    throw wrong(text, "a known language tag such as fr or pt-BR");
  }

  private static ZoneDatabase database(String text) {
    try {
      return ZoneDatabase.of(text);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(SafeText.quote(text) + ": " + e.getMessage(), e);
    }
  }

  private static Map<String, ZoneTable> abbreviations(String text, ZoneTables tables) {
    Map<String, ZoneTable> zones = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String entry : text.split(",", -1)) {
      String[] sides = entry.split("=", 2);
      String name = sides[0].strip().toUpperCase(Locale.ROOT);
      if (sides.length < 2 || !name.matches("[A-Z]{1,12}")) {
        throw wrong(entry, "up to 12 letters and their zone, such as IST=Asia/Kolkata");
      }
      if (zones.put(name, tables.require(sides[1].strip())) != null) {
        throw new IllegalArgumentException(name + " is given twice");
      }
    }
    return zones;
  }

  private static <T> T choice(String text, T[] choices) {
    for (T choice : choices) {
      if (choice.toString().equalsIgnoreCase(text)) {
        return choice;
      }
    }
    String list = Arrays.toString(choices).replaceAll("[\\[\\]]", "");
    throw wrong(
        text, "one of " + (choices[0] instanceof DateOrder ? list : list.toLowerCase(Locale.ROOT)));
  }

  private static boolean isTrue(String text) {
    return choice(text, new Boolean[] {true, false});
  }

  private static int year(String text) {
    if (!text.matches("[0-9]{4}")) {
      throw wrong(text, "a four-digit year such as 1969");
    }
    return Integer.parseInt(text);
  }

  private static Duration duration(String text) {
    String expected = "an ISO duration in days, hours, minutes or seconds, such as PT1H or P30D";
    try {
      Duration duration = Duration.parse(text);
      if (duration.isNegative()) {
        throw new IllegalArgumentException(SafeText.quote(text) + " must not be negative");
      }
      return duration;
    } catch (DateTimeParseException e) {
      throw wrong(text, expected);
    }
  }

  private static IllegalArgumentException wrong(String text, String expected) {
    return new IllegalArgumentException(SafeText.quote(text) + " is not " + expected);
  }
}
