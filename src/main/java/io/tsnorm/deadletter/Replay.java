package io.tsnorm.deadletter;

import io.tsnorm.broker.BrokerException;
import io.tsnorm.broker.Cluster;
import io.tsnorm.broker.Delivery;
import io.tsnorm.broker.Destinations;
import io.tsnorm.broker.JobTopics;
import io.tsnorm.broker.Letter;
import io.tsnorm.broker.Router;
import io.tsnorm.broker.TopicReader;
import io.tsnorm.config.JobConfig;
import io.tsnorm.pipeline.InputRecord;
import io.tsnorm.pipeline.Pipeline;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.ApplicationRecoverableException;
import org.jspecify.annotations.Nullable;

/**
 * Runs the waiting letters through the current pipeline. Each becomes an output record or a new
 * letter, in the transaction that marks the old one as dealt with.
 */
public final class Replay {
  private final JobConfig job;
  private final boolean dryRun;
  private final Summary stillWaiting;
  private long normalized;
  private long refused;
  private long foreign;
  private double fractionDone;

  public Replay(JobConfig job, boolean dryRun) {
    this.job = job;
    this.dryRun = dryRun;
    this.stillWaiting = new Summary(job.pipeline());
  }

  /** Replays up to the end that the topic has now, and tells the listener after each step. */
  public void run(Consumer<Replay> listener) {
    try (Cluster cluster = new Cluster(job.pipeline().clientSettings());
        Pipeline pipeline =
            dryRun ? Pipeline.dryRun(job.pipeline()) : Pipeline.open(job.pipeline())) {
      ReplayProgress progress = new ReplayProgress(job, cluster);
      JobTopics topics = new JobTopics(cluster, job);
      Destinations destinations = dryRun ? topics.preview() : topics.prepare();
      if (!dryRun) {
        pipeline.register();
      }
      // The writer first: only when it has stopped other replays is the progress final.
      try (ReplayWriter writer = dryRun ? null : new ReplayWriter(job, destinations, progress);
          TopicReader letters = progress.waitingLetters();
          Router router = new Router(job, pipeline.newNormalizer(), destinations);
          Originals originals = new Originals(job.pipeline().clientSettings(), cluster)) {
        double offsets = (double) letters.remaining();
        while (!letters.atEnd()) {
          step(letters.next(), router, originals, writer);
          fractionDone = 1 - letters.remaining() / offsets;
          listener.accept(this);
        }
      }
    } catch (KafkaException e) {
      throw explain(e);
    }
  }

  private void step(
      List<ConsumerRecord<byte[], byte[]>> records,
      Router router,
      Originals originals,
      @Nullable ReplayWriter writer) {
    for (ConsumerRecord<byte[], byte[]> record : records) {
      Letter letter = Letter.read(record);
      Delivery delivery = letter == null ? null : retry(letter, router, originals);
      if (delivery == null) {
        foreign++;
      } else if (delivery.letter() == null) {
        normalized++;
      } else {
        refused++;
        stillWaiting.add(delivery.letter());
      }
      if (writer != null) {
        writer.add(record.partition(), record.offset(), delivery);
      }
    }
    if (writer != null) {
      writer.commit();
    }
  }

  private Delivery retry(Letter letter, Router router, Originals originals) {
    if (job.pipeline().sourceOf(letter.original().topic()) == null) {
      String why = "No source reads the letter's topic any more. Add it to tsnorm.input.topics.";
      return router.fit(letter.retried(why), System.currentTimeMillis());
    }
    InputRecord original = originals.of(letter);
    if (original == null) {
      String why =
          "The record was too large to keep in its letter, and its topic no longer has it.";
      return router.fit(letter.retried(why), System.currentTimeMillis());
    }
    return router.route(original, letter.attempts(), System.currentTimeMillis());
  }

  private static BrokerException explain(KafkaException failure) {
    if (BrokerException.causes(failure).stream()
        .anyMatch(ApplicationRecoverableException.class::isInstance)) {
      return new BrokerException(
          "another replay took over, or the broker gave up on a transaction; nothing was lost or"
              + " doubled, and it is safe to replay again",
          true,
          failure);
    }
    return BrokerException.of("finish the replay, which is safe to run again", failure);
  }

  public long normalized() {
    return normalized;
  }

  public long refused() {
    return refused;
  }

  /** Returns how many records of the topic were passed over, not being letters of ours. */
  public long foreign() {
    return foreign;
  }

  public double fractionDone() {
    return fractionDone;
  }

  public Summary stillWaiting() {
    return stillWaiting;
  }
}
