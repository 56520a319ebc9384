package io.tsnorm.stream;

import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Says why the job is waiting, at once and then every half minute, and when the wait is over. */
final class WaitLog {
  private static final Logger LOG = LoggerFactory.getLogger(Job.class);
  private static final long REPEAT_NANOS = 30_000_000_000L;

  private final String awaited;
  private volatile @Nullable String reason;
  private long loggedAt;

  WaitLog(String awaited) {
    this.awaited = awaited;
  }

  synchronized void waiting(String why) {
    if (reason == null || System.nanoTime() - loggedAt > REPEAT_NANOS) {
      loggedAt = System.nanoTime();
      LOG.warn("Waiting for {}, nothing is lost: {}", awaited, why);
    }
    reason = why;
  }

  synchronized void over() {
    if (reason != null) {
      reason = null;
      LOG.info("No longer waiting for {}", awaited);
    }
  }

  boolean isWaiting() {
    return reason != null;
  }
}
