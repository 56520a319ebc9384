package io.tsnorm.stream;

import io.tsnorm.broker.BrokerException;
import io.tsnorm.broker.Cluster;
import io.tsnorm.broker.JobTopics;
import io.tsnorm.broker.KafkaSettings;
import io.tsnorm.broker.TopicLimits;
import io.tsnorm.config.JobConfig;
import io.tsnorm.pipeline.Pipeline;
import io.tsnorm.registry.RegistryException;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.kafka.common.acl.AclOperation;

/** Internal: finds out whether the job would start, and changes nothing. */
public final class Preflight {
  /** How one check went. */
  public enum Verdict {
    OK,
    WARNING,
    PROBLEM
  }

  private final JobConfig job;
  private final BiConsumer<Verdict, String> report;

  public Preflight(JobConfig job, BiConsumer<Verdict, String> report) {
    this.job = job;
    this.report = report;
  }

  /** Reports each check as it is made, and goes on after a problem where it can. */
  public void run() {
    attempt(this::checkKafka);
    attempt(this::checkRegistry);
  }

  private void checkKafka() {
    try (Cluster cluster = new Cluster(job.pipeline().clientSettings())) {
      int brokers = cluster.ping();
      report.accept(Verdict.OK, "broker: " + brokers + " in the cluster");
      attempt(() -> checkTransactions(cluster, brokers));
      attempt(() -> checkTopics(cluster));
      attempt(() -> checkGroup(cluster));
    }
  }

  /** With too few brokers the transaction log is never created, and the job would wait for ever. */
  private void checkTransactions(Cluster cluster, int brokers) {
    String guarantee =
        KafkaSettings.streams(job.pipeline().clientSettings()).get("processing.guarantee");
    int replicas = cluster.transactionLogReplicas();
    if (!"at_least_once".equals(guarantee) && replicas > brokers) {
      report.accept(
          Verdict.PROBLEM,
          "exactly-once needs the brokers' transaction log, which wants %s replicas of %s brokers; on the brokers, lower transaction.state.log.replication.factor and transaction.state.log.min.isr"
              .formatted(replicas, brokers));
    }
  }

  private void checkTopics(Cluster cluster) {
    JobTopics topics = new JobTopics(cluster, job);
    topics.missingInputs().forEach(line -> report.accept(Verdict.PROBLEM, line));
    for (String topic : topics.inputs()) {
      if (permits(cluster, topic, AclOperation.READ)) {
        report.accept(Verdict.OK, "input topic " + topic);
      }
    }
    int largestInput = topics.largestInput();
    for (String topic : List.of(job.outputTopic(), job.deadLetterTopic())) {
      attempt(() -> checkOwnTopic(cluster, topic, topics.preview(topic), largestInput));
    }
  }

  private void checkOwnTopic(Cluster cluster, String topic, TopicLimits limits, int largestInput) {
    boolean output = topic.equals(job.outputTopic());
    String name = (output ? "output topic " : "dead-letter topic ") + topic;
    if (cluster.describe(topic) == null) {
      report.accept(Verdict.OK, name + " will be created");
    } else if (permits(cluster, topic, AclOperation.WRITE)) {
      report.accept(Verdict.OK, name);
    }
    if (limits.maxBytes() <= largestInput) {
      report.accept(
          Verdict.WARNING,
          "%s takes %s bytes and the input up to %s, so the largest records %s; raise its max.message.bytes"
              .formatted(
                  name,
                  limits.maxBytes(),
                  largestInput,
                  output ? "will be TOO_LARGE" : "will leave letters without a value"));
    }
    if (limits.compacted()) {
      report.accept(
          Verdict.WARNING, name + " is compacted, so records without a key will be dead-lettered");
    }
  }

  private boolean permits(Cluster cluster, String topic, AclOperation operation) {
    boolean permitted = cluster.permits(topic, operation);
    if (!permitted) {
      report.accept(
          Verdict.PROBLEM,
          "no %s permission on topic %s; grant the ACLs that docs/operations.md lists"
              .formatted(operation, topic));
    }
    return permitted;
  }

  private void checkGroup(Cluster cluster) {
    int partitions = cluster.committedPartitions(job.applicationId());
    report.accept(
        Verdict.OK,
        "group "
            + job.applicationId()
            + (partitions == 0 ? " is new" : " resumes from its committed offsets"));
  }

  private void checkRegistry() {
    try (Pipeline pipeline = Pipeline.open(job.pipeline())) {
      pipeline.verify();
      report.accept(
          Verdict.OK,
          job.pipeline().serializer() == null
              ? "schema registry"
              : "schema registry, except that tsnorm.output.serializer is not tried");
    }
  }

  private void attempt(Runnable check) {
    try {
      check.run();
    } catch (BrokerException | RegistryException e) {
      report.accept(Verdict.PROBLEM, String.valueOf(e.getMessage()));
    }
  }
}
