package io.tsnorm.bench;

import io.tsnorm.encoding.ReadOptions;
import io.tsnorm.encoding.TimestampScanner;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;
import org.openjdk.jmh.runner.RunnerException;

/** Six kinds of bad value in random order, refused by {@code auto} with their messages built. */
@State(Scope.Thread)
@OperationsPerInvocation(Values.COUNT)
public class RefusalBench {
  private static final String[] PLACEHOLDERS = {
    "yesterday", "N/A", "unknown", "Invalid Date", "NaN"
  };

  private final Values values = new Values((i, random) -> value(random));
  private final TimestampScanner scanner = new TimestampScanner(ReadOptions.defaults());

  public static void main(String[] args) throws RunnerException {
    new Rounds(RefusalBench.class, args).ratio("javaTime", "auto");
  }

  private static String value(Random random) {
    String good = Rfc3339Bench.value(random);
    int month = random.nextInt(1, 12);
    return switch (random.nextInt(6)) {
      case 0 -> good.substring(0, 5) + "02-30" + good.substring(10);
      case 1 -> good.substring(0, 11) + random.nextInt(25, 100) + good.substring(13);
      case 2 -> good.substring(0, 19); // no zone
      case 3 -> good.substring(0, random.nextInt(5, 9));
      case 4 -> month + "/" + random.nextInt(month + 1, 13) + "/" + good.substring(0, 4);
      default -> PLACEHOLDERS[random.nextInt(PLACEHOLDERS.length)];
    };
  }

  @Benchmark
  public void auto(Blackhole sink) {
    for (int i = 0; i < Values.COUNT; i++) {
      if (values.scan(scanner, i)) {
        throw new IllegalStateException("read " + values.texts[i]);
      }
      sink.consume(scanner.code());
      sink.consume(scanner.message());
    }
  }

  @Benchmark
  public void javaTime(Blackhole sink) {
    for (String text : values.texts) {
      try {
        throw new IllegalStateException("read " + OffsetDateTime.parse(text));
      } catch (DateTimeParseException e) {
        sink.consume(e.getMessage());
      }
    }
  }
}
