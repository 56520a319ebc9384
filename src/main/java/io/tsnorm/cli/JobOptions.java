package io.tsnorm.cli;

import io.tsnorm.broker.ClientKeys;
import io.tsnorm.broker.JobSettings;
import io.tsnorm.cli.print.Screen;
import io.tsnorm.config.JobConfig;
import io.tsnorm.config.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The settings files and overrides of a command that works on a job's topics. */
final class JobOptions {

  @Parameters(
      arity = "0..*",
      paramLabel = "CONFIG",
      description =
          "Properties files; later ones override earlier ones, and TSNORM_ variables override them all.")
  private List<Path> files = new ArrayList<>();

  @Mixin private SetOption set = new SetOption();

  /** For a command that reports on the variables in its own way. */
  Settings settings() {
    return set.over(files, ClientKeys.all());
  }

  JobConfig job(Screen err) {
    return JobSettings.check(set.over(files, ClientKeys.all(), err));
  }
}
