package io.tsnorm.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tsnorm.config.PipelineConfig;
import io.tsnorm.config.Problems;
import io.tsnorm.config.Settings;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.input.InputRecord;
import io.tsnorm.output.envelope.Envelope;
import io.tsnorm.pipeline.Outcome.Accepted;
import io.tsnorm.pipeline.Outcome.Rejected;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeaders;

/** A pipeline with no registry, whose output is decoded by Avro's own reader. */
final class Rig {
  static final long NOW = Instant.parse("2024-05-04T12:00:00Z").toEpochMilli();

  private final Normalizer normalizer;

  /** Takes settings as {@code --set} does. */
  Rig(String... settings) {
    this(Envelope.SCHEMA, settings);
  }

  Rig(Schema input, String... settings) {
    normalizer = Pipeline.offline(config(settings), (id, topic) -> input).newNormalizer();
  }

  static PipelineConfig config(String... settings) {
    Problems problems = new Problems();
    PipelineConfig config = config(problems, settings);
    problems.throwIfAny();
    return config;
  }

  private static PipelineConfig config(Problems problems, String... settings) {
    List<String> all = new ArrayList<>(List.of("input.topics=in", "output.topic=out"));
    all.addAll(List.of(settings));
    return Settings.load(List.of(), all).pipeline(problems);
  }

  static List<String> problems(String... settings) {
    Problems problems = new Problems();
    Pipeline.checkOffline(config(problems, settings), problems);
    return problems.list();
  }

  /** Returns settings for typed output into a record with these fields, and some more. */
  static String[] filling(Path folder, String fields, String... more) throws IOException {
    Path file = folder.resolve("out.avsc");
    Files.write(file, json("{'type':'record','name':'R','fields':[" + fields + "]}"));
    return Stream.concat(Stream.of("output.shape=typed", "output.schema=" + file), Stream.of(more))
        .toArray(String[]::new);
  }

  static InputRecord record(byte[] value, Header... headers) {
    return new InputRecord("in", 3, 42, NOW, null, value, new RecordHeaders(headers));
  }

  /** Writes JSON with single quotes, to spare the tests their backslashes. */
  static byte[] json(String text) {
    return text.replace('\'', '"').getBytes(UTF_8);
  }

  static Schema schema(String text) {
    return new Schema.Parser().parse(text.replace('\'', '"'));
  }

  Outcome run(InputRecord record) {
    return normalizer.normalize(record);
  }

  Preview preview(byte[] value) {
    return normalizer.preview(record(value));
  }

  List<Normalizer.Result> runAll(InputRecord record) {
    return normalizer.normalizeAll(record);
  }

  /** Returns each event's second since 1970, or the code of its refusal. */
  String seconds(byte[] value) {
    return runAll(record(value)).stream()
        .map(
            result ->
                result.outcome() instanceof Rejected why
                    ? why.code().name()
                    : Long.toString(((Accepted) result.outcome()).epochSecond()))
        .collect(Collectors.joining(" "));
  }

  Outcome run(byte[] value) {
    return run(record(value));
  }

  Outcome run(String text) {
    return run(json(text));
  }

  GenericRecord event(String text) {
    return decode(run(text), Envelope.SCHEMA);
  }

  /** Returns the main timestamp of a record that has to be accepted. */
  String utc(String text) {
    return utc(run(text));
  }

  static String utc(Outcome outcome) {
    return instant(decode(outcome, Envelope.SCHEMA).get("time"));
  }

  Map<String, String> otherTimes(String text) {
    return instants(event(text).get("other_times"));
  }

  static Map<String, String> instants(Object map) {
    Map<String, String> times = new TreeMap<>();
    ((Map<?, ?>) map).forEach((name, time) -> times.put(name.toString(), instant(time)));
    return times;
  }

  static String instant(Object timestamp) {
    GenericRecord time = (GenericRecord) timestamp;
    return Instant.EPOCH
        .plus((Long) time.get("utc"), ChronoUnit.MICROS)
        .plusNanos((Integer) time.get("nano_of_micro"))
        .toString();
  }

  Rejected refused(String text, ErrorCode code) {
    return refused(run(text), code);
  }

  static Rejected refused(Outcome outcome, ErrorCode code) {
    assertThat(outcome).isInstanceOf(Rejected.class);
    assertThat(((Rejected) outcome).code()).as(outcome.toString()).isEqualTo(code);
    return (Rejected) outcome;
  }

  static GenericRecord decode(Outcome outcome, Schema schema) {
    assertThat(outcome).isInstanceOf(Accepted.class);
    byte[] value = ((Accepted) outcome).value();
    BinaryDecoder in = DecoderFactory.get().binaryDecoder(value, 5, value.length - 5, null);
    try {
      GenericRecord record = new GenericDatumReader<GenericRecord>(schema).read(null, in);
      assertThat(in.isEnd()).isTrue();
      return record;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the output under whichever schema the pipeline wrote it with. */
  GenericRecord typed(byte[] value) {
    Outcome outcome = run(value);
    assertThat(outcome).isInstanceOf(Accepted.class);
    return decode(outcome, normalizer.preview(record(value)).output().schema());
  }

  /** Returns a record of the schema with these values, in Confluent's framing. */
  static byte[] avro(int id, Schema schema, Object... values) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(ByteBuffer.allocate(5).put((byte) 0).putInt(id).array());
    try {
      new GenericDatumWriter<>(schema)
          .write(generic(schema, values), EncoderFactory.get().directBinaryEncoder(out, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  static GenericRecord generic(Schema schema, Object... values) {
    GenericRecord record = new GenericData.Record(schema);
    for (int i = 0; i < values.length; i++) {
      record.put(i, values[i]);
    }
    return record;
  }
}
