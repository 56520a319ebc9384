package io.tsnorm.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import io.tsnorm.config.PipelineConfig;
import io.tsnorm.config.Problems;
import io.tsnorm.config.Settings;
import io.tsnorm.input.InputRecord;
import io.tsnorm.input.ReadContext;
import io.tsnorm.pipeline.Normalizer;
import io.tsnorm.pipeline.Outcome;
import io.tsnorm.pipeline.Pipeline;
import io.tsnorm.registry.SchemaText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.connect.data.SchemaAndValue;
import org.apache.kafka.connect.json.JsonConverter;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.transforms.TimestampConverter;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.runner.RunnerException;

/** One record in and its framed Avro out. */
@State(Scope.Thread)
@OperationsPerInvocation(RecordBench.COUNT)
public class RecordBench {
  static final int COUNT = 4096;

  // Connect's converter takes one layout only, so every event has milliseconds and an offset.
  private static final String PATTERN = "yyyy-MM-dd'T'HH:mm:ss.SSSXXX";
  private static final int BATCH = 16;

  private final Headers headers = new RecordHeaders();
  private final JsonConverter converter = new JsonConverter();
  private final TimestampConverter<SourceRecord> transform = new TimestampConverter.Value<>();
  private final JsonFactory jackson = new JsonFactory();
  private byte[][] values;
  private Normalizer normalizer;

  public static void main(String[] args) throws RunnerException {
    new Rounds(RecordBench.class, args)
        .ratio("connect", "json")
        .ratio("jsonTenfold", "json")
        .ratio("inlineJson", "json")
        .ratio("protobuf", "json")
        .ratio("kv", "json")
        .ratio("split", "json")
        .ratio("avro", "json")
        .ratio("inlineAvro", "json")
        .ratio("typedAvro", "json")
        .ratio("typedJson", "json")
        .ratio("badTimestamp", "json")
        .ratio("missingField", "json")
        .ratio("torn", "json");
  }

  private static String event(Random random) {
    ZoneOffset offset =
        ZoneOffset.ofTotalSeconds(random.nextBoolean() ? 0 : random.nextInt(-24, 29) * 1800);
    return Events.event(
        DateTimeFormatter.ofPattern(PATTERN).format(Values.instant(random).atOffset(offset)),
        random);
  }

  /** Sets up for one benchmark only, so that the compiler sees just its kind of record. */
  @Setup
  public void prepare(BenchmarkParams params) throws IOException {
    String name = params.getBenchmark().replaceAll(".*\\.", "");
    Random random = new Random(1);
    values = new byte[name.equals("split") ? COUNT / BATCH : COUNT][];
    for (int i = 0; i < values.length; i++) {
      values[i] = value(name, event(random), random);
    }
    List<String> settings = new ArrayList<>(List.of("input.topics=in", "path=ts"));
    if (name.toLowerCase(Locale.ROOT).contains("avro")) {
      settings.add("input.format=avro");
    }
    if (name.equals("protobuf") || name.equals("kv")) {
      settings.add("input.format=" + name);
    }
    if (name.equals("split")) {
      settings.addAll(List.of("split=members", "path=records[*].ts"));
    }
    if (name.startsWith("typed") || name.startsWith("inline")) {
      settings.add("output.shape=" + name.replaceAll("[A-Z].*", ""));
    }
    if (name.equals("typedJson")) {
      Path file = Files.createTempFile("event", ".avsc");
      file.toFile().deleteOnExit();
      Files.writeString(
          file,
          Events.schema(Events.FIELDS + ",{'name':'time','type':'io.tsnorm.avro.Timestamp'}"));
      settings.add("output.schema=" + file);
    }
    PipelineConfig config = Settings.load(List.of(), settings).pipeline(new Problems());
    SchemaText proto = new SchemaText(Events.PROTO, Map.of());
    ReadContext schemas =
        new ReadContext((id, topic) -> Events.SCHEMA, (id, topic, type) -> proto, null, false);
    normalizer = Pipeline.offline(config, schemas).newNormalizer();
    converter.configure(Map.of("schemas.enable", "false"), false);
    transform.configure(Map.of("field", "ts", "target.type", "unix", "format", PATTERN));
  }

  private static byte[] value(String benchmark, String event, Random random) throws IOException {
    if (benchmark.toLowerCase(Locale.ROOT).contains("avro")) {
      return Events.avro(event, 0);
    }
    if (benchmark.equals("protobuf")) {
      return Events.protobuf(event);
    }
    String text =
        switch (benchmark) {
          case "badTimestamp" -> event.replaceFirst("(\"ts\":\"\\d+-)\\d\\d", "$113");
          case "missingField" -> event.replace("\"ts\"", "\"TS\"");
          case "torn" -> event.substring(0, random.nextInt(1, event.length()));
          case "jsonTenfold" -> "{\"more\":" + array(9, random) + "," + event.substring(1);
          case "split" -> "{\"records\":" + array(BATCH, random) + "}";
          case "kv" -> Events.pairs(event);
          default -> event;
        };
    return text.getBytes(UTF_8);
  }

  private static String array(int events, Random random) {
    return Stream.generate(() -> event(random))
        .limit(events)
        .collect(Collectors.joining(",", "[", "]"));
  }

  private long run(boolean accepted) {
    long sum = 0;
    for (int i = 0; i < COUNT; i++) {
      Outcome outcome =
          normalizer.normalize(new InputRecord("in", 0, i, 1L << 40, null, values[i], headers));
      sum +=
          accepted
              ? ((Outcome.Accepted) outcome).value().length
              : ((Outcome.Rejected) outcome).message().length();
    }
    return sum;
  }

  @Benchmark
  public long connect() {
    long sum = 0;
    for (byte[] value : values) {
      SchemaAndValue data = converter.toConnectData("in", value);
      SourceRecord record =
          transform.apply(new SourceRecord(null, null, "in", data.schema(), data.value()));
      sum += converter.fromConnectData("out", record.valueSchema(), record.value()).length;
    }
    return sum;
  }

  /** What Jackson takes just to pass over the event, when it is used in the ordinary way. */
  @Benchmark
  public long jacksonAlone() throws IOException {
    long sum = 0;
    for (byte[] value : values) {
      try (JsonParser parser = jackson.createParser(value)) {
        parser.nextToken();
        sum += parser.skipChildren().currentTokenId();
      }
    }
    return sum;
  }

  @Benchmark
  public long json() {
    return run(true);
  }

  @Benchmark
  public long jsonTenfold() {
    return run(true);
  }

  @Benchmark
  public long inlineJson() {
    return run(true);
  }

  @Benchmark
  public long inlineAvro() {
    return run(true);
  }

  @Benchmark
  public long protobuf() {
    return run(true);
  }

  @Benchmark
  public long kv() {
    return run(true);
  }

  /** The time is that of each event. */
  @Benchmark
  public long split() {
    long sum = 0;
    for (int i = 0; i < values.length; i++) {
      InputRecord batch = new InputRecord("in", 0, i, 1L << 40, null, values[i], headers);
      for (Normalizer.Result result : normalizer.normalizeAll(batch)) {
        sum += ((Outcome.Accepted) result.outcome()).value().length;
      }
    }
    return sum;
  }

  @Benchmark
  public long typedJson() {
    return run(true);
  }

  @Benchmark
  public long avro() {
    return run(true);
  }

  @Benchmark
  public long typedAvro() {
    return run(true);
  }

  @Benchmark
  public long badTimestamp() {
    return run(false);
  }

  @Benchmark
  public long missingField() {
    return run(false);
  }

  @Benchmark
  public long torn() {
    return run(false);
  }
}
