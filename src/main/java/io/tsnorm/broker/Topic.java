package io.tsnorm.broker;

import static io.tsnorm.broker.KafkaSettings.number;

import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartitionInfo;

/**
 * A topic as the broker has it. Services that imitate Kafka leave some settings out, and Kafka's
 * defaults stand in for those.
 */
public record Topic(TopicDescription description, Map<String, String> config) {
  /** A retention without a limit. */
  static final long FOR_EVER = Long.MAX_VALUE;

  private static final long WEEK_MILLIS = 604_800_000;

  public String name() {
    return description.name();
  }

  public int partitions() {
    return description.partitions().size();
  }

  /** The lowest count, since a partition that is being moved lists its old and new replicas. */
  int replicas() {
    return description.partitions().stream().mapToInt(p -> p.replicas().size()).min().orElse(1);
  }

  int minInSync() {
    return (int) Math.min(number(config, "min.insync.replicas", 1), replicas());
  }

  String cleanupPolicy() {
    return config.getOrDefault("cleanup.policy", "delete");
  }

  boolean isCompacted() {
    return cleanupPolicy().contains("compact");
  }

  long retentionMillis() {
    return retention("retention.ms", WEEK_MILLIS);
  }

  long retentionBytes() {
    return retention("retention.bytes", -1);
  }

  private long retention(String key, long otherwise) {
    long limit = number(config, key, otherwise);
    return limit < 0 || !cleanupPolicy().contains("delete") ? FOR_EVER : limit;
  }

  public TopicLimits limits() {
    long maxBytes =
        Math.min(
            number(config, "max.message.bytes", TopicLimits.DEFAULTS.maxBytes()),
            Math.min(
                number(config, "segment.bytes", Integer.MAX_VALUE),
                number(config, "max.decompressed.message.bytes", Integer.MAX_VALUE)));
    if ("LogAppendTime".equals(config.get("message.timestamp.type"))) {
      // The broker replaces our timestamp, so it can neither be refused nor be too old.
      return new TopicLimits((int) maxBytes, FOR_EVER, FOR_EVER, FOR_EVER, isCompacted());
    }
    // Brokers before 3.6 have one limit for both directions.
    long either = number(config, "message.timestamp.difference.max.ms", FOR_EVER);
    return new TopicLimits(
        (int) maxBytes,
        Math.min(number(config, "message.timestamp.before.max.ms", FOR_EVER), either),
        Math.min(number(config, "message.timestamp.after.max.ms", FOR_EVER), either),
        retentionMillis(),
        isCompacted());
  }

  /** Names a partition that takes no writes now, and says why. */
  public Optional<String> whyUnwritable() {
    for (TopicPartitionInfo partition : description.partitions()) {
      String where = "partition " + partition.partition() + " of topic " + name();
      if (partition.leader() == null || partition.leader().isEmpty()) {
        return Optional.of(where + " has no leader; bring its brokers back");
      }
      if (partition.isr().size() < minInSync()) {
        return Optional.of(
            "%s has %s in-sync replicas, and its min.insync.replicas is %s; bring its brokers back"
                .formatted(where, partition.isr().size(), minInSync()));
      }
    }
    return Optional.empty();
  }
}
