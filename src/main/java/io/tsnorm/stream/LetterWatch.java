package io.tsnorm.stream;

import io.tsnorm.broker.BrokerException;
import io.tsnorm.broker.Cluster;
import io.tsnorm.broker.DeletedOffsets;
import io.tsnorm.broker.TopicReader;
import io.tsnorm.config.JobConfig;
import io.tsnorm.delivery.ReplayProgress;
import java.util.List;
import java.util.function.Consumer;

/** Notices when retention deletes dead letters that were still waiting. */
final class LetterWatch {
  private final JobConfig job;
  private final Cluster cluster;
  private final Consumer<String> warnings;
  private long deletedOffsets;

  LetterWatch(JobConfig job, Cluster cluster, Consumer<String> warnings) {
    this.job = job;
    this.cluster = cluster;
    this.warnings = warnings;
  }

  /** Returns what is lost, if the topic's start has moved since the last look, which is seldom. */
  List<DeletedOffsets> look() {
    long deleted =
        cluster.offsets().starts(cluster.partitionsOf(job.deadLetterTopic())).values().stream()
            .mapToLong(Long::longValue)
            .sum();
    if (deleted == deletedOffsets) {
      return List.of();
    }
    List<DeletedOffsets> expired = List.of();
    try {
      ReplayProgress progress = new ReplayProgress(job, cluster);
      try (TopicReader letters = progress.openLetters()) {
        expired = progress.expired(letters);
      }
    } catch (BrokerException e) {
      if (e.isPassing()) {
        throw e;
      }
      warnings.accept("dead letters have expired, and may have been waiting: " + e.getMessage());
    }
    deletedOffsets = deleted;
    return expired;
  }
}
