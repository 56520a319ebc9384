package io.tsnorm.cli;

import io.tsnorm.broker.IdleKeys;
import io.tsnorm.broker.JobSettings;
import io.tsnorm.cli.print.Screen;
import io.tsnorm.config.JobConfig;
import io.tsnorm.config.Settings;
import io.tsnorm.stream.Preflight;
import io.tsnorm.text.SafeText;
import io.tsnorm.time.ZoneDatabase;
import java.time.Instant;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "check",
    description =
        "Checks the settings, then the broker, topics and registry, and tries a sample of the input. Writes no record.")
final class CheckCommand extends Subcommand implements Callable<Integer> {
  @Mixin private JobOptions options = new JobOptions();

  @Option(names = "--offline", description = "Check the settings alone.")
  private boolean offline;

  private boolean failed;

  @Override
  public Integer call() {
    Settings settings = options.settings();
    JobConfig job = JobSettings.check(settings);
    report(Preflight.Verdict.OK, "settings");
    settings.variablesInForce().ifPresent(line -> report(Preflight.Verdict.OK, line));
    settings.variableWarnings().forEach(line -> report(Preflight.Verdict.WARNING, line));
    IdleKeys.of(job).forEach(line -> report(Preflight.Verdict.WARNING, line));
    ZoneDatabase rules = job.pipeline().zoneRules();
    ZoneRulesAge.warning(rules, Instant.now())
        .ifPresentOrElse(
            line -> report(Preflight.Verdict.WARNING, line),
            () -> report(Preflight.Verdict.OK, "zone rules " + rules));
    if (!offline) {
      new Preflight(job, this::report).run();
    }
    return failed ? Main.FAILED : Main.DONE;
  }

  private void report(Preflight.Verdict verdict, String line) {
    failed |= verdict == Preflight.Verdict.PROBLEM;
    Screen out = out();
    out.say(
        "%-8s ".formatted(verdict.name().toLowerCase(Locale.ROOT)), SafeText.escape(line, 1500));
    out.flush();
  }
}
