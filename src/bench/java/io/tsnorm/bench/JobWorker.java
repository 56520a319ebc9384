package io.tsnorm.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.broker.JobSettings;
import io.tsnorm.config.Settings;
import io.tsnorm.stream.Job;
import io.tsnorm.stream.NormalizerTopology;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Produced;

/**
 * A JVM that runs one kind of job again and again, so that it stays warm and no other kind shapes
 * its compiled code. Every kind gets the same client settings: ours.
 */
final class JobWorker implements AutoCloseable {
  enum Kind {
    TSNORM,
    COPY,
    /** Copies each value into one of the envelope's size, without reading it. */
    PADDED,
    USUAL
  }

  private static final int ENVELOPE_BYTES = 80;

  private final Process process;
  private final PrintStream commands;
  private final BufferedReader replies;

  JobWorker(Kind kind) throws IOException {
    this(kind, 256);
  }

  JobWorker(Kind kind, int heapMegabytes) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of("-Xmx" + heapMegabytes + "m", "-XX:+UseParallelGC", "-XX:+ExitOnOutOfMemoryError"));
    String options = System.getenv().getOrDefault("JAVA_OPTS", "").strip();
    if (!options.isEmpty()) {
      command.addAll(List.of(options.split("\\s+")));
    }
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(JobWorker.class.getName(), kind.name()));
    process = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    commands = new PrintStream(process.getOutputStream(), true, UTF_8);
    replies = new BufferedReader(new InputStreamReader(process.getInputStream(), UTF_8));
  }

  void start(Map<String, String> settings) {
    ask(settings.entrySet().stream().map(Object::toString).collect(Collectors.joining("\t")));
  }

  void stop() {
    ask("stop");
  }

  Duration cpuTime() {
    return process.info().totalCpuDuration().orElseThrow();
  }

  /** Returns the bytes of heap in use after a full collection. */
  long liveHeap() {
    return Long.parseLong(ask("heap"));
  }

  private String ask(String command) {
    commands.println(command);
    try {
      for (String line = replies.readLine(); line != null; line = replies.readLine()) {
        if (line.startsWith("reply ")) {
          return line.substring("reply ".length());
        }
      }
      throw new IllegalStateException("the job's JVM ended");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    commands.close();
    process.onExit().join();
  }

  public static void main(String[] args) throws Exception {
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    AutoCloseable running = null;
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      switch (line) {
        case "stop" -> running.close();
        case "heap" -> System.gc();
        default -> running = run(Kind.valueOf(args[0]), parse(line));
      }
      System.out.println(
          "reply " + ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
    }
    System.exit(0);
  }

  private static Map<String, String> parse(String line) {
    Map<String, String> settings = new HashMap<>();
    for (String pair : line.split("\t")) {
      settings.put(pair.substring(0, pair.indexOf('=')), pair.substring(pair.indexOf('=') + 1));
    }
    return settings;
  }

  private static AutoCloseable run(Kind kind, Map<String, String> settings) {
    if (kind == Kind.TSNORM) {
      Job job = new Job(JobSettings.check(Settings.of(settings)));
      Thread thread = new Thread(job::run);
      thread.start();
      return () -> {
        job.stop();
        thread.join();
      };
    }
    StreamsBuilder builder = new StreamsBuilder();
    KStream<byte[], byte[]> input =
        builder.stream(
            settings.get("tsnorm.input.topics"),
            Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()));
    KStream<byte[], byte[]> output =
        switch (kind) {
          case USUAL -> input.processValues(UsualProcessor::new);
          case PADDED -> input.mapValues(in -> Arrays.copyOf(in, in.length + ENVELOPE_BYTES));
          default -> input;
        };
    output.to(
        settings.get("tsnorm.output.topic"), Produced.with(Serdes.ByteArray(), Serdes.ByteArray()));
    Properties properties = new Properties();
    properties.putAll(settings);
    KafkaStreams streams =
        new KafkaStreams(builder.build(), NormalizerTopology.streamsConfig(properties));
    streams.start();
    return streams;
  }
}
