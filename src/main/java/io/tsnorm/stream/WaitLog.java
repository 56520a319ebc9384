package io.tsnorm.stream;

import io.tsnorm.text.Throttle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Says why the job is waiting, at once and then every half minute, and when the wait is over. */
final class WaitLog {
  private static final Logger LOG = LoggerFactory.getLogger(Job.class);

  private final String awaited;
  private final Throttle warnings = new Throttle(1, 30_000);
  private volatile boolean isWaiting;

  WaitLog(String awaited) {
    this.awaited = awaited;
  }

  synchronized void waiting(String why) {
    if (warnings.admits(awaited)) {
      LOG.warn("Waiting for {}, nothing is lost: {}", awaited, why);
    }
    isWaiting = true;
  }

  synchronized void over() {
    if (isWaiting) {
      isWaiting = false;
      warnings.forget(awaited);
      LOG.info("No longer waiting for {}", awaited);
    }
  }

  boolean isWaiting() {
    return isWaiting;
  }
}
