package io.tsnorm.stream;

import static io.tsnorm.testing.Records.bytes;
import static io.tsnorm.testing.Records.event;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tsnorm.cli.Cli;
import io.tsnorm.config.SettingsException;
import io.tsnorm.testing.Records;
import io.tsnorm.testing.TestJob;
import io.tsnorm.testing.TsnormProcess;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.avro.Schema;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A job whose output.topic names the input topic. */
class TopicPerTableIT {
  private static final String TIME = "2020-04-29T04:48:15Z";

  private final TestJob job = new TestJob();
  private final String orders = job.id + ".db.orders";
  private final String users = job.id + ".db.users";
  private final String late = job.id + ".db.late";

  @BeforeEach
  void readTheDatabase() {
    job.settings.remove("tsnorm.input.topics");
    job.set("tsnorm.input.pattern", job.id + "[.]db[.].*")
        .set("tsnorm.output.topic", "utc.${topic}")
        .set("metadata.max.age.ms", "300");
  }

  @AfterEach
  void close() {
    job.close();
  }

  @Test
  void eachOutputIsModelledOnItsInputAndEveryCommandFollows() throws IOException {
    job.createTopic(orders, 3, "retention.ms", "864000000")
        .createTopic(users, 1, "cleanup.policy", "compact");
    send(orders, "o", event(TIME));
    send(users, "u", event(TIME));
    send(orders, "o-local", event("2020-04-29 06:48:15"));
    send(users, "u-local", event("2020-04-29 06:48:15"));
    assertThat(job.cli("check").out())
        .contains(
            "output topic utc." + orders + " will be created, asking for partitions=3",
            "output topic utc." + users + " will be created, asking for partitions=1");

    job.start();

    assertThat(job.keys("utc." + orders, 1)).containsExactly("o");
    assertThat(job.keys("utc." + users, 1)).containsExactly("u");
    assertThat(job.describe("utc." + orders).partitions()).hasSize(3);
    assertThat(job.config("utc." + orders))
        .containsEntry("retention.ms", "864000000")
        .containsEntry("cleanup.policy", "delete");
    assertThat(job.config("utc." + users)).containsEntry("cleanup.policy", "compact");

    job.createTopic(late, 2);
    assertThat(job.describe("utc." + late).partitions()).as("before any record").hasSize(2);
    send(late, "l", event(TIME));
    assertThat(job.keys("utc." + late, 1)).containsExactly("l");
    assertThat(subjects())
        .contains("utc." + orders + "-value", "utc." + users + "-value", "utc." + late + "-value")
        .doesNotContain("${topic}");

    job.awaitRecords(job.letters, 2);
    Cli replay = job.set("tsnorm.zone", "Europe/Berlin").cli("dlq", "replay");
    assertThat(replay.exit()).as(replay.err()).isZero();
    assertThat(job.keys("utc." + orders, 2)).containsExactlyInAnyOrder("o", "o-local");
    assertThat(job.keys("utc." + users, 2)).containsExactly("u", "u-local");
    assertThat(job.cli("tail", "--json").out())
        .hasLineCount(5)
        .contains("{\"topic\":\"utc." + late + "\",");
    assertThat(job.cli("tail").out()).contains("utc." + users + ":0@0");
  }

  @Test
  void aLateOutputHasItsOwnLimits() {
    job.set("tsnorm.output.shape", "inline").createTopic(orders, 1);
    send(orders, "first", event(TIME));
    job.start();
    job.awaitRecords("utc." + orders, 1);

    job.createTopic("utc." + users, 1, "max.message.bytes", "2000").createTopic(users, 1);
    job.createTopic(late, 1, "max.message.bytes", "6000000");
    send(late, "huge", padded(4_000_000));
    send(users, "too large", padded(3000));
    for (int i = 0; i < 20; i++) {
      send(users, "fits", padded(1000));
    }

    assertThat(job.keys("utc." + late, 1)).containsExactly("huge");
    assertThat(job.keys("utc." + users, 20)).hasSize(20).containsOnly("fits");
    assertThat(job.keys(job.letters, 1)).containsExactly("too large");
  }

  @Test
  void aUsersSerializerIsToldEachOutput() {
    job.set("tsnorm.output.serializer", TopicSerializer.class.getName());
    for (String table : List.of(orders, users)) {
      job.createTopic(table, 1);
      send(table, "k", event(TIME));
    }
    job.start();

    for (String output : List.of("utc." + orders, "utc." + users)) {
      assertThat(job.awaitRecords(output, 1).get(0).value()).isEqualTo(bytes(output));
    }
  }

  /** Writes nothing but the topic's name. */
  public static final class TopicSerializer implements Serializer<Object> {
    @Override
    public byte[] serialize(String topic, Object datum) {
      return bytes(topic);
    }
  }

  @Test
  void aLetterWhoseOutputIsMissingStaysWaiting() {
    job.createTopic(orders, 1).createTopic(users, 1);
    send(orders, "o", event("2020-04-29 06:48:15"));
    send(users, "u", event("2020-04-29 06:48:15"));
    job.start();
    job.awaitRecords(job.letters, 2);
    job.stop();
    TestJob.get(job.admin().deleteTopics(List.of("utc." + users)).all());
    TestJob.soon().until(() -> !job.exists("utc." + users));
    job.set("tsnorm.zone", "UTC");

    assertThat(job.cli("dlq", "replay", "--set", "create.topics=false").out())
        .contains("1 letter replayed", "1 still waiting");
    assertThat(job.cli("dlq", "replay").exit()).isZero();

    assertThat(job.keys("utc." + orders, 1)).containsExactly("o");
    assertThat(job.keys("utc." + users, 1)).containsExactly("u");
  }

  @Test
  void derivedSchemasGoToEachOutputsSubject() throws IOException {
    job.set("tsnorm.input.format", "avro").set("tsnorm.output.shape", "inline");
    Schema schema = Records.eventSchema("one schema in two tables");
    for (String table : List.of(orders, users)) {
      job.createTopic(table, 1);
      job.send(
          new ProducerRecord<>(
              table, bytes("k"), Records.avroEvent(job.register(table, schema), schema, TIME)));
    }
    job.start();

    for (String table : List.of(orders, users)) {
      assertThat(job.awaitRecords("utc." + table, 1)).hasSize(1);
      assertThat(subjects()).contains("utc." + table + "-value");
    }
  }

  @Test
  void anOutputThatIsMissingHoldsUpOnlyItsOwnInput() {
    job.set("tsnorm.create.topics", "false").createTopic(job.letters, 1);
    job.createTopic(orders, 1).createTopic("utc." + orders, 1).createTopic(users, 1);
    send(users, "1", event(TIME));
    send(users, "2", event(TIME));
    send(orders, "o", event(TIME));
    job.start();

    job.awaitRecords("utc." + orders, 1);
    assertThat(job.running().health().isReady()).isFalse();
    assertThat(job.running().health().text()).contains("utc." + users, "does not exist");
    assertThat(job.log()).contains("Waiting for an output topic, nothing is lost");
    assertThat(Metrics.of(job, "waiting-outputs")).isEqualTo(1);

    job.stop();
    job.start();
    send(orders, "o", event(TIME));
    job.awaitRecords("utc." + orders, 2);
    job.createTopic("utc." + users, 1);

    assertThat(job.keys("utc." + users, 2)).containsExactly("1", "2");
    TestJob.soon().until(() -> job.running().health().isReady());
    assertThat(job.read(job.letters)).isEmpty();
  }

  @Test
  void namesThatCannotBeHadAreReportedAndWaitedFor() {
    String tooLong = (job.id + ".db." + "x".repeat(249)).substring(0, 247);
    job.set("tsnorm.dead.letter.topic", "utc." + late);
    // Kafka takes a dot and an underscore for the same.
    job.createTopic("utc_" + users, 1);
    for (String table : List.of(tooLong, users, late, orders)) {
      job.createTopic(table, 1);
      send(table, "k", event(TIME));
    }

    Cli check = job.cli("check");
    assertThat(check.exit()).isEqualTo(1);
    assertThat(check.out()).contains("up to 249", "collides", "is taken for the dead letters");

    job.start();
    job.awaitRecords("utc." + orders, 1);
    assertThat(Metrics.of(job, "waiting-outputs")).isEqualTo(3);
    assertThat(job.read("utc." + late)).isEmpty();

    TestJob.get(job.admin().deleteTopics(List.of("utc_" + users)).all());
    assertThat(job.keys("utc." + users, 1)).containsExactly("k");
  }

  @Test
  void aJobThatWouldReadItsOwnOutputEndsAsSoonAsTheTopicAppears() {
    job.set("tsnorm.input.pattern", job.id + "[.]db[.](orders|late.*)")
        .set("tsnorm.output.topic", "${topic}.utc")
        .createTopic(orders, 1);
    send(orders, "o", event(TIME));
    CompletableFuture<Void> running = job.start();
    job.awaitRecords(orders + ".utc", 1);

    job.createTopic(late, 1);

    assertThatThrownBy(() -> TestJob.get(running))
        .rootCause()
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining("would read its own records");
    assertThat(job.exists(late + ".utc")).isFalse();
    assertThat(job.cli("check").exit()).isEqualTo(2);
    try (TsnormProcess process = new TsnormProcess("run", job.file())) {
      TestJob.soon().until(() -> !process.isAlive());
      assertThat(process.terminate()).as(process.log()).isEqualTo(2);
    }
  }

  private void send(String topic, String key, String value) {
    TestJob.get(job.send(new ProducerRecord<>(topic, bytes(key), bytes(value))));
  }

  private static String padded(int bytes) {
    return "{\"ts\":\"" + TIME + "\",\"pad\":\"" + "x".repeat(bytes) + "\"}";
  }

  private String subjects() throws IOException {
    try (InputStream in =
        URI.create(job.settings.get("schema.registry.url") + "/subjects").toURL().openStream()) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
