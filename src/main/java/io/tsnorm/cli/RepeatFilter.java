package io.tsnorm.cli;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.filter.Filter;
import ch.qos.logback.core.spi.FilterReply;
import io.tsnorm.text.Throttle;

/**
 * Thins out libraries' warnings. While a broker is down each Kafka client warns every second, which
 * would bury all else; so each logger gets a few warnings in each half minute.
 */
final class RepeatFilter extends Filter<ILoggingEvent> {
  private final Throttle warnings = new Throttle(5, 30_000);

  @Override
  public FilterReply decide(ILoggingEvent event) {
    if (!Level.WARN.equals(event.getLevel()) || event.getLoggerName().startsWith("io.tsnorm")) {
      return FilterReply.NEUTRAL;
    }
    // Kafka Streams says this at every start, whatever is set, and the job has no global thread.
    if (String.valueOf(event.getMessage()).contains("not enabled for the GlobalThread")) {
      return FilterReply.DENY;
    }
    return warnings.admits(event.getLoggerName()) ? FilterReply.NEUTRAL : FilterReply.DENY;
  }
}
