package io.tsnorm.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Runs a class's benchmarks in rounds, each benchmark in a fresh JVM. Ratios are taken within a
 * round, so a machine that drifts moves both sides. Figures are a median, then lowest and highest.
 */
final class Rounds {
  private final Map<String, List<Double>> nanos = new TreeMap<>();
  private final Map<String, List<Double>> bytes = new TreeMap<>();

  /** The arguments are the number of rounds (5), and a regular expression to choose methods. */
  Rounds(Class<?> benchmarks, String[] args) throws RunnerException {
    Options options =
        new OptionsBuilder()
            .include(benchmarks.getName() + "\\.(" + (args.length > 1 ? args[1] : ".*") + ")$")
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.NANOSECONDS)
            .forks(1)
            // The job's collector. The heap is touched first, or that would count against
            // allocators.
            .jvmArgs("-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch", "-XX:+UseParallelGC")
            .warmupIterations(6)
            .warmupTime(TimeValue.milliseconds(500))
            .measurementIterations(3)
            .measurementTime(TimeValue.milliseconds(500))
            .addProfiler(GCProfiler.class)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT)
            .build();
    for (int round = args.length > 0 ? Integer.parseInt(args[0]) : 5; round > 0; round--) {
      for (RunResult result : new Runner(options).run()) {
        String name = result.getPrimaryResult().getLabel();
        nanos
            .computeIfAbsent(name, key -> new ArrayList<>())
            .add(result.getPrimaryResult().getScore());
        bytes
            .computeIfAbsent(name, key -> new ArrayList<>())
            .add(result.getSecondaryResults().get("gc.alloc.rate.norm").getScore());
      }
    }
    nanos.forEach(
        (name, times) ->
            System.out.printf(
                "%-24s %28s ns %28s bytes%n", name, Spread.of(times), Spread.of(bytes.get(name))));
  }

  /** Prints the time of one benchmark divided by that of another. */
  Rounds ratio(String above, String below) {
    Spread.printRatio(nanos, above, below);
    return this;
  }
}
