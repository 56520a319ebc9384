package io.tsnorm.broker;

import io.tsnorm.config.InputTopics;
import io.tsnorm.config.JobConfig;
import io.tsnorm.text.SafeText;
import io.tsnorm.text.Suggest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The job's topics as the broker has them now. */
public final class JobTopics {
  private static final Logger LOG = LoggerFactory.getLogger(JobTopics.class);

  private final Cluster cluster;
  private final JobConfig job;
  private final Set<String> visible;
  private final Map<String, TopicDescription> inputs;
  private @Nullable Inputs inputFacts;

  public JobTopics(Cluster cluster, JobConfig job) {
    this.cluster = cluster;
    this.job = job;
    this.visible = cluster.topicNames();
    Set<String> wanted = new TreeSet<>();
    job.pipeline().inputs().forEach(input -> wanted.addAll(input.names()));
    visible.stream().filter(topic -> job.pipeline().sourceOf(topic) != null).forEach(wanted::add);
    // Described by name, since a listing hides a topic that we may not see as if it were missing.
    this.inputs = cluster.describe(wanted);
  }

  public Set<String> inputs() {
    return new TreeSet<>(inputs.keySet());
  }

  /** Returns a line for each input that the job would have to wait for. */
  public List<String> missingInputs() {
    List<String> lines = new ArrayList<>(missingListedInputs());
    for (InputTopics input : job.pipeline().inputs()) {
      if (input.pattern() != null && inputs.isEmpty()) {
        lines.add(
            "no topic matches %s; create one, or correct %sinput.pattern"
                .formatted(SafeText.quote(input.pattern().pattern()), input.source().keyPrefix()));
      }
    }
    return lines;
  }

  /** The same for the topics that the settings name. */
  public List<String> missingListedInputs() {
    List<String> lines = new ArrayList<>();
    for (InputTopics input : job.pipeline().inputs()) {
      for (String topic : input.names()) {
        if (!inputs.containsKey(topic)) {
          lines.add(
              "input topic %s does not exist; create it, or correct %sinput.topics%s"
                  .formatted(SafeText.quote(topic), input.source().keyPrefix(), similarTo(topic)));
        }
      }
    }
    return lines;
  }

  private String similarTo(String topic) {
    return Suggest.nearest(topic, visible).map(name -> " (there is " + name + ")").orElse("");
  }

  /** Returns every partition of the inputs. */
  public Set<TopicPartition> inputPartitions() {
    return Cluster.partitionsOf(inputs.values());
  }

  /**
   * Creates our two topics where they are missing, and reads their limits.
   *
   * @param checkOnly to give the same result or failure, but change nothing
   */
  public Destinations prepare(boolean checkOnly, Consumer<String> warnings) {
    return Destinations.of(
        prepare(job.outputTopic(), checkOnly, warnings),
        prepare(job.deadLetterTopic(), checkOnly, warnings),
        job.pipeline().clientSettings());
  }

  /** Creates the topic for replay's notes, if it is missing. */
  public static void prepareReplayTopic(Cluster cluster, JobConfig job, Consumer<String> warnings) {
    if (cluster.describe(job.replayTopic()) == null) {
      TopicPlan plan = TopicPlan.progress(job.replayTopic(), cluster.topic(job.deadLetterTopic()));
      new TopicCreator(cluster, new Inputs(List.of(), false), warnings).create(plan, false);
    }
  }

  /** Returns a line for each way in which one of our topics keeps less than the inputs do. */
  public List<String> risks(Topic topic) {
    return TopicRisks.of(job, inputFacts(), topic).stream()
        .map(risk -> role(topic.name()) + " " + topic.name() + " " + risk)
        .toList();
  }

  /** Says what one of our topics would be created with. */
  public String describePlan(String topic) {
    return describe(plan(topic));
  }

  public String role(String topic) {
    return topic.equals(job.deadLetterTopic()) ? "dead-letter topic" : "output topic";
  }

  /** Prepares one of our two topics. */
  public TopicLimits prepare(String name, boolean checkOnly, Consumer<String> warnings) {
    if (cluster.describe(name) == null) {
      refuseIfSplit(
          name, plan(name).binding().getOrDefault(TopicPlan.POLICY, "").contains("compact"));
      TopicPlan made = create(name, checkOnly, warnings);
      if (checkOnly) {
        return new Topic(new TopicDescription(name, false, List.of()), made.wholeConfig()).limits();
      }
    }
    TopicLimits limits = cluster.topic(name).limits();
    boolean forLetters = name.equals(job.deadLetterTopic());
    if (forLetters && limits.compacted()) {
      throw unfit(name, "is compacted, which would delete letters; set cleanup.policy=delete");
    }
    refuseIfSplit(name, limits.compacted());
    if (forLetters && limits.maxBytes() < TopicLimits.LETTER_ROOM_BYTES) {
      throw unfit(
          name,
          "has no room for a letter; raise max.message.bytes to " + TopicLimits.LETTER_ROOM_BYTES);
    }
    return limits;
  }

  private void refuseIfSplit(String name, boolean compacted) {
    if (compacted && job.pipeline().splits()) {
      throw unfit(
          name,
          "is compacted, so of a record's events, which share its key, only the last would be kept; set cleanup.policy=delete, or remove tsnorm.split");
    }
  }

  private TopicPlan create(String name, boolean checkOnly, Consumer<String> warnings) {
    if (!job.createTopics()) {
      throw unfit(name, "does not exist; create it, or set tsnorm.create.topics=true");
    }
    TopicPlan made =
        new TopicCreator(cluster, inputFacts(), warnings).create(plan(name), checkOnly);
    if (!checkOnly) {
      LOG.info("Created topic {} with {}", name, describe(made));
    }
    return made;
  }

  private TopicPlan plan(String name) {
    Map<String, String> settings = job.pipeline().clientSettings();
    return name.equals(job.deadLetterTopic())
        ? TopicPlan.letters(name, inputFacts(), settings)
        : TopicPlan.output(name, inputFacts(), settings);
  }

  private static String describe(TopicPlan plan) {
    String config = plan.wholeConfig().toString();
    return "partitions=%s, replicas=%s, %s"
        .formatted(
            plan.partitions(),
            plan.replicas() < 0 ? "the broker's default" : plan.replicas(),
            SafeText.escape(config.substring(1, config.length() - 1), 1000));
  }

  /** Read only when needed, since a job whose topics exist can do without the permission. */
  private Inputs inputFacts() {
    if (inputFacts == null) {
      boolean mayGrow = job.pipeline().inputs().stream().anyMatch(input -> input.pattern() != null);
      inputFacts = new Inputs(cluster.topics(inputs.values()), mayGrow || job.pipeline().splits());
    }
    return inputFacts;
  }

  private BrokerException unfit(String topic, String why) {
    return new BrokerException(role(topic) + " " + SafeText.quote(topic) + " " + why, false, null);
  }
}
