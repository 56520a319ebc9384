package io.tsnorm.sandbox;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.metadata.storage.Formatter;
import org.jspecify.annotations.Nullable;

/** A real Kafka broker and KRaft controller on 127.0.0.1, with its data in a temporary folder. */
public final class EmbeddedBroker implements AutoCloseable {
  private static final int NODE_ID = 1;
  private static final String CONTROLLER = "CONTROLLER";
  private static final Set<String> ADDED_TO =
      Set.of("listeners", "advertised.listeners", "listener.security.protocol.map");

  private final int port;
  private final Path folder;
  private final Map<String, String> overrides;
  private @Nullable KafkaRaftServer server;

  private EmbeddedBroker(int port, Path folder, Map<String, String> overrides) {
    this.port = port;
    this.folder = folder;
    this.overrides = Map.copyOf(overrides);
  }

  /**
   * Starts a broker and returns once it serves clients.
   *
   * @param port the plaintext listener's port, or 0 for any free one
   * @param overrides broker settings. {@code listeners}, {@code advertised.listeners} and {@code
   *     listener.security.protocol.map} add to the built-in entries; the rest replace defaults. An
   *     authorizer needs {@code super.users=User:ANONYMOUS}, which is how the broker knows itself.
   * @throws UncheckedIOException if the port is taken or no folder can be made
   */
  public static EmbeddedBroker start(int port, Map<String, String> overrides) {
    int free = Loopback.freePort(port, "broker");
    EmbeddedBroker broker;
    try {
      broker = new EmbeddedBroker(free, Files.createTempDirectory("tsnorm-sandbox-"), overrides);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot make a temporary folder for the broker: " + e, e);
    }
    try {
      broker.format();
      broker.restart();
      return broker;
    } catch (RuntimeException | Error e) {
      broker.close();
      throw e;
    }
  }

  public String bootstrapServers() {
    return Loopback.HOST + ":" + port;
  }

  /** Shuts the broker down, keeping its data. */
  public synchronized void stop() {
    if (server != null) {
      server.shutdown();
      server.awaitShutdown();
      server = null;
    }
  }

  /** Stops the broker if it runs, and starts it on the same port with the same data. */
  public synchronized void restart() {
    stop();
    // Kafka 4.4 upper-cases "classic" in the default locale as it starts, and fails in Turkish.
    synchronized (EmbeddedBroker.class) {
      Locale general = Locale.getDefault();
      Locale format = Locale.getDefault(Locale.Category.FORMAT);
      Locale.setDefault(Locale.ROOT);
      try {
        server = new KafkaRaftServer(KafkaConfig.fromProps(settings(), false), Time.SYSTEM);
        server.startup();
      } finally {
        Locale.setDefault(general);
        Locale.setDefault(Locale.Category.FORMAT, format);
      }
    }
  }

  /** Stops the broker and deletes its data. */
  @Override
  public synchronized void close() {
    stop();
    try {
      Utils.delete(folder.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException("cannot delete the broker's folder " + folder, e);
    }
  }

  private void format() {
    PrintStream quiet =
        new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8);
    try {
      new Formatter()
          .setPrintStream(quiet)
          .setNodeId(NODE_ID)
          .setClusterId(Uuid.randomUuid().toString())
          .setControllerListenerName(CONTROLLER)
          .addDirectory(folder.toString())
          .setMetadataLogDirectory(folder.toString())
          .run();
    } catch (Exception e) {
      throw new IllegalStateException("cannot prepare the broker's folder " + folder + ": " + e, e);
    }
  }

  private Properties settings() {
    String clients = "PLAINTEXT://" + bootstrapServers();
    String controller = Loopback.HOST + ":" + controllerPort();
    Properties settings = new Properties();
    settings.setProperty("process.roles", "broker,controller");
    settings.setProperty("node.id", Integer.toString(NODE_ID));
    settings.setProperty("log.dirs", folder.toString());
    settings.setProperty("listeners", clients + "," + CONTROLLER + "://" + controller);
    settings.setProperty("advertised.listeners", clients);
    settings.setProperty("controller.listener.names", CONTROLLER);
    settings.setProperty("controller.quorum.voters", NODE_ID + "@" + controller);
    settings.setProperty(
        "listener.security.protocol.map",
        CONTROLLER
            + ":PLAINTEXT,PLAINTEXT:PLAINTEXT,SSL:SSL,SASL_PLAINTEXT:SASL_PLAINTEXT,"
            + "SASL_SSL:SASL_SSL");
    // One node can hold one replica, and one partition is the quickest to create.
    for (String topic :
        Set.of("offsets.topic", "transaction.state.log", "share.coordinator.state.topic")) {
      settings.setProperty(topic + ".replication.factor", "1");
      settings.setProperty(topic + ".num.partitions", "1");
    }
    settings.setProperty("transaction.state.log.min.isr", "1");
    settings.setProperty("share.coordinator.state.topic.min.isr", "1");
    settings.setProperty("group.initial.rebalance.delay.ms", "0");
    // Starting and stopping each wait for a few heartbeats.
    settings.setProperty("broker.heartbeat.interval.ms", "200");
    // The default takes 128 MiB of the heap that the broker shares with the job.
    settings.setProperty("log.cleaner.dedupe.buffer.size", Integer.toString(4 << 20));
    overrides.forEach(
        (key, value) ->
            settings.setProperty(
                key, ADDED_TO.contains(key) ? settings.getProperty(key) + "," + value : value));
    return settings;
  }

  private int controllerPort() {
    int candidate;
    do {
      candidate = Loopback.freePort(0, "controller");
    } while (candidate == port);
    return candidate;
  }
}
