package io.tsnorm.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;

class EmbeddedBrokerIT {
  @Test
  void keepsCommittedRecordsOverARestartAndNothingAfterClosing() throws Exception {
    Path folder;
    try (EmbeddedBroker broker = EmbeddedBroker.start(0, Map.of())) {
      String servers = broker.bootstrapServers();
      try (var producer =
          new KafkaProducer<>(
              Map.of("bootstrap.servers", servers, "transactional.id", "t"),
              new StringSerializer(),
              new StringSerializer())) {
        producer.initTransactions();
        producer.beginTransaction();
        producer.send(new ProducerRecord<>("made-on-demand", "aborted")).get();
        producer.abortTransaction();
        producer.beginTransaction();
        producer.send(new ProducerRecord<>("made-on-demand", "committed"));
        producer.commitTransaction();
      }

      broker.stop();
      broker.restart();

      assertThat(readSome(servers, "made-on-demand")).containsExactly("committed");
      try (Admin admin = Admin.create(Map.of("bootstrap.servers", servers))) {
        var folders = admin.describeLogDirs(List.of(1)).allDescriptions().get().get(1);
        folder = Path.of(folders.keySet().iterator().next());
      }
      assertThat(folder).isDirectory();
      int taken = Integer.parseInt(servers.substring(servers.indexOf(':') + 1));
      assertThatThrownBy(() -> Sandbox.start(taken, 0))
          .isInstanceOf(UncheckedIOException.class)
          .hasMessageStartingWith("the broker cannot listen on " + servers);
    }
    assertThat(folder).doesNotExist();
  }

  @Test
  void takesASaslListenerAndAnAuthorizer() {
    String sasl = "127.0.0.1:" + Loopback.freePort(0, "test");
    String module = "org.apache.kafka.common.security.plain.PlainLoginModule required ";
    Map<String, String> overrides =
        Map.of(
            "listeners",
            "SASL_PLAINTEXT://" + sasl,
            "advertised.listeners",
            "SASL_PLAINTEXT://" + sasl,
            "sasl.enabled.mechanisms",
            "PLAIN",
            "listener.name.sasl_plaintext.plain.sasl.jaas.config",
            module + "user_job=\"pw\";",
            "authorizer.class.name",
            "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
            "super.users",
            "User:ANONYMOUS");
    try (EmbeddedBroker broker = EmbeddedBroker.start(0, overrides);
        Admin job =
            Admin.create(
                Map.of(
                    "bootstrap.servers",
                    sasl,
                    "security.protocol",
                    "SASL_PLAINTEXT",
                    "sasl.mechanism",
                    "PLAIN",
                    "sasl.jaas.config",
                    module + "username=\"job\" password=\"pw\";"))) {
      assertThat(broker.bootstrapServers()).isNotEqualTo(sasl);
      assertThatThrownBy(
              () -> job.createTopics(List.of(new NewTopic("t", Map.of(0, List.of(1))))).all().get())
          .hasCauseInstanceOf(TopicAuthorizationException.class);
    }
  }

  private static List<String> readSome(String servers, String topic) {
    Map<String, Object> settings =
        Map.of(
            "bootstrap.servers", servers,
            "group.id", "g",
            "isolation.level", "read_committed",
            "auto.offset.reset", "earliest");
    List<String> values = new ArrayList<>();
    try (var consumer =
        new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer())) {
      consumer.subscribe(List.of(topic));
      await()
          .atMost(Duration.ofSeconds(60))
          .pollInSameThread()
          .until(
              () -> {
                consumer.poll(Duration.ofMillis(100)).forEach(r -> values.add(r.value()));
                return !values.isEmpty();
              });
    }
    return values;
  }
}
