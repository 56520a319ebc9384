package io.tsnorm.encoding.internal.scan;

import io.tsnorm.text.SafeText;
import io.tsnorm.text.Suggest;
import io.tsnorm.time.Zone;
import io.tsnorm.time.ZoneDatabase;
import java.time.ZoneId;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The tables of one database's zones, each made when it is first needed. Safe to share. */
public final class ZoneTables {
  public static final ZoneTables NEWEST = new ZoneTables(null);

  // Null for the newest, so that values which need no zone never open a database.
  private final @Nullable ZoneDatabase chosen;

  // Regions only, so the database's list of zones bounds it.
  private final Map<String, ZoneTable> regions = new ConcurrentHashMap<>();

  public ZoneTables(@Nullable ZoneDatabase chosen) {
    this.chosen = chosen;
  }

  public ZoneDatabase database() {
    return chosen == null ? ZoneDatabase.newest() : chosen;
  }

  public ZoneTable of(ZoneId id) {
    return of(database().zone(id));
  }

  private ZoneTable of(Zone zone) {
    return zone.rules().isFixedOffset()
        ? new ZoneTable(zone)
        : regions.computeIfAbsent(zone.id(), id -> new ZoneTable(zone));
  }

  public @Nullable ZoneTable find(String name) {
    Zone zone = database().find(name).orElse(null);
    return zone == null ? null : of(zone);
  }

  /** As {@link #find}, but throws {@link IllegalArgumentException} for an unknown name. */
  public ZoneTable require(String name) {
    ZoneTable zone = find(name);
    if (zone == null) {
      throw new IllegalArgumentException(unknown(name));
    }
    return zone;
  }

  static boolean isAbbreviation(String name) {
    return name.matches("[A-Z]{2,5}");
  }

  /**
   * Says that a name is no zone, and suggests the nearest. Abbreviations get and make no
   * suggestion, since those that differ in one letter lie hours apart.
   */
  public String unknown(String name) {
    return "unknown zone "
        + SafeText.quote(name)
        + Suggest.nearest(name, database().names())
            .filter(nearest -> !isAbbreviation(name) && !isAbbreviation(nearest))
            .map(nearest -> "; did you mean " + nearest + "?")
            .orElse("; a zone is an IANA id such as Europe/Berlin, a Windows name or an offset");
  }
}
