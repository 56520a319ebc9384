package io.tsnorm.cli;

import java.util.concurrent.CountDownLatch;

/** Turns SIGTERM and Ctrl-C into a request to stop, and holds the JVM until the work is tidied. */
final class StopSignal implements AutoCloseable {
  private final CountDownLatch tidied = new CountDownLatch(1);
  private final Thread hook;
  private volatile boolean clean;

  StopSignal(Runnable stop) {
    hook = new Thread(() -> onSignal(stop), "tsnorm-stop");
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Says that the work ended as it should, so that a signal leads to exit code 0. */
  void stoppedCleanly() {
    clean = true;
  }

  private void onSignal(Runnable stop) {
    stop.run();
    try {
      tidied.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (clean) {
      // The JVM would exit with 143, which service managers take for a failure.
      Runtime.getRuntime().halt(Main.DONE);
    }
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      tidied.countDown();
    }
  }
}
