package io.tsnorm.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The most memory that {@code run} holds while it works off a full topic, when a launcher starts it
 * on its defaults. Linux only. Arguments: the events (10,000,000), the rounds (3), and the
 * launchers to take in turn (bin/tsnorm).
 */
public final class MemoryBench {
  private static final int PARTITIONS = 4;

  private MemoryBench() {}

  public static void main(String[] args) throws Exception {
    long events = args.length > 0 ? Long.parseLong(args[0]) : 10_000_000;
    int rounds = args.length > 1 ? Integer.parseInt(args[1]) : 3;
    List<String> launchers =
        args.length > 2 ? List.of(args).subList(2, args.length) : List.of("bin/tsnorm");
    Map<String, List<Double>> peaks = new LinkedHashMap<>();
    Map<String, List<Double>> rates = new LinkedHashMap<>();
    try (JobRig rig = new JobRig()) {
      rig.createTopic("in", PARTITIONS, Map.of());
      rig.produce("in", Events.json(0), events, 0);
      for (int round = 0; round < rounds; round++) {
        for (String launcher : launchers) {
          Map<String, String> job = rig.newJob("in", PARTITIONS, Map.of());
          Process process = start(launcher, job);
          try {
            double rate = rig.rateOf(job, events) / 1000;
            rates.computeIfAbsent(launcher, name -> new ArrayList<>()).add(rate);
            peaks.computeIfAbsent(launcher, name -> new ArrayList<>()).add(peakMebibytes(process));
          } finally {
            process.destroy();
            process.waitFor();
          }
          rig.deleteTopicsOf(job);
        }
      }
    }
    peaks.forEach(
        (launcher, all) ->
            System.out.printf(
                "%s: %s MiB, %s thousand records/s%n",
                launcher, Spread.of(all), Spread.of(rates.get(launcher))));
  }

  private static Process start(String launcher, Map<String, String> job) throws IOException {
    Path file = Files.createTempFile("bench", ".properties");
    file.toFile().deleteOnExit();
    Files.write(file, job.entrySet().stream().map(Object::toString).toList());
    return new ProcessBuilder(launcher, "run", file.toString(), "--set=log.level=error")
        .inheritIO()
        .start();
  }

  private static double peakMebibytes(Process process) throws IOException {
    String status = Files.readString(Path.of("/proc", Long.toString(process.pid()), "status"));
    return Long.parseLong(status.replaceAll("(?s).*VmHWM:\\s*(\\d+).*", "$1")) / 1024.0;
  }
}
