package io.tsnorm.sandbox;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/** Ports on the only address the sandbox listens on. */
final class Loopback {
  static final String HOST = "127.0.0.1";

  private Loopback() {}

  @SuppressWarnings("AddressSelection") // the loopback address of the JDK's choice may be ::1
  static InetSocketAddress address(int port) {
    return new InetSocketAddress(HOST, port);
  }

  /** Returns {@code port} if it is free, or any free port for 0. */
  static int freePort(int port, String server) {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(address(port));
      return socket.getLocalPort();
    } catch (IOException e) {
      throw cannotListen(port, server, e);
    }
  }

  static UncheckedIOException cannotListen(int port, String server, IOException cause) {
    return new UncheckedIOException(
        "the " + server + " cannot listen on " + HOST + ":" + port + ": " + cause.getMessage(),
        cause);
  }
}
