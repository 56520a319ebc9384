package io.tsnorm.registry;

import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * Paces look-ups that find nothing, as records of random bytes cause: a burst of 50, then 50 a
 * second. A look-up pays before it starts and is refunded if it finds a schema.
 */
final class MissBudget {
  private static final int BURST = 50;
  private static final long COST_NANOS = Duration.ofSeconds(1).dividedBy(50).toNanos();

  private final LongSupplier nanoTime;
  // When the budget will be full again.
  private long fullAt;

  MissBudget(LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
    fullAt = nanoTime.getAsLong();
  }

  /** Pays for one look-up, and returns how long it has to wait. */
  synchronized Duration pay() {
    long now = nanoTime.getAsLong();
    long owed = Math.max(0, fullAt - now) + COST_NANOS;
    fullAt = now + owed;
    return Duration.ofNanos(Math.max(0, owed - BURST * COST_NANOS));
  }

  synchronized void refund() {
    fullAt -= COST_NANOS;
  }
}
