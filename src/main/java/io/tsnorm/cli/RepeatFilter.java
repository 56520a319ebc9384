package io.tsnorm.cli;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.filter.Filter;
import ch.qos.logback.core.spi.FilterReply;
import java.util.HashMap;
import java.util.Map;

/**
 * Thins out libraries' warnings. While a broker is down each Kafka client warns every second, which
 * would bury all else; so each logger gets a few warnings in each half minute.
 */
final class RepeatFilter extends Filter<ILoggingEvent> {
  private static final long WINDOW_MILLIS = 30_000;
  private static final int PER_WINDOW = 5;

  private final Map<String, Integer> counts = new HashMap<>();
  private long window;

  @Override
  public synchronized FilterReply decide(ILoggingEvent event) {
    if (!Level.WARN.equals(event.getLevel()) || event.getLoggerName().startsWith("io.tsnorm")) {
      return FilterReply.NEUTRAL;
    }
    // Kafka Streams says this at every start, whatever is set, and the job has no global thread.
    if (String.valueOf(event.getMessage()).contains("not enabled for the GlobalThread")) {
      return FilterReply.DENY;
    }
    if (event.getTimeStamp() / WINDOW_MILLIS != window) {
      window = event.getTimeStamp() / WINDOW_MILLIS;
      counts.clear();
    }
    int count = counts.merge(event.getLoggerName(), 1, Integer::sum);
    return count <= PER_WINDOW ? FilterReply.NEUTRAL : FilterReply.DENY;
  }
}
