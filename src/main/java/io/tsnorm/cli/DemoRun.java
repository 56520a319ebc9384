package io.tsnorm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.broker.BrokerException;
import io.tsnorm.broker.Cluster;
import io.tsnorm.broker.JobTopics;
import io.tsnorm.broker.KafkaSettings;
import io.tsnorm.broker.TopicPlan;
import io.tsnorm.broker.TopicReader;
import io.tsnorm.config.JobConfig;
import io.tsnorm.stream.Job;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Sends events through the real job, and reads both of its topics back. */
final class DemoRun {
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final String MAX_EVENT_BYTES = String.valueOf(16 << 20);

  @SuppressWarnings("ArrayRecordComponent") // Bytes in passing, never compared.
  record Event(String label, String topic, byte[] value) {}

  private final List<Event> events;
  private volatile boolean cancelled;

  DemoRun(List<Event> events) {
    this.events = events;
  }

  void cancel() {
    cancelled = true;
  }

  /** Returns what each event became, in the events' order. */
  List<ConsumerRecord<byte[], byte[]>> through(JobConfig config) {
    Map<String, String> settings = config.pipeline().clientSettings();
    try (Cluster cluster = new Cluster(settings)) {
      config.pipeline().inputs().stream()
          .flatMap(input -> input.names().stream())
          .forEach(
              topic ->
                  cluster.create(
                      TopicPlan.plain(topic, Map.of("max.message.bytes", MAX_EVENT_BYTES)), false));
      new JobTopics(cluster, config).prepare(false, warning -> {});
    }
    Job job = new Job(config);
    CompletableFuture<Void> running =
        CompletableFuture.runAsync(job::run, task -> new Thread(task, "tsnorm-demo").start());
    try {
      send(settings);
      return collect(config, running);
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    } finally {
      job.stop();
      running.exceptionally(reportedAbove -> null).join();
    }
  }

  /** Each event's key is its index, which is how results find their place again. */
  private void send(Map<String, String> settings) {
    Map<String, Object> config = KafkaSettings.producer(settings);
    config.put("max.request.size", MAX_EVENT_BYTES);
    try (KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(config)) {
      List<Future<?>> acks = new ArrayList<>();
      for (Event event : events) {
        byte[] key = Integer.toString(acks.size()).getBytes(UTF_8);
        acks.add(producer.send(new ProducerRecord<>(event.topic(), key, event.value())));
      }
      for (Future<?> ack : acks) {
        ack.get();
      }
    } catch (ExecutionException | InterruptedException e) {
      throw BrokerException.of("send the events", e);
    }
  }

  private List<ConsumerRecord<byte[], byte[]>> collect(
      JobConfig config, CompletableFuture<Void> running) {
    Map<String, String> settings = config.pipeline().clientSettings();
    SortedMap<Integer, ConsumerRecord<byte[], byte[]>> results = new TreeMap<>();
    long start = System.nanoTime();
    try (TopicReader output = new TopicReader(settings, config.outputTopic());
        TopicReader letters = new TopicReader(settings, config.deadLetterTopic())) {
      output.follow();
      letters.follow();
      while (results.size() < events.size()) {
        if (running.isDone()) {
          running.join();
        }
        if (cancelled || System.nanoTime() - start > PATIENCE.toNanos()) {
          throw new CancellationException(
              "stopped after " + results.size() + " of " + events.size() + " records");
        }
        for (TopicReader reader : List.of(output, letters)) {
          reader.next().forEach(r -> results.put(Integer.valueOf(new String(r.key(), UTF_8)), r));
        }
      }
    }
    return List.copyOf(results.values());
  }
}
