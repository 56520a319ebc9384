package io.tsnorm.broker;

import io.tsnorm.config.InputTopics;
import io.tsnorm.config.JobConfig;
import io.tsnorm.text.SafeText;
import io.tsnorm.text.Suggest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The job's topics as the broker has them now. */
public final class JobTopics {
  private static final Logger LOG = LoggerFactory.getLogger(JobTopics.class);

  private static final List<Integer> ANY_SIZE =
      List.of(TopicLimits.LETTER_ROOM_BYTES, Integer.MAX_VALUE);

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
   * Returns the outputs of the inputs that there are, and the shared one even if there are none.
   *
   * @throws io.tsnorm.config.SettingsException if the job would read one of them
   */
  public Set<String> outputs() {
    Set<String> outputs = new TreeSet<>();
    job.pipeline().outputs().shared().ifPresent(outputs::add);
    inputs.keySet().forEach(input -> outputs.add(job.outputOf(input)));
    return outputs;
  }

  /** Returns how many partitions the outputs have, if they are like their inputs. */
  public int outputPartitions() {
    IntStream counts = inputs.values().stream().mapToInt(topic -> topic.partitions().size());
    return job.pipeline().outputs().isPerInput() ? counts.sum() : counts.max().orElse(1);
  }

  /**
   * Prepares the topics that are known before any record, with a producer that suits any output.
   *
   * @param checkOnly to give the same result or failure, but change nothing
   */
  public Destinations prepare(boolean checkOnly, Consumer<String> warnings) {
    Optional<TopicLimits> shared =
        job.pipeline().outputs().shared().map(name -> prepareOutput(name, checkOnly, warnings));
    Destinations destinations =
        new Destinations(
            shared.map(limits -> List.of(limits.maxBytes())).orElse(ANY_SIZE),
            outputPartitions(),
            prepareLetters(checkOnly, warnings),
            job.pipeline().clientSettings());
    shared.ifPresent(limits -> destinations.add(job.outputTopic(), limits));
    return destinations;
  }

  /**
   * Creates an output if it is missing, and reads its limits. Its input may be newer than we are.
   */
  public TopicLimits prepareOutput(String name, boolean checkOnly, Consumer<String> warnings) {
    Optional<String> why = job.whyUnusable(name);
    if (why.isPresent()) {
      throw new BrokerException(
          "output topic " + SafeText.quote(name) + " " + why.get(), false, null);
    }
    return prepare(name, checkOnly, warnings);
  }

  /** The same for the dead-letter topic. */
  public TopicLimits prepareLetters(boolean checkOnly, Consumer<String> warnings) {
    return prepare(job.deadLetterTopic(), checkOnly, warnings);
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
    return TopicRisks.of(job, inputsOf(topic.name()), topic).stream()
        .map(risk -> role(topic.name()) + " " + topic.name() + " " + risk)
        .toList();
  }

  /** Says what one of our topics would be created with. */
  public String describePlan(String topic) {
    return describe(plan(topic, inputsOf(topic)));
  }

  public String role(String topic) {
    return topic.equals(job.deadLetterTopic()) ? "dead-letter topic" : "output topic";
  }

  private TopicLimits prepare(String name, boolean checkOnly, Consumer<String> warnings) {
    if (cluster.describe(name) == null) {
      Inputs model = inputsOf(name);
      TopicPlan plan = plan(name, model);
      refuseIfSplit(name, plan.binding().getOrDefault(TopicPlan.POLICY, "").contains("compact"));
      TopicPlan made = create(plan, model, checkOnly, warnings);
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

  private TopicPlan create(
      TopicPlan plan, Inputs model, boolean checkOnly, Consumer<String> warnings) {
    String name = plan.name();
    if (!job.createTopics()) {
      throw unfit(name, "does not exist; create it, or set tsnorm.create.topics=true");
    }
    TopicPlan made = new TopicCreator(cluster, model, warnings).create(plan, checkOnly);
    if (!checkOnly) {
      LOG.info("Created topic {} with {}", name, describe(made));
    }
    return made;
  }

  private TopicPlan plan(String name, Inputs model) {
    Map<String, String> settings = job.pipeline().clientSettings();
    return name.equals(job.deadLetterTopic())
        ? TopicPlan.letters(name, model, settings)
        : TopicPlan.output(name, model, settings);
  }

  private static String describe(TopicPlan plan) {
    String config = plan.wholeConfig().toString();
    return "partitions=%s, replicas=%s, %s"
        .formatted(
            plan.partitions(),
            plan.replicas() < 0 ? "the broker's default" : plan.replicas(),
            SafeText.escape(config.substring(1, config.length() - 1), 1000));
  }

  /**
   * Returns the inputs whose records go to one of our topics. They are read only when needed, since
   * a job whose topics exist can do without the permission.
   */
  private Inputs inputsOf(String name) {
    String own = name.equals(job.deadLetterTopic()) ? null : job.pipeline().outputs().inputOf(name);
    return own == null
        ? allInputs()
        : new Inputs(
            cluster.topics(cluster.describe(List.of(own)).values()), job.pipeline().splits());
  }

  private synchronized Inputs allInputs() {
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
