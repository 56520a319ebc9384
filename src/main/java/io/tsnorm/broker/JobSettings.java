package io.tsnorm.broker;

import io.tsnorm.config.JobConfig;
import io.tsnorm.config.Problems;
import io.tsnorm.config.Settings;
import io.tsnorm.pipeline.Pipeline;

/** Puts the settings before every part of the job that has a say in them. */
public final class JobSettings {
  private JobSettings() {}

  /**
   * Returns the job's settings, having asked no server.
   *
   * @throws io.tsnorm.config.SettingsException with every problem at once
   */
  public static JobConfig check(Settings settings) {
    Problems problems = new Problems();
    JobConfig job = settings.job(problems);
    Pipeline.check(job.pipeline(), problems);
    KafkaChecks.checkJob(settings.clientSettings(), problems);
    problems.throwIfAny();
    return job;
  }
}
