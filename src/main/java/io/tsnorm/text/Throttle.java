package io.tsnorm.text;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Lets a few messages of each kind through in each period, and counts the rest. A period starts
 * with its first message. Kinds must come from a small set. Safe to share between threads.
 */
public final class Throttle {
  /** What {@link #admit} returns for a message that should not be shown. */
  public static final long HELD_BACK = -1;

  private final int perPeriod;
  private final long periodMillis;
  private final Map<Object, Period> periods = new ConcurrentHashMap<>();

  public Throttle(int perPeriod, long periodMillis) {
    this.perPeriod = perPeriod;
    this.periodMillis = periodMillis;
  }

  /** Returns {@link #HELD_BACK}, or how many of the kind were held back just before this one. */
  public long admit(Object kind, long nowMillis) {
    return periods.computeIfAbsent(kind, unused -> new Period()).admit(nowMillis);
  }

  /** As {@link #admit}, by a clock that is never set back. */
  public boolean admits(Object kind) {
    return admit(kind, System.nanoTime() / 1_000_000) != HELD_BACK;
  }

  /** Lets the next message of the kind through. */
  public void forget(Object kind) {
    periods.remove(kind);
  }

  private final class Period {
    private long start;
    private long count;

    synchronized long admit(long now) {
      if (count > 0 && now - start < periodMillis) {
        return count++ < perPeriod ? 0 : HELD_BACK;
      }
      long heldBack = Math.max(0, count - perPeriod);
      start = now;
      count = 1;
      return heldBack;
    }
  }
}
