package io.tsnorm.stream;

import static io.tsnorm.testing.Records.bytes;
import static io.tsnorm.testing.Records.event;
import static io.tsnorm.testing.Records.header;

import io.tsnorm.testing.Records;
import io.tsnorm.testing.TestJob;
import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Makes the fault run's numbered records, and accounts for what comes out. */
final class FaultLedger {
  private static final int KEYS = 997;
  private static final long FIRST_SECOND = 1_588_135_695;
  private static final String[] BAD = {"yesterday", "2020-02-30T00:00:00Z", "2020-04-29 04:48:15"};

  /** Wrong records are those on the wrong topic, or with the wrong time or key. */
  record Verdict(int lost, int duplicated, int outOfOrder, int wrong) {}

  private final TestJob job;
  private final BitSet seen = new BitSet();
  private final Map<String, Integer> lastOfKey = new HashMap<>();
  private int duplicated;
  private int outOfOrder;
  private int wrong;

  FaultLedger(TestJob job) {
    this.job = job;
  }

  /** A key keeps to one topic, JSON or Avro, since order holds only within a partition. */
  ProducerRecord<byte[], byte[]> record(int n, String avroTopic, int schemaId, Schema schema) {
    String time = isBad(n) ? BAD[n / 10 % BAD.length] : time(n).toString();
    ProducerRecord<byte[], byte[]> record =
        n % KEYS % 3 == 0
            ? new ProducerRecord<>(avroTopic, key(n), Records.avroEvent(schemaId, schema, time))
            : new ProducerRecord<>(job.input, key(n), bytes(event(time)));
    record.headers().add("n", bytes(Integer.toString(n)));
    return record;
  }

  void account(ConsumerRecord<byte[], byte[]> record) {
    int n = Integer.parseInt(header(record.headers(), "n"));
    if (seen.get(n)) {
      duplicated++;
      return;
    }
    seen.set(n);
    Integer earlier = lastOfKey.put(record.topic() + " " + n % KEYS, n);
    if (earlier != null && earlier > n) {
      outOfOrder++;
    }
    boolean right =
        record.topic().equals(job.letters)
            ? isBad(n)
            : !isBad(n) && Records.instant(job.decode(record)).equals(time(n));
    if (!right || !Arrays.equals(record.key(), key(n))) {
      wrong++;
    }
  }

  Verdict verdict(int sent) {
    return new Verdict(sent - seen.cardinality(), duplicated, outOfOrder, wrong);
  }

  private static boolean isBad(int n) {
    return n % 10 == 3;
  }

  private static Instant time(int n) {
    return Instant.ofEpochSecond(FIRST_SECOND + n, n);
  }

  private static byte[] key(int n) {
    return bytes("key" + n % KEYS);
  }
}
