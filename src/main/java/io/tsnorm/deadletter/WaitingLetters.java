package io.tsnorm.deadletter;

import io.tsnorm.broker.Cluster;
import io.tsnorm.broker.DeletedOffsets;
import io.tsnorm.broker.TopicReader;
import io.tsnorm.config.JobConfig;
import io.tsnorm.delivery.Letter;
import io.tsnorm.delivery.PartitionProgress;
import io.tsnorm.delivery.ReplayProgress;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * One pass over the letters that are waiting, up to the end that their topic has when it begins.
 * Every {@code dlq} command is such a pass. Those that deal with letters also write its progress.
 */
public final class WaitingLetters {
  /** Takes a letter that the filter picked, and returns whether to go on. */
  interface Visitor {
    boolean visit(Letter letter, int partition);
  }

  private final JobConfig job;
  private final LetterFilter filter;
  private final List<DeletedOffsets> expired = new ArrayList<>();
  private long foreign;
  private long notPicked;
  private double fractionDone;

  public WaitingLetters(JobConfig job, LetterFilter filter) {
    this.job = job;
    this.filter = filter;
  }

  /** Shows each picked letter to the visitor for as long as it returns true. Changes nothing. */
  public void read(Predicate<Letter> visitor) {
    try (Cluster cluster = new Cluster(job.pipeline().clientSettings())) {
      pass(new ReplayProgress(job, cluster), (letter, partition) -> visitor.test(letter), () -> {});
    }
  }

  /** Marks a letter done before it is visited, so that the visitor can commit at any time. */
  void pass(ReplayProgress progress, Visitor visitor, Runnable afterEachStep) {
    try (TopicReader letters = progress.openLetters()) {
      expired.addAll(progress.expired(letters));
      double offsets = (double) letters.remaining();
      do {
        for (ConsumerRecord<byte[], byte[]> record : letters.next()) {
          if (!take(record, progress.of(record.partition()), visitor)) {
            return;
          }
        }
        // Past transaction markers too, which would later pass for letters that expired.
        letters
            .positions()
            .forEach((partition, at) -> progress.of(partition.partition()).reach(at));
        fractionDone = offsets == 0 ? 0 : 1 - letters.remaining() / offsets;
        afterEachStep.run();
      } while (!letters.atEnd());
      expired.addAll(letters.gaps());
    }
  }

  private boolean take(
      ConsumerRecord<byte[], byte[]> record, PartitionProgress progress, Visitor visitor) {
    if (progress.isDone(record.offset())) {
      return true;
    }
    Letter letter = Letter.read(record);
    if (letter == null) {
      foreign++;
      progress.markDone(record.offset());
      return true;
    }
    if (!filter.picks(letter, record.timestamp(), job.pipeline())) {
      notPicked++;
      progress.leaveWaiting(record.offset());
      return true;
    }
    progress.markDone(record.offset());
    return visitor.visit(letter, record.partition());
  }

  /** Returns how many records of the topic were passed over, not being letters of ours. */
  public long foreign() {
    return foreign;
  }

  /** Returns how many waiting letters the filter left alone. */
  public long notPicked() {
    return notPicked;
  }

  /** Returns where retention deleted letters that were waiting. */
  public List<DeletedOffsets> expired() {
    return expired;
  }

  public double fractionDone() {
    return fractionDone;
  }
}
