package io.tsnorm.broker;

import io.tsnorm.config.JobConfig;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.encoding.SafeText;
import io.tsnorm.encoding.Suggest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.clients.admin.TopicDescription;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The job's topics as the broker has them now. */
public final class JobTopics {
  private static final Logger LOG = LoggerFactory.getLogger(JobTopics.class);

  // For a letter's headers, and for the envelope's fields.
  private static final int HEADROOM_BYTES = 64 << 10;
  private static final int MAX_GROWTH_BYTES = 8 << 20;

  private final Cluster cluster;
  private final JobConfig job;
  private final Set<String> visible;
  private final Map<String, TopicDescription> inputs;

  public JobTopics(Cluster cluster, JobConfig job) {
    this.cluster = cluster;
    this.job = job;
    this.visible = cluster.topicNames();
    Set<String> wanted = new TreeSet<>();
    job.pipeline().sources().forEach(source -> wanted.addAll(source.topics()));
    visible.stream().filter(topic -> job.pipeline().sourceOf(topic) != null).forEach(wanted::add);
    // Described by name, since a listing hides a topic that we may not see as if it were missing.
    this.inputs = cluster.describe(wanted);
  }

  public Set<String> inputs() {
    return new TreeSet<>(inputs.keySet());
  }

  /** Returns a line for each input that the job would have to wait for. */
  public List<String> missingInputs() {
    List<String> lines = new ArrayList<>();
    for (SourceConfig source : job.pipeline().sources()) {
      for (String topic : source.topics()) {
        if (!inputs.containsKey(topic)) {
          lines.add(
              "input topic %s does not exist; create it, or correct %sinput.topics%s"
                  .formatted(SafeText.quote(topic), source.keyPrefix(), similarTo(topic)));
        }
      }
      if (source.topicPattern() != null && inputs.isEmpty()) {
        lines.add(
            "no topic matches %s; create one, or correct %sinput.pattern"
                .formatted(SafeText.quote(source.topicPattern().pattern()), source.keyPrefix()));
      }
    }
    return lines;
  }

  private String similarTo(String topic) {
    return Suggest.nearest(topic, visible).map(name -> " (there is " + name + ")").orElse("");
  }

  /** Returns the largest batch that an input topic accepts. */
  public int largestInput() {
    return inputs.keySet().stream()
        .mapToInt(topic -> cluster.limits(topic).maxBytes())
        .max()
        .orElse(TopicLimits.DEFAULTS.maxBytes());
  }

  /** Creates our two topics where they are missing, and reads their limits. */
  public Destinations prepare() {
    TopicLimits output = prepare(job.outputTopic(), false);
    TopicLimits letters = prepare(job.deadLetterTopic(), false);
    return Destinations.of(output, letters, job.pipeline().clientSettings());
  }

  /** Returns what {@link #prepare} would, and fails where it would, but changes nothing. */
  public Destinations preview() {
    return Destinations.of(
        preview(job.outputTopic()),
        preview(job.deadLetterTopic()),
        job.pipeline().clientSettings());
  }

  /** The same for one of our two topics. */
  public TopicLimits preview(String topic) {
    return prepare(topic, true);
  }

  private TopicLimits prepare(String topic, boolean checkOnly) {
    boolean forLetters = topic.equals(job.deadLetterTopic());
    if (cluster.describe(topic) == null) {
      int room = create(topic, forLetters, checkOnly);
      if (checkOnly) {
        TopicLimits usual = TopicLimits.DEFAULTS;
        return new TopicLimits(room, usual.maxBeforeMillis(), usual.maxAfterMillis(), false);
      }
    }
    TopicLimits limits = cluster.limits(topic);
    if (forLetters && limits.compacted()) {
      throw unfit(topic, "is compacted, which would delete letters; set cleanup.policy=delete");
    }
    if (forLetters && limits.maxBytes() < Letter.MIN_ROOM_BYTES) {
      throw unfit(
          topic, "has no room for a letter; raise max.message.bytes to " + Letter.MIN_ROOM_BYTES);
    }
    return limits;
  }

  private int create(String topic, boolean forLetters, boolean checkOnly) {
    if (!job.createTopics()) {
      throw unfit(topic, "does not exist; create it, or set tsnorm.create.topics=true");
    }
    int partitions =
        inputs.values().stream().mapToInt(input -> input.partitions().size()).max().orElse(1);
    long largest = largestInput();
    // Output can outgrow its input: a code page becomes UTF-8, and each timestamp gains fields.
    long growth = forLetters ? 0 : Math.min(2 * largest, MAX_GROWTH_BYTES);
    int room = (int) Math.min(largest + largest / 512 + growth + HEADROOM_BYTES, Integer.MAX_VALUE);
    String bytes = String.valueOf(room);
    cluster.create(
        topic,
        partitions,
        forLetters
            ? Map.of("max.message.bytes", bytes, "cleanup.policy", "delete")
            : Map.of("max.message.bytes", bytes),
        checkOnly);
    if (!checkOnly) {
      LOG.info(
          "Created topic {} with partitions={}, max.message.bytes={}", topic, partitions, room);
    }
    return room;
  }

  private BrokerException unfit(String topic, String why) {
    String role = topic.equals(job.deadLetterTopic()) ? "dead-letter" : "output";
    return new BrokerException(role + " topic " + SafeText.quote(topic) + " " + why, false, null);
  }
}
