package io.tsnorm.stream;

import static io.tsnorm.testing.Records.bytes;
import static io.tsnorm.testing.Records.event;
import static io.tsnorm.testing.Records.header;

import io.tsnorm.broker.TopicReader;
import io.tsnorm.testing.Records;
import io.tsnorm.testing.TestJob;
import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Makes the fault run's numbered records, and accounts for what comes out. */
final class FaultLedger {
  private static final int KEYS = 997;
  private static final int BATCH = 5;
  private static final long FIRST_SECOND = 1_588_135_695;
  private static final String[] BAD = {"yesterday", "2020-02-30T00:00:00Z", "2020-04-29 04:48:15"};

  /** Wrong records are those on the wrong topic, or with the wrong time or key. */
  record Verdict(int lost, int duplicated, int outOfOrder, int wrong) {}

  private final TestJob job;
  private final BitSet seen = new BitSet();
  private final Map<String, Integer> lastOfKey = new HashMap<>();
  private final Set<String> inputs = ConcurrentHashMap.newKeySet();
  private String lateTable;
  private int duplicated;
  private int outOfOrder;
  private int wrong;

  FaultLedger(TestJob job) {
    this.job = job;
  }

  /** From now on, half of the plain JSON records go there. */
  void addTable(String topic) {
    lateTable = topic;
  }

  String outputOf(String input) {
    return job.settings.get("tsnorm.output.topic").replace("${topic}", input);
  }

  /**
   * Returns the record that starts with event n, or null if an earlier one holds it. Order holds
   * only among the records of one key and input topic.
   */
  ProducerRecord<byte[], byte[]> record(
      int n, int events, String avroTopic, int schemaId, Schema schema, String batchTopic) {
    int kind = keyNumber(n) % 3;
    if (kind == 0) {
      return numbered(n, avroTopic, Records.avroEvent(schemaId, schema, text(n)));
    }
    if (kind == 1) {
      return jsonRecord(n);
    }
    String batch =
        IntStream.range(n, Math.min(n + BATCH, events))
            .mapToObj(each -> event(text(each)))
            .collect(Collectors.joining(",", "{\"events\":[", "]}"));
    return n % BATCH == 0 ? numbered(n, batchTopic, bytes(batch)) : null;
  }

  ProducerRecord<byte[], byte[]> jsonRecord(int n) {
    return numbered(
        n,
        lateTable != null && keyNumber(n) % 2 == 0 ? lateTable : job.input,
        bytes(event(text(n))));
  }

  private ProducerRecord<byte[], byte[]> numbered(int n, String topic, byte[] value) {
    ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(topic, key(n), value);
    record.headers().add("n", bytes(Integer.toString(n)));
    record.headers().add("from", bytes(topic));
    inputs.add(topic);
    return record;
  }

  private void account(ConsumerRecord<byte[], byte[]> record) {
    String index = header(record.headers(), "__tsnorm.index");
    int n =
        Integer.parseInt(header(record.headers(), "n"))
            + (index == null ? 0 : Integer.parseInt(index));
    if (seen.get(n)) {
      duplicated++;
      return;
    }
    seen.set(n);
    String from = header(record.headers(), "from");
    Integer earlier = lastOfKey.put(record.topic() + " " + from + " " + keyNumber(n), n);
    if (earlier != null && earlier > n) {
      outOfOrder++;
    }
    boolean right =
        record.topic().equals(job.letters)
            ? isBad(n)
            : !isBad(n)
                && record.topic().equals(outputOf(from))
                && Records.instant(job.decode(record)).equals(time(n));
    if (!right || !Arrays.equals(record.key(), key(n))) {
      wrong++;
    }
  }

  Verdict audit(int sent) {
    Set<String> topics = new HashSet<>(List.of(job.letters));
    inputs.forEach(input -> topics.add(outputOf(input)));
    for (String topic : topics) {
      try (TopicReader reader = job.reader(topic)) {
        while (!reader.atEnd()) {
          reader.next().forEach(this::account);
        }
      }
    }
    return new Verdict(sent - seen.cardinality(), duplicated, outOfOrder, wrong);
  }

  private static boolean isBad(int n) {
    return n % 10 == 3;
  }

  private static String text(int n) {
    return isBad(n) ? BAD[n / 10 % BAD.length] : time(n).toString();
  }

  private static Instant time(int n) {
    return Instant.ofEpochSecond(FIRST_SECOND + n, n);
  }

  private static byte[] key(int n) {
    return bytes("key" + keyNumber(n));
  }

  private static int keyNumber(int n) {
    return n / BATCH % KEYS;
  }
}
