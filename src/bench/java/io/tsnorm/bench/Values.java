package io.tsnorm.bench;

import io.tsnorm.encoding.TimestampScanner;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Random;
import java.util.function.BiFunction;

/** Random ASCII values, as strings and as one run of bytes. */
final class Values {
  /** Too many for a branch predictor to learn their order. */
  static final int COUNT = 1 << 15;

  final String[] texts = new String[COUNT];
  final byte[] bytes;
  final int[] starts = new int[COUNT + 1];

  Values(BiFunction<Integer, Random, String> maker) {
    Random random = new Random(42);
    for (int i = 0; i < COUNT; i++) {
      texts[i] = maker.apply(i, random);
      starts[i + 1] = starts[i] + texts[i].length();
    }
    bytes = String.join("", texts).getBytes(StandardCharsets.US_ASCII);
  }

  /** Returns an instant from 2002 to 2039. */
  static Instant instant(Random random) {
    return Instant.ofEpochSecond(
        random.nextLong(1_010_000_000, 2_200_000_000L), random.nextInt(1_000_000_000));
  }

  boolean scan(TimestampScanner scanner, int i) {
    return scanner.scanText(bytes, starts[i], starts[i + 1] - starts[i], 1_600_000_000_000L);
  }

  /** Reads every value, and returns the sum of all seconds, nanoseconds and offsets. */
  long sum(TimestampScanner scanner) {
    long sum = 0;
    for (int i = 0; i < COUNT; i++) {
      if (!scan(scanner, i)) {
        throw new IllegalStateException(scanner.message());
      }
      sum += scanner.epochSecond() + scanner.nano() + scanner.offsetSeconds();
    }
    return sum;
  }

  static void requireEqual(long... sums) {
    for (long sum : sums) {
      if (sum != sums[0]) {
        throw new IllegalStateException("the results differ");
      }
    }
  }
}
