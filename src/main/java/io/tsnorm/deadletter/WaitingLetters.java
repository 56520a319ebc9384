package io.tsnorm.deadletter;

import io.tsnorm.broker.Cluster;
import io.tsnorm.broker.Letter;
import io.tsnorm.broker.TopicReader;
import io.tsnorm.config.JobConfig;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The letters that no replay has dealt with yet. Reading them changes nothing. */
public final class WaitingLetters {
  private WaitingLetters() {}

  /**
   * Shows each waiting letter to the visitor, for as long as it returns true.
   *
   * @return how many records were passed over because they are not letters of ours
   */
  public static long visit(JobConfig job, Predicate<Letter> visitor) {
    long foreign = 0;
    try (Cluster cluster = new Cluster(job.pipeline().clientSettings());
        TopicReader letters = new ReplayProgress(job, cluster).waitingLetters()) {
      while (!letters.atEnd()) {
        for (ConsumerRecord<byte[], byte[]> record : letters.next()) {
          Letter letter = Letter.read(record);
          if (letter == null) {
            foreign++;
          } else if (!visitor.test(letter)) {
            return foreign;
          }
        }
      }
    }
    return foreign;
  }
}
