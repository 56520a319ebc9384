package io.tsnorm.cli;

import io.tsnorm.broker.JobSettings;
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
      arity = "1..*",
      paramLabel = "CONFIG",
      description = "Properties files; later ones override earlier ones.")
  private List<Path> files = new ArrayList<>();

  @Mixin private SetOption set = new SetOption();

  Settings settings() {
    return set.load(files);
  }

  JobConfig job() {
    return JobSettings.check(settings());
  }
}
