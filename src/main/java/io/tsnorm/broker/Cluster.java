package io.tsnorm.broker;

import io.tsnorm.encoding.SafeText;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.UnaryOperator;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsResult;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** The few questions that we put to the brokers. Every failure is a {@link BrokerException}. */
public final class Cluster implements AutoCloseable {
  private static final int SETTLE_TRIES = 50;
  private static final long SETTLE_MILLIS = 100;

  private final Admin admin;
  private final String servers;

  public Cluster(Map<String, String> settings) {
    servers = SafeText.escape(settings.getOrDefault("bootstrap.servers", ""), 200);
    try {
      admin = Admin.create(KafkaSettings.admin(settings));
    } catch (KafkaException e) {
      throw BrokerException.of("connect to " + servers, e);
    }
  }

  /** Returns the number of brokers. */
  public int ping() {
    return await("reach the broker at " + servers, admin.describeCluster().nodes()).size();
  }

  Set<String> topicNames() {
    return await("list the topics at " + servers, admin.listTopics().names());
  }

  /** Returns null if there is no such topic. */
  public @Nullable TopicDescription describe(String topic) {
    return describe(List.of(topic)).get(topic);
  }

  /** Leaves out the topics that do not exist. */
  Map<String, TopicDescription> describe(Collection<String> topics) {
    Map<String, TopicDescription> found = new HashMap<>();
    admin
        .describeTopics(topics)
        .topicNameValues()
        .forEach(
            (topic, future) -> {
              try {
                found.put(topic, await("describe topic " + topic + " at " + servers, future));
              } catch (BrokerException e) {
                if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
                  throw e;
                }
              }
            });
    return found;
  }

  TopicLimits limits(String topic) {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    String doing = "read the limits of topic " + topic;
    // A topic that was just created takes a moment to reach every broker.
    for (int tries = 1; ; tries++) {
      try {
        return TopicLimits.of(settingsOf(resource, doing));
      } catch (BrokerException e) {
        if (!(e.getCause() instanceof UnknownTopicOrPartitionException) || tries == SETTLE_TRIES) {
          throw e;
        }
        pause();
      }
    }
  }

  /** Creates a topic with the broker's default replication, unless another instance just did. */
  public void create(String topic, int partitions, Map<String, String> config, boolean checkOnly) {
    NewTopic wanted =
        new NewTopic(topic, Optional.of(partitions), Optional.empty()).configs(config);
    CreateTopicsOptions options = new CreateTopicsOptions().validateOnly(checkOnly);
    try {
      await("create topic " + topic, admin.createTopics(List.of(wanted), options).all());
    } catch (BrokerException e) {
      if (!(e.getCause() instanceof TopicExistsException)) {
        throw e;
      }
    }
    if (!checkOnly) {
      limits(topic);
    }
  }

  /** Whether we may do this to the topic, as far as the broker tells. */
  public boolean permits(String topic, AclOperation operation) {
    DescribeTopicsOptions options = new DescribeTopicsOptions().includeAuthorizedOperations(true);
    return await(
            "describe topic " + topic,
            admin.describeTopics(List.of(topic), options).allTopicNames())
        .values()
        .stream()
        .map(TopicDescription::authorizedOperations)
        .allMatch(allowed -> allowed == null || allowed.isEmpty() || allowed.contains(operation));
  }

  /** Returns how many replicas a new transaction log wants; 0 if it exists, or we may not ask. */
  public int transactionLogReplicas() {
    try {
      if (describe("__transaction_state") != null) {
        return 0;
      }
      Node node = await("list the brokers", admin.describeCluster().nodes()).iterator().next();
      ConfigResource broker = new ConfigResource(ConfigResource.Type.BROKER, node.idString());
      String replicas =
          settingsOf(broker, "read the broker's settings")
              .apply("transaction.state.log.replication.factor");
      return replicas == null ? 0 : Integer.parseInt(replicas);
    } catch (BrokerException e) {
      // The job itself needs no permission for either question.
      return 0;
    }
  }

  private UnaryOperator<@Nullable String> settingsOf(ConfigResource resource, String doing) {
    Config config = await(doing, admin.describeConfigs(List.of(resource)).all()).get(resource);
    return key -> {
      ConfigEntry entry = config == null ? null : config.get(key);
      return entry == null ? null : entry.value();
    };
  }

  /** Returns for how many partitions the group has committed an offset. */
  public int committedPartitions(String group) {
    ListConsumerGroupOffsetsResult offsets = admin.listConsumerGroupOffsets(group);
    String doing = "read the offsets of group " + SafeText.quote(group);
    return await(doing, offsets.partitionsToOffsetAndMetadata()).size();
  }

  private static <T> T await(String doing, KafkaFuture<T> future) {
    try {
      return future.get();
    } catch (ExecutionException e) {
      throw BrokerException.of(doing, e.getCause() == null ? e : e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw BrokerException.of(doing, e);
    }
  }

  private static void pause() {
    try {
      Thread.sleep(SETTLE_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
