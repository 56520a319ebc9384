package io.tsnorm.encoding.internal.scan;

import io.tsnorm.time.Zone;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.ArrayList;
import java.util.List;

/**
 * A zone's offsets, found without searching or allocating from 1970 to 2106, and asked of its rules
 * outside those years. Immutable.
 */
public final class ZoneTable {
  private static final long END = 1L << 32;
  private static final int BUCKET_BITS = 22; // 49 days, so most buckets hold no change
  private static final int DAY = 86_400;

  private final Zone zone;
  private final ZoneRules rules;
  private final long[] changes; // when the offset changes, then one that never comes
  private final int[] offsets; // offsets[i] holds until changes[i]
  private final short[] firstChange; // for each bucket, the first change that can concern it

  ZoneTable(Zone zone) {
    this.zone = zone;
    rules = zone.rules();
    Instant start = Instant.ofEpochSecond(-2 * DAY);
    List<ZoneOffsetTransition> found = new ArrayList<>();
    for (ZoneOffsetTransition next = rules.nextTransition(start);
        next != null && next.toEpochSecond() < END + DAY;
        next = rules.nextTransition(next.getInstant())) {
      found.add(next);
    }
    changes = new long[found.size() + 1];
    offsets = new int[found.size() + 2];
    offsets[0] = rules.getOffset(start).getTotalSeconds();
    for (int i = 0; i < found.size(); i++) {
      changes[i] = found.get(i).toEpochSecond();
      offsets[i + 1] = found.get(i).getOffsetAfter().getTotalSeconds();
    }
    changes[found.size()] = 2 * END;
    firstChange = new short[found.isEmpty() ? 1 : (int) (END >> BUCKET_BITS)];
    short change = 0;
    for (int bucket = 0; bucket < firstChange.length; bucket++) {
      while (changes[change] < ((long) bucket << BUCKET_BITS) - DAY) {
        change++;
      }
      firstChange[bucket] = change;
    }
  }

  public Zone zone() {
    return zone;
  }

  public String id() {
    return zone.id();
  }

  public int offsetAt(long epochSecond) {
    if (epochSecond < 0 || epochSecond >= END) {
      return rules.getOffset(Instant.ofEpochSecond(epochSecond)).getTotalSeconds();
    }
    int i = firstChange(epochSecond);
    while (epochSecond >= changes[i]) {
      i++;
    }
    return offsets[i];
  }

  /**
   * Returns two offsets for a reading of the zone's clocks, to be taken apart by {@link #before}
   * and {@link #after}. They differ if it falls in a change: a gap if they rise, else an overlap.
   */
  long offsetsAtLocal(long localSecond) {
    if (localSecond < 0 || localSecond >= END) {
      return offsetsFromRules(localSecond);
    }
    int i = firstChange(localSecond);
    while (localSecond >= changes[i] + Math.max(offsets[i], offsets[i + 1])) {
      i++;
    }
    boolean inChange = localSecond >= changes[i] + Math.min(offsets[i], offsets[i + 1]);
    return pair(offsets[i], offsets[inChange ? i + 1 : i]);
  }

  static int before(long offsets) {
    return (int) (offsets >> 32);
  }

  static int after(long offsets) {
    return (int) offsets;
  }

  /** Returns the offset that the zone calls by a word at that reading of its clocks, or ABSENT. */
  int offsetCalled(long word, long localSecond) {
    long offsets = offsetsAtLocal(localSecond);
    if (before(offsets) < after(offsets)) {
      return Fields.ABSENT; // the clocks never showed it
    }
    if (isCalled(word, localSecond, before(offsets))) {
      return before(offsets);
    }
    return isCalled(word, localSecond, after(offsets)) ? after(offsets) : Fields.ABSENT;
  }

  private boolean isCalled(long word, long localSecond, int offset) {
    String name = zone.abbreviation(localSecond - offset, offset);
    return name != null && EnglishWords.of(name) == word;
  }

  public boolean isSummerTime(long epochSecond) {
    return rules.isDaylightSavings(Instant.ofEpochSecond(epochSecond));
  }

  /** Returns the change that a local time in a gap or an overlap falls in. */
  ZoneOffsetTransition changeAtLocal(long localSecond) {
    return rules.getTransition(LocalDateTime.ofEpochSecond(localSecond, 0, ZoneOffset.UTC));
  }

  private int firstChange(long second) {
    return firstChange[(int) (second >> BUCKET_BITS) & (firstChange.length - 1)];
  }

  private long offsetsFromRules(long localSecond) {
    LocalDateTime local = LocalDateTime.ofEpochSecond(localSecond, 0, ZoneOffset.UTC);
    ZoneOffsetTransition change = rules.getTransition(local);
    int before = rules.getOffset(local).getTotalSeconds();
    return pair(before, change == null ? before : change.getOffsetAfter().getTotalSeconds());
  }

  private static long pair(int before, int after) {
    return (long) before << 32 | (after & 0xffff_ffffL);
  }
}
