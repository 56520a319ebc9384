package io.tsnorm.encoding.internal.scan;

import static io.tsnorm.encoding.internal.scan.Fields.ABSENT;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.time.Offsets;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What zone abbreviations mean. The table is our own, because the JDK's names change with its
 * version and say nothing of which ones are shared. The zone rules in use add what a zone calls its
 * time on a given day.
 */
public final class Abbreviations {
  private record Meaning(int offset, boolean common, Set<String> zones) {}

  private static final long MSK = EnglishWords.of("msk");
  private static final String MOSCOW = "Europe/Moscow";

  // Sorted words, and the meanings of each.
  private static final long[] WORDS;
  private static final Meaning[][] MEANINGS;

  static {
    Map<Long, List<Meaning>> table = load();
    WORDS = new long[table.size()];
    MEANINGS = new Meaning[table.size()][];
    int i = 0;
    for (Map.Entry<Long, List<Meaning>> entry : table.entrySet()) {
      WORDS[i] = entry.getKey();
      MEANINGS[i++] = entry.getValue().toArray(new Meaning[0]);
    }
  }

  private Abbreviations() {}

  /** Tells whether the word is in the table or in the options, ambiguous or not. */
  static boolean isKnown(Scan scan, long word) {
    return EnglishWords.isUtc(word)
        || Arrays.binarySearch(WORDS, word) >= 0
        || configured(scan, word) != null;
  }

  /** Returns the offset that a word stands for at a local time, or {@link Fields#ABSENT}. */
  public static int offset(Scan scan, long word, long local) {
    ZoneTable configured = configured(scan, word);
    if (configured != null) {
      return offsetIn(configured, word, local);
    }
    if (EnglishWords.isUtc(word)) {
      return 0;
    }
    ZoneTable zone = scan.fields.zone != null ? scan.fields.zone : scan.zone;
    int offset = zone == null ? ABSENT : offsetIn(zone, word, local);
    if (offset == ABSENT && word == MSK) {
      // It was +04:00 from 2011 to 2014.
      offset = offsetIn(requireNonNull(scan.findZone(MOSCOW)), word, local);
    }
    if (offset != ABSENT) {
      return offset;
    }
    for (Meaning meaning : meanings(word)) {
      if (meaning.common) {
        return meaning.offset;
      }
    }
    return ABSENT;
  }

  /** Gives the fields the offset or the zone of their abbreviation, or refuses the value. */
  static boolean apply(Scan scan, long local) {
    Fields fields = scan.fields;
    long word = fields.abbreviation;
    fields.offset = offset(scan, word, local);
    if (fields.offset != ABSENT) {
      return true;
    }
    if (fields.zone != null && meanings(word).length > 0) {
      return true; // the zone that the value names decides
    }
    // A name that the table does not give to its configured zone, such as ET, follows that zone.
    fields.zone = configured(scan, word);
    if (fields.zone != null) {
      return true;
    }
    return meanings(word).length == 0
        ? scan.refuse(
            ErrorCode.UNKNOWN_ZONE,
            () -> EnglishWords.text(word) + " is no known zone abbreviation" + advice(word))
        : scan.refuse(
            ErrorCode.AMBIGUOUS,
            () -> EnglishWords.text(word) + " may mean " + choices(word) + advice(word));
  }

  /** Tells whether the word can stand for that offset anywhere. */
  static boolean canMean(long word, int offset) {
    for (Meaning meaning : meanings(word)) {
      if (meaning.offset == offset) {
        return true;
      }
    }
    return false;
  }

  public static @Nullable ZoneTable configured(Scan scan, long word) {
    Map<String, ZoneTable> configured = scan.options.abbreviations;
    return configured.isEmpty() ? null : configured.get(EnglishWords.text(word));
  }

  // The table says what a zone means by a name in any season. Where that is not the offset in
  // force, the rules may know better: Edmonton has called its time CST since November 2026.
  private static int offsetIn(ZoneTable zone, long word, long local) {
    int listed = listedOffsetIn(zone, word, local);
    if (listed != ABSENT ? zone.offsetAt(local - listed) == listed : EnglishWords.isUtc(word)) {
      return listed;
    }
    int current = zone.offsetCalled(word, local);
    return current == ABSENT ? listed : current;
  }

  // A zone that has used one name for two offsets means the one in force, else the first listed.
  private static int listedOffsetIn(ZoneTable zone, long word, long local) {
    int found = ABSENT;
    for (Meaning meaning : meanings(word)) {
      if (meaning.zones.contains(zone.id())
          && (found == ABSENT
              || (zone.offsetAt(local - meaning.offset) == meaning.offset
                  && !wasSummerTime(word, local)))) {
        found = meaning.offset;
      }
    }
    return found;
  }

  // Moscow's +04:00 was summer time, MSD, until 2011.
  private static boolean wasSummerTime(long word, long local) {
    return word == MSK && local < TimeRange.startOf(2011, 1, 1);
  }

  private static Meaning[] meanings(long word) {
    int i = Arrays.binarySearch(WORDS, word);
    return i < 0 ? new Meaning[0] : MEANINGS[i];
  }

  private static String choices(long word) {
    return Arrays.stream(meanings(word))
        .map(meaning -> Offsets.isoText(meaning.offset))
        .collect(Collectors.joining(" or "));
  }

  private static String advice(long word) {
    return "; set tsnorm.zone.abbreviations=" + EnglishWords.text(word) + "=<zone or offset>";
  }

  private static Map<Long, List<Meaning>> load() {
    String text;
    try (InputStream in = Abbreviations.class.getResourceAsStream("abbreviations.txt")) {
      text = new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Map<Long, List<Meaning>> table = new TreeMap<>();
    for (String line : text.replace("\n  ", " ").split("\n", -1)) {
      if (line.isEmpty() || line.startsWith("#")) {
        continue;
      }
      List<String> parts = List.of(line.split(" "));
      boolean common = !parts.get(0).endsWith("?");
      long word = EnglishWords.of(parts.get(0).replace("?", ""));
      int offset = ZoneOffset.of(parts.get(1)).getTotalSeconds();
      table.putIfAbsent(word, new ArrayList<>());
      table.get(word).add(new Meaning(offset, common, Set.copyOf(parts.subList(2, parts.size()))));
    }
    return table;
  }
}
