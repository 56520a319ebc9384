package io.tsnorm.bench;

import io.tsnorm.encoding.ReadOptions;
import io.tsnorm.encoding.TimestampScanner;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.RunnerException;

/**
 * Eight encodings in random order, five of them needing the zone. We find each one's encoding;
 * java.time is told it, and is handed strings.
 */
@State(Scope.Thread)
@OperationsPerInvocation(Values.COUNT)
public class MixBench {
  private enum Kind {
    RFC3339,
    ISO_LOCAL,
    SQL,
    UNIX_SECONDS,
    UNIX_MILLIS,
    MAIL,
    WEB_LOG,
    US_TEXT
  }

  private static final ZoneId ZONE = ZoneId.of("America/New_York");
  private static final DateTimeFormatter SQL = format("uuuu-MM-dd HH:mm:ss.SSS");
  private static final DateTimeFormatter WEB_LOG = format("dd/MMM/uuuu:HH:mm:ss xx");
  private static final DateTimeFormatter US_TEXT = format("MMM d, uuuu h:mm:ss a");

  private final Kind[] kinds = new Kind[Values.COUNT];
  private final Values values = new Values(this::value);
  private final TimestampScanner scanner =
      new TimestampScanner(ReadOptions.builder().zone(ZONE).build());

  public static void main(String[] args) throws RunnerException {
    MixBench bench = new MixBench();
    Values.requireEqual(bench.auto(), bench.javaTime());
    new Rounds(MixBench.class, args).ratio("javaTime", "auto");
  }

  private static DateTimeFormatter format(String pattern) {
    return DateTimeFormatter.ofPattern(pattern, Locale.US);
  }

  private String value(int i, Random random) {
    kinds[i] = Kind.values()[random.nextInt(Kind.values().length)];
    ZonedDateTime time = Values.instant(random).atZone(ZONE);
    return switch (kinds[i]) {
      case RFC3339 -> Rfc3339Bench.value(random);
      case ISO_LOCAL -> DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time.withNano(0));
      case SQL -> SQL.format(time);
      case UNIX_SECONDS -> Long.toString(time.toEpochSecond());
      case UNIX_MILLIS -> Long.toString(time.toInstant().toEpochMilli());
      case MAIL -> DateTimeFormatter.RFC_1123_DATE_TIME.format(time);
      case WEB_LOG -> WEB_LOG.format(time);
      case US_TEXT -> US_TEXT.format(time);
    };
  }

  @Benchmark
  public long auto() {
    return values.sum(scanner);
  }

  @Benchmark
  public long javaTime() {
    long sum = 0;
    for (int i = 0; i < Values.COUNT; i++) {
      String text = values.texts[i];
      sum +=
          switch (kinds[i]) {
            case RFC3339 -> sum(OffsetDateTime.parse(text));
            case ISO_LOCAL -> sum(LocalDateTime.parse(text).atZone(ZONE));
            case SQL -> sum(LocalDateTime.parse(text, SQL).atZone(ZONE));
            case UNIX_SECONDS -> sum(Instant.ofEpochSecond(Long.parseLong(text)));
            case UNIX_MILLIS -> sum(Instant.ofEpochMilli(Long.parseLong(text)));
            case MAIL -> sum(OffsetDateTime.parse(text, DateTimeFormatter.RFC_1123_DATE_TIME));
            case WEB_LOG -> sum(OffsetDateTime.parse(text, WEB_LOG));
            case US_TEXT -> sum(LocalDateTime.parse(text, US_TEXT).atZone(ZONE));
          };
    }
    return sum;
  }

  private static long sum(OffsetDateTime time) {
    return time.toEpochSecond() + time.getNano() + time.getOffset().getTotalSeconds();
  }

  private static long sum(ZonedDateTime time) {
    return time.toEpochSecond() + time.getNano() + time.getOffset().getTotalSeconds();
  }

  private static long sum(Instant time) {
    return time.getEpochSecond()
        + time.getNano()
        + ZONE.getRules().getOffset(time).getTotalSeconds();
  }
}
