package io.tsnorm.stream;

import io.tsnorm.broker.TopicSample;
import io.tsnorm.config.JobConfig;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.extract.Limits;
import io.tsnorm.input.InputRecord;
import io.tsnorm.pipeline.Normalizer;
import io.tsnorm.pipeline.Outcome;
import io.tsnorm.stream.Preflight.Verdict;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.apache.kafka.common.utils.Utils;

/** Runs the latest records of an input topic through the settings, and says how they fare. */
final class SampleCheck {
  private static final int MAX_RECORDS = 200;
  private static final int MAX_BYTES = 16 << 20;

  private record Refusals(Outcome.Rejected first, int count) {
    Refusals plus(Refusals later) {
      return new Refusals(first, count + later.count);
    }

    String counted() {
      return count + " " + first.code();
    }
  }

  private final JobConfig job;
  private final Normalizer normalizer;
  private final BiConsumer<Verdict, String> report;

  SampleCheck(JobConfig job, Normalizer normalizer, BiConsumer<Verdict, String> report) {
    this.job = job;
    this.normalizer = normalizer;
    this.report = report;
  }

  void check(String topic, int partitions) {
    List<InputRecord> records =
        TopicSample.latest(
            job.pipeline().clientSettings(), topic, MAX_RECORDS, MAX_BYTES, Limits.RECORD_BYTES);
    if (records.isEmpty()) {
      report.accept(Verdict.OK, "sample of " + topic + ": no records to try yet");
      return;
    }
    checkReading(topic, records);
    checkKeys(topic, records, partitions);
  }

  private void checkReading(String topic, List<InputRecord> records) {
    Map<ErrorCode, Refusals> refused = new EnumMap<>(ErrorCode.class);
    int normalized = 0;
    int events = 0;
    for (InputRecord record : records) {
      for (Normalizer.Result result : normalizer.normalizeAll(record)) {
        events++;
        if (result.outcome() instanceof Outcome.Rejected why) {
          refused.merge(why.code(), new Refusals(why, 1), Refusals::plus);
        } else {
          normalized++;
        }
      }
    }
    String count =
        "sample of %s: %s of its latest %s %s normalized"
            .formatted(topic, normalized, events, events == records.size() ? "records" : "events");
    Verdict verdict = normalized == 0 ? Verdict.PROBLEM : Verdict.WARNING;
    if (refused.isEmpty()) {
      report.accept(Verdict.OK, count);
    } else {
      report.accept(verdict, count + "; " + describe(refused.values()));
    }
  }

  /** Counts each code, and gives an example of the most frequent. */
  private static String describe(Collection<Refusals> refused) {
    List<Refusals> all =
        refused.stream().sorted(Comparator.comparing(Refusals::count).reversed()).toList();
    String others = all.stream().skip(1).map(Refusals::counted).collect(Collectors.joining(", "));
    return all.get(0).counted()
        + ", such as: "
        + all.get(0).first().message()
        + (others.isEmpty() ? "" : " (also refused: " + others + ")");
  }

  /** Clients built on librdkafka hash keys in another way than Java's. */
  private void checkKeys(String topic, List<InputRecord> records, int partitions) {
    if (job.keepPartition()
        || job.pipeline().clientSettings().keySet().stream()
            .anyMatch(k -> k.contains("partitioner."))) {
      return;
    }
    long moving =
        records.stream()
            .filter(
                r ->
                    r.key() != null
                        && Utils.toPositive(Utils.murmur2(r.key())) % partitions != r.partition())
            .count();
    if (moving > 0) {
      report.accept(
          Verdict.WARNING,
          "sample of %s: %s of %s records would change partition, which breaks joins with the input; set tsnorm.output.partition=input to keep them in place"
              .formatted(topic, moving, records.size()));
    }
  }
}
