package io.tsnorm.detect.zones;

import io.tsnorm.detect.fields.TrialReading;
import io.tsnorm.time.Offsets;
import io.tsnorm.time.Zone;
import io.tsnorm.time.ZoneDatabase;
import java.time.Instant;
import java.time.zone.ZoneRules;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The zone that wall times seem to be in, going by their distance from the records' timestamps.
 *
 * @param offsets those seen, such as +02:00; two if the clocks changed within the sample
 * @param zones zones that had those offsets then, one for each kind of summer time
 */
record ZoneGuess(int agreeing, List<String> offsets, List<String> zones) {
  private static final int QUARTER_HOUR = 900;
  private static final int MAX_OFFSET = 14 * 3600;

  // A record is sent soon after its event, by a clock that may be a little off.
  private static final int MAX_DELAY = 300;
  private static final int MAX_CLOCK_ERROR = 60;
  private static final int MAX_ZONES = 6;

  // Of zones that behave alike, these are the ones that people know.
  private static final List<String> FAMILIAR =
      List.of(
          ("UTC Europe/London Europe/Berlin Europe/Athens Europe/Moscow America/New_York"
                  + " America/Chicago America/Denver America/Los_Angeles America/Phoenix"
                  + " America/Sao_Paulo America/Mexico_City America/Bogota Asia/Kolkata"
                  + " Asia/Shanghai Asia/Tokyo Asia/Dubai Asia/Bangkok Africa/Johannesburg"
                  + " Africa/Lagos Australia/Sydney Australia/Brisbane Pacific/Auckland")
              .split(" "));

  /** Takes wall times that were read as UTC. Null unless most lie at a zone's distance. */
  static @Nullable ZoneGuess of(List<TrialReading> wallTimes, ZoneDatabase database) {
    List<TrialReading> agreeing = wallTimes.stream().filter(ZoneGuess::isAtAnOffset).toList();
    if (agreeing.isEmpty() || agreeing.size() * 10L < wallTimes.size() * 8L) {
      return null;
    }
    Set<List<Integer>> kinds = new HashSet<>();
    Instant latest = Instant.ofEpochMilli(agreeing.get(agreeing.size() - 1).cell().timestamp());
    Stream<String> regions =
        database.names().stream()
            .filter(id -> id.matches("(Af|Am|As|At|Au|Eu|In|Pa)\\w+/.+"))
            .sorted();
    List<Zone> zones =
        Stream.concat(FAMILIAR.stream(), regions)
            .flatMap(id -> database.find(id).stream())
            .filter(zone -> explains(zone.rules(), agreeing))
            .filter(zone -> kinds.add(yearOfOffsets(zone.rules(), latest)))
            .limit(MAX_ZONES)
            .toList();
    if (zones.isEmpty()) {
      return null;
    }
    List<String> offsets =
        agreeing.stream()
            .map(trial -> Offsets.isoText(offsetIn(zones.get(0).rules(), trial)))
            .distinct()
            .toList();
    return new ZoneGuess(agreeing.size(), offsets, zones.stream().map(Zone::id).toList());
  }

  private static long offset(TrialReading trial) {
    return Math.floorDiv(trial.secondsAhead() + MAX_DELAY, QUARTER_HOUR) * QUARTER_HOUR;
  }

  private static boolean isAtAnOffset(TrialReading trial) {
    return trial.isRead()
        && Math.abs(offset(trial)) <= MAX_OFFSET
        && trial.secondsAhead() - offset(trial) <= MAX_CLOCK_ERROR;
  }

  private static int offsetIn(ZoneRules rules, TrialReading trial) {
    return rules.getOffset(Instant.ofEpochMilli(trial.cell().timestamp())).getTotalSeconds();
  }

  /** A few records may have been delayed by just about a quarter of an hour. */
  private static boolean explains(ZoneRules rules, List<TrialReading> trials) {
    long explained = trials.stream().filter(t -> offsetIn(rules, t) == offset(t)).count();
    return explained * 100 >= trials.size() * 95L;
  }

  private static List<Integer> yearOfOffsets(ZoneRules rules, Instant from) {
    return IntStream.range(0, 366)
        .mapToObj(day -> rules.getOffset(from.plusSeconds(day * 86_400L)).getTotalSeconds())
        .toList();
  }
}
