package io.tsnorm.cli;

import io.tsnorm.broker.IdleKeys;
import io.tsnorm.broker.JobSettings;
import io.tsnorm.broker.KafkaSettings;
import io.tsnorm.config.JobConfig;
import io.tsnorm.config.Problems;
import io.tsnorm.config.Settings;
import io.tsnorm.config.SettingsException;
import io.tsnorm.stream.Job;
import io.tsnorm.time.ZoneDatabase;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "run", description = "Runs the stream job until it is stopped.")
final class RunCommand implements Callable<Integer> {
  @Mixin private JobOptions options = new JobOptions();

  @Override
  public Integer call() {
    Settings settings = options.settings();
    JobConfig config = JobSettings.check(settings);
    Job job = new Job(config);
    try (StopSignal signal = new StopSignal(job::stop)) {
      Logging.configure(settings.log(new Problems()));
      Logger log = LoggerFactory.getLogger(Job.class);
      OutOfMemory.endsTheProcess();
      ZoneDatabase rules = config.pipeline().zoneRules();
      announce(settings, rules, log);
      ZoneRulesAge.warning(rules, Instant.now()).ifPresent(line -> log.warn("{}", line));
      IdleKeys.of(config).forEach(line -> log.warn("{}", line));
      try {
        job.run();
      } catch (RuntimeException e) {
        if (!log.isErrorEnabled()) {
          throw e;
        }
        // Through the log, so that it is JSON when the rest is.
        log.debug("The fault in full", e);
        log.error("Exiting: {}", e.getMessage() == null ? e.toString() : e.getMessage());
        return e instanceof SettingsException ? Main.USAGE : Main.FAILED;
      }
      signal.stoppedCleanly();
      return Main.DONE;
    }
  }

  private static void announce(Settings settings, ZoneDatabase rules, Logger log) {
    log.info("Starting {}", Version.text(rules));
    settings.variablesInForce().ifPresent(line -> log.info("Taking {}", line));
    settings.variableWarnings().forEach(line -> log.warn("{}", line));
    Map<String, String> clients = new HashMap<>(KafkaSettings.streams(settings.clientSettings()));
    clients.putAll(settings.clientSettings());
    settings.describe(clients).forEach((key, value) -> log.info("Setting {}={}", key, value));
  }
}
