package io.tsnorm.stream;

import io.tsnorm.config.JobConfig;
import io.tsnorm.delivery.Delivery;
import io.tsnorm.input.InputRecord;
import io.tsnorm.pipeline.Outcome;
import io.tsnorm.text.SafeText;
import io.tsnorm.text.Throttle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs a refusal of each code a minute, and once each reason for an unusual Kafka timestamp. */
final class RecordLog {
  // A user's logging configuration may name these.
  private static final Logger REFUSALS = LoggerFactory.getLogger("io.tsnorm.stream.RefusalLog");
  private static final Logger STAMPS = LoggerFactory.getLogger("io.tsnorm.stream.StampLog");

  private final JobConfig job;
  private final Throttle everyMinute = new Throttle(1, 60_000);
  private final Throttle once = new Throttle(1, Long.MAX_VALUE);

  RecordLog(JobConfig job) {
    this.job = job;
  }

  void note(InputRecord input, Delivery delivery, long now) {
    Delivery.Stamping stamping = delivery.stamping();
    if (delivery.outcome() instanceof Outcome.Rejected why) {
      noteRefusal(input, why, now);
    } else if (stamping != Delivery.Stamping.AS_ASKED
        && once.admit(stamping, now) != Throttle.HELD_BACK) {
      STAMPS.warn(
          "{}, partition {}, offset {}: {}. This is logged once",
          input.topic(),
          input.partition(),
          input.offset(),
          stamping.explain(delivery.topic()));
    }
  }

  private void noteRefusal(InputRecord input, Outcome.Rejected why, long now) {
    long others = everyMinute.admit(why.code(), now);
    if (others == Throttle.HELD_BACK) {
      return;
    }
    REFUSALS.warn(
        "{}{} ({}, partition {}, offset {}), sent to {}{}: {}",
        why.code(),
        why.field().isEmpty() ? "" : " in field " + SafeText.quote(why.field()),
        input.topic(),
        input.partition(),
        input.offset(),
        job.deadLetterTopic(),
        others == 0 ? "" : " like " + others + " more since the last such line",
        why.message());
  }
}
