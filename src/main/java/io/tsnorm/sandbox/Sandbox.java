package io.tsnorm.sandbox;

import java.util.Map;

/** A broker and a registry together. Not for production: no security, and no lasting data. */
public record Sandbox(EmbeddedBroker broker, EmbeddedRegistry registry) implements AutoCloseable {

  /**
   * Starts both; a port of 0 means any free one.
   *
   * @throws java.io.UncheckedIOException if a port is taken
   */
  public static Sandbox start(int kafkaPort, int registryPort) {
    EmbeddedRegistry registry = EmbeddedRegistry.start(registryPort);
    try {
      return new Sandbox(EmbeddedBroker.start(kafkaPort, Map.of()), registry);
    } catch (RuntimeException | Error e) {
      registry.close();
      throw e;
    }
  }

  @Override
  public void close() {
    registry.close();
    broker.close();
  }
}
