package io.tsnorm.time;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds zones by name. Their rules are the JDK's. */
public final class Zones {
  // Three digits are no offset: -300 is as likely minutes as three hours.
  private static final Pattern OFFSET =
      Pattern.compile("(?:UTC|GMT|UT)? ?([+-])(\\d\\d|\\d(?!\\d))(?::?(\\d\\d)(?::(\\d\\d))?)?");
  private static final NavigableMap<String, String> IDS = loadIds();

  private Zones() {}

  /**
   * Finds a zone by IANA id, Windows name or offset, in any letter case. {@code GMT+1} is an hour
   * ahead of UTC, while the IANA id {@code Etc/GMT+1} is an hour behind.
   */
  public static Optional<ZoneId> find(String name) {
    String id = IDS.get(name);
    try {
      return id != null ? Optional.of(ZoneId.of(id)) : offset(name);
    } catch (DateTimeException e) {
      return Optional.empty(); // an offset past 18 hours, or a zone newer than this JDK
    }
  }

  /** Returns every IANA id and Windows name. */
  public static Set<String> names() {
    return Collections.unmodifiableSet(IDS.keySet());
  }

  /** Returns the seconds that the zone's clocks are ahead of UTC at an instant. */
  public static int offsetAt(ZoneId zone, Instant instant) {
    return zone.getRules().getOffset(instant).getTotalSeconds();
  }

  private static Optional<ZoneId> offset(String name) {
    Matcher parts = OFFSET.matcher(name.toUpperCase(Locale.ROOT));
    if (!parts.matches()) {
      return Optional.empty();
    }
    int sign = parts.group(1).equals("-") ? -1 : 1;
    int[] units = new int[3];
    for (int i = 0; i < units.length; i++) {
      units[i] = parts.group(i + 2) == null ? 0 : sign * Integer.parseInt(parts.group(i + 2));
    }
    return Optional.of(ZoneOffset.ofHoursMinutesSeconds(units[0], units[1], units[2]));
  }

  private static NavigableMap<String, String> loadIds() {
    Properties aliases = new Properties();
    try (InputStream in = Zones.class.getResourceAsStream("zone-aliases.properties")) {
      aliases.load(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    NavigableMap<String, String> ids = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String id : ZoneId.getAvailableZoneIds()) {
      ids.put(id, id);
    }
    for (String alias : aliases.stringPropertyNames()) {
      ids.put(alias, aliases.getProperty(alias));
    }
    return ids;
  }
}
