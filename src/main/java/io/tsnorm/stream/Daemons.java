package io.tsnorm.stream;

import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;

/** The job's background threads, which must not keep the JVM from exiting. */
final class Daemons {
  private Daemons() {}

  static Thread thread(String name, Runnable task) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    return thread;
  }

  static ScheduledExecutorService pool(String name, int threads) {
    return Executors.newScheduledThreadPool(threads, task -> thread(name, task));
  }
}
