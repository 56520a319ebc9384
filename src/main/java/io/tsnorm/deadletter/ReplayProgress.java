package io.tsnorm.deadletter;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.broker.BrokerException;
import io.tsnorm.broker.Cluster;
import io.tsnorm.broker.TopicReader;
import io.tsnorm.config.JobConfig;
import io.tsnorm.encoding.SafeText;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * How far replay has got in each partition of the dead-letter topic. It is kept in a compacted
 * topic, not as a group's offsets: those expire after a week without use, and letters that outlive
 * them would be replayed twice.
 *
 * <p>A key is {@code TOPIC_ID/PARTITION}, so that a dead-letter topic made anew starts afresh. A
 * value is the first offset still waiting, in decimal. Later releases must go on reading this.
 */
final class ReplayProgress {
  private final JobConfig job;
  private final Cluster cluster;
  private final String keyPrefix;

  ReplayProgress(JobConfig job, Cluster cluster) {
    this.job = job;
    this.cluster = cluster;
    TopicDescription letters = cluster.describe(job.deadLetterTopic());
    if (letters == null) {
      throw new BrokerException(
          "dead-letter topic %s does not exist; has the job run against this broker?"
              .formatted(SafeText.quote(job.deadLetterTopic())),
          false,
          null);
    }
    keyPrefix = letters.topicId() + "/";
  }

  void createTopic() {
    if (cluster.describe(job.replayTopic()) == null) {
      cluster.create(job.replayTopic(), 1, Map.of("cleanup.policy", "compact"), false);
    }
  }

  /** Returns a reader over the letters that are waiting now. */
  TopicReader waitingLetters() {
    Map<Integer, Long> offsets = read();
    TopicReader letters = new TopicReader(job.pipeline().clientSettings(), job.deadLetterTopic());
    offsets.forEach(letters::seek);
    return letters;
  }

  /** Returns the record that notes progress, to be sent in the transaction that made it. */
  ProducerRecord<byte[], byte[]> note(int partition, long nextOffset) {
    return new ProducerRecord<>(
        job.replayTopic(),
        0,
        (keyPrefix + partition).getBytes(UTF_8),
        Long.toString(nextOffset).getBytes(UTF_8));
  }

  private Map<Integer, Long> read() {
    Map<Integer, Long> offsets = new HashMap<>();
    if (cluster.describe(job.replayTopic()) == null) {
      return offsets;
    }
    try (TopicReader notes = new TopicReader(job.pipeline().clientSettings(), job.replayTopic())) {
      while (!notes.atEnd()) {
        for (ConsumerRecord<byte[], byte[]> note : notes.next()) {
          String key = note.key() == null ? "" : new String(note.key(), UTF_8);
          if (key.startsWith(keyPrefix) && note.value() != null) {
            offsets.put(
                Integer.parseInt(key.substring(keyPrefix.length())),
                Long.parseLong(new String(note.value(), UTF_8)));
          }
        }
      }
    }
    return offsets;
  }
}
