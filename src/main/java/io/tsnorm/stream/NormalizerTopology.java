package io.tsnorm.stream;

import io.tsnorm.broker.Destinations;
import io.tsnorm.broker.JobSettings;
import io.tsnorm.broker.KafkaSettings;
import io.tsnorm.broker.TopicLimits;
import io.tsnorm.config.InputTopics;
import io.tsnorm.config.JobConfig;
import io.tsnorm.config.Settings;
import io.tsnorm.delivery.Delivery;
import io.tsnorm.delivery.Router;
import io.tsnorm.pipeline.Pipeline;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.processor.TopicNameExtractor;

/**
 * Builds the job's topology, for applications that run Kafka Streams themselves:
 *
 * <pre>{@code
 * new KafkaStreams(NormalizerTopology.build(settings), NormalizerTopology.streamsConfig(settings))
 * }</pre>
 *
 * <p>Unlike {@code tsnorm run}, it asks no broker. So the topics must exist, and records are held
 * against Kafka's default limits: 1 MiB, and a timestamp at most an hour ahead.
 */
public final class NormalizerTopology {
  private static final String OUTPUT = "output";
  private static final String DEAD_LETTERS = "dead-letters";
  private static final String OUTPUT_IN_PLACE = "output-in-place";
  private static final String DEAD_LETTERS_IN_PLACE = "dead-letters-in-place";
  private static final String INPUT = "input";
  private static final String NORMALIZE = "normalize";

  private NormalizerTopology() {}

  /**
   * Builds the topology from the keys of a settings file.
   *
   * @throws IllegalArgumentException listing every problem in the settings
   */
  public static Topology build(Properties settings) {
    JobConfig job = check(settings);
    RegistryOutage outage = new RegistryOutage();
    return build(
        job,
        Pipeline.open(job.pipeline()),
        assumedLimits(job),
        outage,
        new JobMetrics(job, outage));
  }

  /**
   * Returns the Kafka Streams settings to run it with: those given, over the job's defaults.
   *
   * @throws IllegalArgumentException listing every problem in the settings
   */
  public static Properties streamsConfig(Properties settings) {
    JobConfig job = check(settings);
    return streamsConfig(job, assumedLimits(job));
  }

  static Properties streamsConfig(JobConfig job, Destinations destinations) {
    Properties config = new Properties();
    config.putAll(KafkaSettings.streams(job.pipeline().clientSettings()));
    destinations.producerSettings().forEach((key, value) -> config.put("producer." + key, value));
    if (job.pipeline().outputs().isPerInput()) {
      // A topic's first send waits this long for metadata. Hundreds would outlast a transaction.
      config.putIfAbsent("producer.retry.backoff.ms", config.getOrDefault("retry.backoff.ms", "5"));
    }
    return config;
  }

  @SuppressWarnings("removal") // Of the only abstract method that a partitioner has.
  static Topology build(
      JobConfig job,
      Pipeline pipeline,
      Destinations destinations,
      RegistryOutage outage,
      JobMetrics metrics) {
    RecordLog log = new RecordLog(job);
    // A partitioner is told nothing of the input, so the key that it sees is the whole delivery.
    Serializer<Delivery> key = (topic, delivery) -> delivery.key();
    StreamPartitioner<Delivery, byte[]> partitioner =
        (topic, delivery, value, count) ->
            Optional.ofNullable(delivery.partition(count)).map(Set::of);
    ByteArraySerializer bytes = new ByteArraySerializer();
    Topology topology =
        source(job.pipeline().inputs())
            .addProcessor(
                NORMALIZE,
                () ->
                    new NormalizeProcessor(
                        () -> new Router(job, pipeline.newNormalizer(), destinations),
                        metrics,
                        log,
                        outage),
                INPUT);
    topology.addSink(
        DEAD_LETTERS_IN_PLACE, job.deadLetterTopic(), key, bytes, partitioner, NORMALIZE);
    // Each plain sink comes last, since Kafka's metrics of a named topic are those of its last
    // sink.
    topology.addSink(DEAD_LETTERS, job.deadLetterTopic(), key, bytes, NORMALIZE);
    if (job.pipeline().outputs().isPerInput()) {
      TopicNameExtractor<Delivery, byte[]> topic = (delivery, value, context) -> delivery.topic();
      return topology
          .addSink(OUTPUT_IN_PLACE, topic, key, bytes, partitioner, NORMALIZE)
          .addSink(OUTPUT, topic, key, bytes, NORMALIZE);
    }
    return topology
        .addSink(OUTPUT_IN_PLACE, job.outputTopic(), key, bytes, partitioner, NORMALIZE)
        .addSink(OUTPUT, job.outputTopic(), key, bytes, NORMALIZE);
  }

  /** A sink with a partitioner asks for the topic's metadata for each record, so most avoid it. */
  static String sinkOf(Delivery delivery) {
    if (delivery.inputPartition() < 0) {
      return delivery.isLetter() ? DEAD_LETTERS : OUTPUT;
    }
    return delivery.isLetter() ? DEAD_LETTERS_IN_PLACE : OUTPUT_IN_PLACE;
  }

  /** One node reads all sources, since Kafka Streams dies when two nodes match the same topic. */
  private static Topology source(List<InputTopics> inputs) {
    List<String> topics = new ArrayList<>();
    List<String> patterns = new ArrayList<>();
    for (InputTopics input : inputs) {
      topics.addAll(input.names());
      if (input.pattern() != null) {
        patterns.add("(?:" + input.pattern().pattern() + ")");
      }
    }
    AutoOffsetReset asConfigured = null;
    TimestampExtractor time =
        (record, partitionTime) -> NormalizeProcessor.lift(record.timestamp());
    ByteArrayDeserializer bytes = new ByteArrayDeserializer();
    if (patterns.isEmpty()) {
      return new Topology()
          .addSource(asConfigured, INPUT, time, bytes, bytes, topics.toArray(String[]::new));
    }
    topics.forEach(topic -> patterns.add(Pattern.quote(topic)));
    Pattern any = Pattern.compile(String.join("|", patterns));
    return new Topology().addSource(asConfigured, INPUT, time, bytes, bytes, any);
  }

  private static JobConfig check(Properties properties) {
    Map<String, String> settings = new HashMap<>();
    properties.stringPropertyNames().forEach(key -> settings.put(key, properties.getProperty(key)));
    // Kafka's users often put numbers and classes into Properties.
    properties.forEach((key, value) -> settings.put(key.toString(), text(value)));
    return JobSettings.check(Settings.of(settings));
  }

  private static String text(Object value) {
    if (value instanceof List<?> list) {
      return String.join(",", list.stream().map(NormalizerTopology::text).toList());
    }
    return value instanceof Class<?> type ? type.getName() : value.toString();
  }

  private static Destinations assumedLimits(JobConfig job) {
    // Kafka's default producer limit, which holds even if streamsConfig is not used.
    TopicLimits usual = TopicLimits.DEFAULTS.atMost(1 << 20);
    return Destinations.assuming(usual, job.pipeline().clientSettings());
  }
}
