package io.tsnorm.time;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneRulesProvider;
import java.util.Collections;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * One set of zone rules: ours, the JDK's, or a folder's. It changes nothing in java.time, so a
 * {@code ZoneId} keeps the JDK's rules. Safe to share between threads.
 *
 * <pre>{@code
 * ZoneDatabase.newest().find("America/Vancouver").orElseThrow().rules().getOffset(instant)
 * }</pre>
 */
public final class ZoneDatabase {
  private static final String BUNDLED = "bundled";
  private static final String JDK = "jdk";
  private static final Set<String> JDK_IDS = ZoneId.getAvailableZoneIds();
  private static final ZoneDatabase OF_JDK =
      new ZoneDatabase(JDK, ZoneRulesProvider.getVersions("UTC").lastKey(), Map.of());
  private static final ZoneDatabase OF_JAR =
      new ZoneDatabase(BUNDLED, BundledZones.VERSION, Map.of());

  // Versions sort as text: 2026f, 2026z, 2026za, 2027a.
  private static final ZoneDatabase NEWEST =
      OF_JDK.version().compareTo(OF_JAR.version()) > 0 ? OF_JDK : OF_JAR;

  private final String origin;
  private final @Nullable String version;
  private final Map<String, ZoneHistory> files;
  private final Map<String, Zone> loaded = new ConcurrentHashMap<>();
  private volatile @Nullable NavigableMap<String, String> namesInAnyCase;

  private ZoneDatabase(String origin, @Nullable String version, Map<String, ZoneHistory> files) {
    this.origin = origin;
    this.version = version;
    this.files = files;
  }

  /** Returns the newer of the bundled rules and the JDK's; the bundled ones if they are level. */
  public static ZoneDatabase newest() {
    return NEWEST;
  }

  /**
   * Takes a value of {@code zone.rules}: {@code newest}, {@code bundled}, {@code jdk}, or a folder
   * of TZif files. A folder is read now, and the zones that it lacks come from {@link #newest}.
   *
   * @throws IllegalArgumentException if it is none of those, or a file in the folder is unusable
   */
  public static ZoneDatabase of(String choice) {
    return switch (choice.toLowerCase(Locale.ROOT)) {
      case "newest" -> NEWEST;
      case BUNDLED -> OF_JAR;
      case JDK -> OF_JDK;
      default -> {
        ZoneFolder folder = new ZoneFolder(folder(choice));
        yield new ZoneDatabase("folder", folder.version, folder.zones);
      }
    };
  }

  /** Returns IANA's name for the release, such as 2026f; "unknown" if a folder does not say. */
  public String version() {
    return version == null ? "unknown" : version;
  }

  /** Returns "bundled", "jdk" or "folder". */
  public String origin() {
    return origin;
  }

  /**
   * Estimates how old the rules are. A version has no date, so each letter counts for two months of
   * its year: 2026a dates from 1 March 2026, and 2026f or later from the year's end. A folder with
   * no version is as old as the rules that fill it up.
   */
  public Duration age(Instant now) {
    if (version == null) {
      return NEWEST.age(now);
    }
    int months = Math.min(12, 2 * (version.charAt(4) - 'a' + 1));
    LocalDate made = LocalDate.of(Integer.parseInt(version, 0, 4, 10), 1, 1).plusMonths(months);
    Duration age = Duration.between(made.atStartOfDay().toInstant(ZoneOffset.UTC), now);
    return age.isNegative() ? Duration.ZERO : age;
  }

  /** Finds a zone by IANA id, Windows name or offset, spelled as for {@link Zones#find}. */
  public Optional<Zone> find(String name) {
    Zone zone = spelledExactly(name);
    if (zone == null) {
      // A Windows name that was copied from a web page may have no-break spaces.
      String known = namesInAnyCase().get(name.replace('\u00a0', ' '));
      zone = known == null ? null : spelledExactly(known);
    }
    return Optional.ofNullable(zone);
  }

  /** Returns the zone with that id; with the id's own rules if there is none, as for an offset. */
  public Zone zone(ZoneId id) {
    Zone zone = region(id.getId());
    return zone != null ? zone : new Zone(id.getId(), id.getRules(), null);
  }

  /** Returns every IANA id and Windows name. */
  public Set<String> names() {
    return Collections.unmodifiableSet(namesInAnyCase().keySet());
  }

  /** Returns the version and the origin, for people. */
  @Override
  public String toString() {
    return switch (origin) {
      case BUNDLED -> version + ", bundled";
      case JDK -> version + ", from the JDK";
      default ->
          "%s, from a folder with %s %s (any other: %s)"
              .formatted(
                  version == null ? "of unknown version" : version,
                  files.size(),
                  files.size() == 1 ? "zone" : "zones",
                  NEWEST);
    };
  }

  private @Nullable Zone spelledExactly(String name) {
    String id = Zones.resolveAlias(name);
    Zone zone = region(id);
    if (zone != null) {
      return zone;
    }
    ZoneId offset = Zones.offset(id).orElse(null);
    return offset == null ? null : zone(offset);
  }

  private @Nullable Zone region(String id) {
    return loaded.computeIfAbsent(id, this::load);
  }

  private @Nullable Zone load(String id) {
    if (origin.equals(JDK)) {
      // The JDK has no abbreviations by date. Ours serve wherever the offsets agree.
      return JDK_IDS.contains(id)
          ? new Zone(id, ZoneId.of(id).getRules(), BundledZones.read(id))
          : null;
    }
    if (origin.equals(BUNDLED)) {
      ZoneHistory history = BundledZones.read(id);
      // Only the JDK has the SystemV zones.
      return history == null ? OF_JDK.region(id) : new Zone(id, history.rules(), history);
    }
    // A link follows its zone, so that one mended file serves all its names.
    ZoneHistory history = files.getOrDefault(id, files.get(BundledZones.target(id)));
    return history != null
        ? new Zone(id, history.rules(), history)
        : (JDK_IDS.contains(id) ? NEWEST : OF_JAR).region(id);
  }

  private NavigableMap<String, String> namesInAnyCase() {
    NavigableMap<String, String> ids = namesInAnyCase;
    if (ids == null) {
      Set<String> all = new HashSet<>(JDK_IDS);
      all.addAll(files.keySet());
      if (!origin.equals(JDK)) {
        all.addAll(BundledZones.ids());
      }
      ids = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
      for (String id : all) {
        ids.put(id, id);
      }
      for (String alias : Zones.aliases()) {
        ids.put(alias, alias);
      }
      namesInAnyCase = ids;
    }
    return ids;
  }

  private static Path folder(String text) {
    String expected = "must be newest, bundled, jdk or a folder of TZif files, and is no folder";
    try {
      Path folder = Path.of(text);
      if (text.isEmpty() || !Files.isDirectory(folder)) {
        throw new IllegalArgumentException(expected);
      }
      return folder;
    } catch (InvalidPathException e) {
      throw new IllegalArgumentException(expected, e);
    }
  }
}
