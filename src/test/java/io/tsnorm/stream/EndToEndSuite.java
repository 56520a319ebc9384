package io.tsnorm.stream;

import static io.tsnorm.testing.Records.bytes;
import static io.tsnorm.testing.Records.code;
import static io.tsnorm.testing.Records.event;
import static io.tsnorm.testing.Records.header;
import static org.assertj.core.api.Assertions.assertThat;

import io.tsnorm.cli.Cli;
import io.tsnorm.testing.Records;
import io.tsnorm.testing.TestJob;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericFixed;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The job from end to end. Subclasses differ only in where the broker and the registry run. */
abstract class EndToEndSuite {
  private TestJob job;

  abstract String bootstrapServers();

  abstract String registryUrl();

  @BeforeEach
  void open() {
    job = new TestJob(bootstrapServers(), registryUrl());
  }

  @AfterEach
  void close() {
    job.close();
  }

  @Test
  void eachRecordBecomesOneOutputRecordOrOneLetter() {
    job.createTopic(job.input, 1);
    long sentAt = System.currentTimeMillis() - 86_400_000;
    String good = event("2020-04-29T10:18:15.000000007+05:30");
    for (String value : new String[] {good, event("2020-04-29 04:48:15"), null}) {
      ProducerRecord<byte[], byte[]> record =
          new ProducerRecord<>(job.input, 0, sentAt, bytes("k"), bytes(value));
      record.headers().add("trace", bytes("t1"));
      job.send(record);
    }
    job.start();

    List<ConsumerRecord<byte[], byte[]>> output = job.awaitRecords(job.output, 2);
    List<ConsumerRecord<byte[], byte[]>> letters = job.awaitRecords(job.letters, 1);

    assertThat(output)
        .hasSize(2)
        .allSatisfy(
            record -> {
              assertThat(record.key()).isEqualTo(bytes("k"));
              assertThat(header(record.headers(), "trace")).isEqualTo("t1");
              assertThat(record.timestamp()).isEqualTo(sentAt);
            });
    GenericRecord event = job.decode(output.get(0));
    assertThat(Records.instant(event)).isEqualTo("2020-04-29T04:48:15.000000007Z");
    assertThat(Records.time(event).get("offset_seconds")).isEqualTo(19_800);
    assertThat(((GenericFixed) Records.time(event).get("packed")).bytes())
        .isEqualTo(HexFormat.of().parseHex("01d61de164ccd1d2"));
    assertThat(event.get("payload")).hasToString(good);
    assertThat(event.get("source_topic")).hasToString(job.input);
    assertThat(output.get(1).value()).isNull();
    assertThat(letters).hasSize(1);
    ConsumerRecord<byte[], byte[]> letter = letters.get(0);
    assertThat(letter.value()).isEqualTo(bytes(event("2020-04-29 04:48:15")));
    assertThat(code(letter.headers())).isEqualTo("MISSING_ZONE");
    assertThat(header(letter.headers(), "__streams.errors.offset")).isEqualTo("1");
    assertThat(header(letter.headers(), "__tsnorm.errors.timestamp")).isEqualTo("" + sentAt);
    assertThat(letter.timestamp()).isGreaterThanOrEqualTo(sentAt + 86_400_000);
  }

  @Test
  void severalSourcesShareOneJobAndARestartRepeatsNothing() {
    String avro = job.id + ".avro";
    String log = job.id + ".log-1";
    job.createTopic(job.input, 3).createTopic(avro, 1).createTopic(log, 2);
    job.set("tsnorm.source.db.input.topics", avro)
        .set("tsnorm.source.db.input.format", "avro")
        .set("tsnorm.source.logs.input.pattern", job.id + "\\.log-.*")
        .set("tsnorm.source.logs.input.format", "text");
    Schema schema = Records.eventSchema("end to end");
    byte[] framed = Records.avroEvent(job.register(avro, schema), schema, "2020-04-29T04:48:15Z");
    job.send("json", "{\"ts\":1588135695}");
    job.send(new ProducerRecord<>(avro, bytes("avro"), framed));
    job.start();
    job.awaitRecords(job.output, 2);
    job.stop();
    job.send(new ProducerRecord<>(log, bytes("text"), bytes("29/Apr/2020:06:48:15 +0200")));
    job.start();

    assertThat(job.keys(job.output, 3)).containsExactlyInAnyOrder("json", "avro", "text");
    assertThat(job.read(job.output))
        .map(record -> Records.instant(job.decode(record)))
        .containsOnly(Instant.parse("2020-04-29T04:48:15Z"));
    assertThat(
            TestJob.get(
                    job.admin().describeTopics(List.of(job.output, job.letters)).allTopicNames())
                .values())
        .allMatch(topic -> topic.partitions().size() == 3);
  }

  @Test
  void lettersAreReplayedOnceTheSettingsAreMended() {
    job.createTopic(job.input, 1);
    job.send("k", event("2020-04-29 06:48:15"));
    job.start();
    job.awaitRecords(job.letters, 1);
    assertThat(job.cli("dlq", "summary").out())
        .contains("1 letter waiting", "MISSING_ZONE, source default, field ts", "tsnorm.zone");

    Cli replay = job.set("tsnorm.zone", "Europe/Berlin").cli("dlq", "replay");

    assertThat(replay.exit()).as(replay.err()).isZero();
    job.awaitRecords(job.output, 1);
    assertThat(job.cli("tail", "--json").out())
        .hasLineCount(1)
        .contains("\"utc\":\"2020-04-29T04:48:15.000000000Z\",\"offset_seconds\":7200");
    assertThat(job.cli("dlq", "summary").out()).startsWith("0 letters waiting");
    assertThat(job.cli("check").exit()).isZero();
  }
}
