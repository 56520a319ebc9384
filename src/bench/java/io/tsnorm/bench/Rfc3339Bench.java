package io.tsnorm.bench;

import com.alibaba.fastjson2.util.DateUtils;
import com.ethlo.time.ITU;
import com.ethlo.time.MutableDateTimeBuffer;
import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.ReadOptions;
import io.tsnorm.encoding.TimestampScanner;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.RunnerException;

/** RFC 3339 to instant and offset: 0, 3, 6, 7 or 9 fraction digits; half Z, half with an offset. */
@State(Scope.Thread)
@OperationsPerInvocation(Values.COUNT)
public class Rfc3339Bench {
  private static final String[] FRACTIONS = {"", ".SSS", ".SSSSSS", ".SSSSSSS", ".SSSSSSSSS"};

  private final Values values = new Values((i, random) -> value(random));
  private final TimestampScanner named =
      new TimestampScanner(ReadOptions.builder().encoding(Encoding.RFC3339).build());
  private final TimestampScanner auto = new TimestampScanner(ReadOptions.defaults());
  private final MutableDateTimeBuffer buffer = new MutableDateTimeBuffer();

  public static void main(String[] args) throws RunnerException {
    Rfc3339Bench bench = new Rfc3339Bench();
    Values.requireEqual(
        bench.rfc3339(), bench.auto(), bench.itu(), bench.fastjson(), bench.javaTime());
    new Rounds(Rfc3339Bench.class, args)
        .ratio("itu", "rfc3339")
        .ratio("fastjson", "rfc3339")
        .ratio("javaTime", "rfc3339")
        .ratio("auto", "rfc3339");
  }

  static String value(Random random) {
    String pattern = "uuuu-MM-dd'T'HH:mm:ss" + FRACTIONS[random.nextInt(FRACTIONS.length)] + "XXX";
    ZoneOffset offset =
        ZoneOffset.ofTotalSeconds(random.nextBoolean() ? 0 : random.nextInt(-24, 29) * 1800);
    return DateTimeFormatter.ofPattern(pattern, Locale.ROOT)
        .format(Values.instant(random).atOffset(offset));
  }

  @Benchmark
  public long rfc3339() {
    return values.sum(named);
  }

  @Benchmark
  public long auto() {
    return values.sum(auto);
  }

  @Benchmark
  public long itu() {
    long sum = 0;
    for (int i = 0; i < Values.COUNT; i++) {
      ITU.parseLenient(
          values.bytes, values.starts[i], values.starts[i + 1] - values.starts[i], buffer);
      sum += buffer.toEpochSecond() + buffer.getNano() + buffer.getOffsetTotalSeconds();
    }
    return sum;
  }

  @Benchmark
  public long fastjson() {
    long sum = 0;
    for (int i = 0; i < Values.COUNT; i++) {
      ZonedDateTime time =
          DateUtils.parseZonedDateTime(
              values.bytes, values.starts[i], values.starts[i + 1] - values.starts[i]);
      sum += time.toEpochSecond() + time.getNano() + time.getOffset().getTotalSeconds();
    }
    return sum;
  }

  /** It is handed strings, so it is not charged for decoding. */
  @Benchmark
  public long javaTime() {
    long sum = 0;
    for (String text : values.texts) {
      OffsetDateTime time = OffsetDateTime.parse(text);
      sum += time.toEpochSecond() + time.getNano() + time.getOffset().getTotalSeconds();
    }
    return sum;
  }
}
