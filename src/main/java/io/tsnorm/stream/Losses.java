package io.tsnorm.stream;

import io.tsnorm.broker.DeletedOffsets;
import io.tsnorm.config.JobConfig;
import io.tsnorm.config.SourceConfig;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs and counts what retention deleted before the job, or a replay, got to it. */
final class Losses {
  private static final Logger LOG = LoggerFactory.getLogger(Job.class);

  private final JobConfig job;
  private final JobMetrics metrics;
  // An aborted transaction takes the job back to before a gap, and letters stay expired.
  private final Map<TopicPartition, DeletedOffsets> reported = new HashMap<>();

  Losses(JobConfig job, JobMetrics metrics) {
    this.job = job;
    this.metrics = metrics;
  }

  void input(DeletedOffsets gap) {
    DeletedOffsets news = unreported(gap);
    SourceConfig source = job.pipeline().sourceOf(gap.partition().topic());
    if (news != null && source != null) {
      metrics.inputGaps(source.name()).add(news.offsets());
      LOG.error(
          "Input was deleted before the job read it, and is lost: {}. Raise the topic's retention, or keep the job closer to its end",
          news);
    }
  }

  void letters(DeletedOffsets gap) {
    DeletedOffsets news = unreported(gap);
    if (news != null) {
      metrics.expiredLetters().add(news.offsets());
      LOG.error(
          "Dead letters expired while they were waiting, and are lost: {}. Raise the topic's retention, or run tsnorm dlq replay or discard sooner",
          news);
    }
  }

  private synchronized @Nullable DeletedOffsets unreported(DeletedOffsets gap) {
    DeletedOffsets last = reported.put(gap.partition(), gap);
    if (last == null || gap.to() < last.to() || gap.from() >= last.to()) {
      return gap;
    }
    return gap.to() == last.to() ? null : new DeletedOffsets(gap.partition(), last.to(), gap.to());
  }
}
