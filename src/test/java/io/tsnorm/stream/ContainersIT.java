package io.tsnorm.stream;

import java.time.Duration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.condition.EnabledIf;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.kafka.KafkaContainer;

/** The end-to-end suite against the images that docker-compose.yml names. */
@EnabledIf(value = "dockerAnswers", disabledReason = "no Docker engine answers")
class ContainersIT extends EndToEndSuite {
  private static final String KAFKA_IN_NETWORK = "kafka:19092";
  private static final int REGISTRY_PORT = 8081;

  private static Network network;
  private static KafkaContainer kafka;
  private static GenericContainer<?> registry;

  static boolean dockerAnswers() {
    return DockerClientFactory.instance().isDockerAvailable();
  }

  @BeforeAll
  static void start() {
    network = Network.newNetwork();
    kafka =
        new KafkaContainer("apache/kafka:4.3.1")
            .withNetwork(network)
            .withListener(KAFKA_IN_NETWORK);
    registry =
        new GenericContainer<>("confluentinc/cp-schema-registry:8.3.1")
            .withNetwork(network)
            .withExposedPorts(REGISTRY_PORT)
            .withEnv("SCHEMA_REGISTRY_HOST_NAME", "registry")
            .withEnv("SCHEMA_REGISTRY_LISTENERS", "http://0.0.0.0:" + REGISTRY_PORT)
            .withEnv(
                "SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS", "PLAINTEXT://" + KAFKA_IN_NETWORK)
            .withEnv("SCHEMA_REGISTRY_KAFKASTORE_TOPIC_REPLICATION_FACTOR", "1")
            .waitingFor(Wait.forHttp("/subjects").withStartupTimeout(Duration.ofMinutes(3)));
    kafka.start();
    registry.start();
  }

  @AfterAll
  static void stop() {
    registry.stop();
    kafka.stop();
    network.close();
  }

  @Override
  String bootstrapServers() {
    return kafka.getBootstrapServers();
  }

  @Override
  String registryUrl() {
    return "http://" + registry.getHost() + ":" + registry.getMappedPort(REGISTRY_PORT);
  }
}
