package io.tsnorm.cli;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import io.tsnorm.config.LogConfig;
import java.nio.charset.StandardCharsets;
import org.slf4j.LoggerFactory;

/**
 * Sets up Logback in code: a logback.xml in our jar would take over the logging of projects that
 * embed us. It steps aside when the user names a Logback file of their own.
 */
final class Logging {
  private Logging() {}

  /** For commands whose output is for a person. */
  static void silence() {
    configure(new LogConfig("off", "off", false));
  }

  static void configure(LogConfig config) {
    if (System.getProperty("logback.configurationFile") != null
        || !(LoggerFactory.getILoggerFactory() instanceof LoggerContext context)) {
      return;
    }
    context.reset();
    LayoutWrappingEncoder<ILoggingEvent> encoder = new LayoutWrappingEncoder<>();
    encoder.setLayout(new LogLayout(config.json(), config.level().equals("debug")));
    encoder.setCharset(StandardCharsets.UTF_8);
    ConsoleAppender<ILoggingEvent> stderr = new ConsoleAppender<>();
    stderr.setContext(context);
    stderr.setTarget("System.err");
    stderr.setEncoder(encoder);
    stderr.addFilter(new RepeatFilter());
    stderr.start();
    Logger root = context.getLogger(Logger.ROOT_LOGGER_NAME);
    root.addAppender(stderr);
    root.setLevel(Level.toLevel(config.kafkaLevel()));
    // It would report an error each time that the job ends a poll early to spare its heap.
    context
        .getLogger("org.apache.kafka.clients.consumer.internals.CompletedFetch")
        .setLevel(Level.OFF);
    context.getLogger("io.tsnorm").setLevel(Level.toLevel(config.level()));
  }
}
