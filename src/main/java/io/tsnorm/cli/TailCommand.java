package io.tsnorm.cli;

import io.tsnorm.broker.TopicReader;
import io.tsnorm.cli.print.OutputPrinter;
import io.tsnorm.cli.print.Screen;
import io.tsnorm.cli.print.TimeTable;
import io.tsnorm.config.JobConfig;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "tail", description = "Prints the newest records of the output topic, decoded.")
final class TailCommand extends Subcommand implements Callable<Integer> {
  // Transaction markers and aborted records take up offsets too.
  private static final int SPARE_OFFSETS = 1000;

  @Mixin private JobOptions options = new JobOptions();

  @Option(
      names = {"-n", "--last"},
      paramLabel = "N",
      description = "The last N records of each partition (default: 20).")
  private int last = 20;

  @Option(names = "--from-beginning", description = "All records.")
  private boolean fromBeginning;

  @Option(
      names = {"-f", "--follow"},
      description = "Go on printing records as they come.")
  private boolean follow;

  @Option(names = "--json", description = "One JSON object a record.")
  private boolean json;

  private boolean namesTopics;

  @Override
  public Integer call() {
    if (last < 0) {
      throw usageError("--last cannot be negative");
    }
    JobConfig job = options.job(err());
    Screen out = out();
    namesTopics = job.pipeline().outputs().isPerInput();
    TimeTable table = TimeTable.on(out, (namesTopics ? "TOPIC:" : "") + "PARTITION@OFFSET", 0);
    Map<String, String> settings = job.pipeline().clientSettings();
    try (TopicReader reader =
            new TopicReader(
                settings, job.outputTopic(), namesTopics ? topic -> isOutput(job, topic) : null);
        OutputPrinter printer = new OutputPrinter(job.pipeline(), out)) {
      if (reader.atEnd() && !follow) {
        err().say(job.outputTopic() + " is empty; --follow waits.");
      }
      if (!fromBeginning) {
        newest(reader).values().forEach(kept -> print(kept, printer, table));
      }
      if (follow) {
        reader.follow();
      }
      // Checking for a closed pipe also flushes.
      while (!out.checkError() && !reader.atEnd()) {
        print(reader.next(), printer, table);
      }
    }
    return Main.DONE;
  }

  private static boolean isOutput(JobConfig job, String topic) {
    String input = job.pipeline().outputs().inputOf(topic);
    return input != null
        && job.pipeline().sourceOf(input) != null
        && job.whyUnusable(topic).isEmpty();
  }

  private Map<TopicPartition, Deque<ConsumerRecord<byte[], byte[]>>> newest(TopicReader reader) {
    Map<TopicPartition, Deque<ConsumerRecord<byte[], byte[]>>> newest =
        new TreeMap<>(
            Comparator.comparing(TopicPartition::topic).thenComparing(TopicPartition::partition));
    reader.seekToLast(2L * last + SPARE_OFFSETS);
    while (!reader.atEnd()) {
      for (ConsumerRecord<byte[], byte[]> record : reader.next()) {
        Deque<ConsumerRecord<byte[], byte[]>> kept =
            newest.computeIfAbsent(
                new TopicPartition(record.topic(), record.partition()),
                partition -> new ArrayDeque<>());
        kept.add(record);
        if (kept.size() > last) {
          kept.remove();
        }
      }
    }
    return newest;
  }

  private void print(
      Iterable<ConsumerRecord<byte[], byte[]>> records, OutputPrinter printer, TimeTable table) {
    for (ConsumerRecord<byte[], byte[]> record : records) {
      if (json) {
        out().println(printer.json(record));
      } else {
        String topic = namesTopics ? record.topic() + ":" : "";
        printer.row(topic + record.partition() + "@" + record.offset(), record, table);
      }
    }
  }
}
