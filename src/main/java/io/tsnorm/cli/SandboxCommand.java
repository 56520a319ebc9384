package io.tsnorm.cli;

import io.tsnorm.cli.print.Screen;
import io.tsnorm.sandbox.Sandbox;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "sandbox",
    description = {
      "Runs a Kafka broker and a Schema Registry on 127.0.0.1, until stopped.",
      "They are for trying things out: they have no security, and keep nothing."
    })
final class SandboxCommand extends Subcommand implements Callable<Integer> {
  @Option(
      names = "--kafka-port",
      paramLabel = "PORT",
      description = "The broker's port, or 0 for any free one (default: 9092).")
  private int kafkaPort = 9092;

  @Option(
      names = "--registry-port",
      paramLabel = "PORT",
      description = "The registry's port, or 0 for any free one (default: 8081).")
  private int registryPort = 8081;

  @Override
  public Integer call() throws InterruptedException {
    requirePort("--kafka-port", kafkaPort);
    requirePort("--registry-port", registryPort);
    CountDownLatch stopAsked = new CountDownLatch(1);
    // In place before the start, so that a signal during it leaves no folder behind either.
    try (StopSignal signal = new StopSignal(stopAsked::countDown)) {
      try (Sandbox sandbox = start()) {
        announce(sandbox);
        stopAsked.await();
      }
      signal.stoppedCleanly();
    }
    return Main.DONE;
  }

  private void announce(Sandbox sandbox) {
    err().say("Not for production: no security, and all data is deleted on exit (Ctrl-C).");
    Screen out = out();
    out.say(
        "ready bootstrap.servers="
            + sandbox.broker().bootstrapServers()
            + " schema.registry.url="
            + sandbox.registry().url());
    out.flush();
  }

  private Sandbox start() {
    try {
      return Sandbox.start(kafkaPort, registryPort);
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof BindException bind) {
        String fix =
            "; stop what uses the port, or choose one with --kafka-port or --registry-port";
        throw new UncheckedIOException(e.getMessage() + fix, bind);
      }
      throw e;
    }
  }

  private void requirePort(String option, int port) {
    if (port < 0 || port > 65_535) {
      throw usageError(option + " must be from 0 to 65535");
    }
  }
}
