package io.tsnorm.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tsnorm.cli.Terminal;
import io.tsnorm.input.avro.GenericAvro;
import io.tsnorm.registry.WireFormat;
import io.tsnorm.testing.Records;
import io.tsnorm.testing.TestJob;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Inline output on a broker, and the commands that read it. */
class InlineIT {
  private static final String TIME = "2020-04-29T04:48:15.000000Z";
  private static final long MILLIS = 1_588_135_695_000L;

  private final TestJob job = new TestJob().set("tsnorm.output.shape", "inline");

  @AfterEach
  void close() {
    job.close();
  }

  @Test
  void jsonNeedsNoRegistryInAnyCommand() {
    job.settings.remove("schema.registry.url");
    job.set("tsnorm.output.record.timestamp", "event").createTopic(job.input, 1);
    job.createTopic(job.output, 1, "retention.ms", "-1");
    job.send("a", "{\"ts\": \"2020-04-29T10:18:15+05:30\"}");
    job.send("b", "{\"ts\":\"2020-04-29 04:48:15\"}");
    assertThat(job.cli("check").out()).contains("no schema registry is needed");
    job.start();
    job.awaitRecords(job.letters, 1);
    job.stop();
    assertThat(job.set("tsnorm.zone", "UTC").cli("dlq", "replay").out())
        .contains("1 letter replayed");

    List<ConsumerRecord<byte[], byte[]>> output = job.read(job.output);
    assertThat(output)
        .map(record -> new String(record.value(), UTF_8))
        .containsExactly("{\"ts\": \"" + TIME + "\"}", "{\"ts\":\"" + TIME + "\"}");
    assertThat(Records.header(output.get(1).headers(), "__tsnorm.flags")).isEqualTo("ZONE_APPLIED");
    // This is what Kafka Streams' default extractor reads.
    assertThat(output).map(ConsumerRecord::timestamp).containsOnly(MILLIS);
    assertThat(job.cli("tail").out()).contains("{\"ts\": \"" + TIME + "\"}", "ZONE_APPLIED");
    assertThat(job.cli("tail", "--json").out())
        .contains("\"output\":\"{\\\"ts\\\":\\\"" + TIME + "\\\"}\",\"flags\":[\"ZONE_APPLIED\"]");
  }

  @Test
  void avroFollowsItsInputsVersions() {
    job.set("tsnorm.input.format", "avro").set("tsnorm.path", "meta.at").createTopic(job.input, 1);
    Schema meta = SchemaBuilder.record("Meta").fields().requiredString("at").endRecord();
    Schema first =
        SchemaBuilder.record("Order").fields().name("meta").type(meta).noDefault().endRecord();
    Schema second =
        SchemaBuilder.record("Order")
            .fields()
            .name("meta")
            .type(meta)
            .noDefault()
            .optionalInt("time")
            .endRecord();
    for (Schema version : List.of(first, second)) {
      GenericRecord at = new GenericRecordBuilder(meta).set("at", TIME).build();
      byte[] value =
          GenericAvro.encode(version, new GenericRecordBuilder(version).set("meta", at).build(), 5);
      WireFormat.writePrefix(value, job.register(job.input, version));
      TestJob.get(job.send(new ProducerRecord<>(job.input, value)));
    }
    job.start();
    List<GenericRecord> output = job.awaitRecords(job.output, 2).stream().map(job::decode).toList();

    assertThat(output).map(record -> record.hasField("time")).containsExactly(false, true);
    assertThat(output)
        .map(
            record ->
                new EventTimeExtractor("meta.at")
                    .extract(new ConsumerRecord<>(job.output, 0, 0, null, record), 0))
        .containsOnly(MILLIS);
    assertThat(job.cli("tail", "--json").out()).contains("{\"meta\":{\"at\":" + MILLIS + "000}");
    assertThat(Terminal.of(80, () -> job.cli("tail")).out())
        .containsPattern("\n0@0 +2020-04-29T04:48:15Z +-\n");
  }
}
