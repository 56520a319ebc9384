package io.tsnorm.detect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.tsnorm.config.PipelineConfig;
import io.tsnorm.config.Problems;
import io.tsnorm.config.Settings;
import io.tsnorm.detect.report.Proposal;
import io.tsnorm.input.InputRecord;
import io.tsnorm.pipeline.Normalizer;
import io.tsnorm.pipeline.Outcome;
import io.tsnorm.pipeline.Pipeline;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.apache.avro.Conversions;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.common.header.internals.RecordHeaders;

/**
 * Random JSON goes through the job with its inferred schema, and Avro's own reader gets it back.
 */
class InferredSchemaTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Instant WHEN = Instant.parse("2024-05-04T10:00:00Z");
  private static final int FRAME = 5;

  @Provide
  Arbitrary<List<Map<String, Object>>> samples() {
    return objects(values(3)).list().ofMinSize(1).ofMaxSize(6);
  }

  private static Arbitrary<Map<String, Object>> objects(Arbitrary<Object> values) {
    Arbitrary<String> keys =
        Arbitraries.of(
            "a",
            "A",
            "a-b",
            "a_b",
            "a_b_2",
            "a.b",
            "",
            "field",
            "1st",
            "17",
            "23",
            "é",
            "日本",
            "time",
            "time_2",
            "Timestamp",
            "utc",
            "@x",
            "\"\n",
            "long");
    return Arbitraries.maps(keys, values).ofMaxSize(4);
  }

  private static Arbitrary<Object> values(int depth) {
    Arbitrary<Object> scalars =
        Arbitraries.<Object>oneOf(
                Arbitraries.of(true, false, "", "12", "é😀", "x"),
                Arbitraries.longs(),
                Arbitraries.doubles(),
                Arbitraries.longs()
                    .flatMap(
                        n ->
                            Arbitraries.integers()
                                .between(-30, 40)
                                .map(scale -> BigDecimal.valueOf(n, scale))),
                Arbitraries.longs().map(n -> BigInteger.valueOf(n).pow(2)))
            .injectNull(0.1);
    if (depth == 0) {
      return scalars;
    }
    Arbitrary<Object> inner = values(depth - 1);
    return Arbitraries.oneOf(scalars, inner.list().ofMaxSize(3), objects(inner));
  }

  @Property(seed = "1", tries = 150)
  void everyRecordFitsAndKeepsEveryValue(@ForAll("samples") List<Map<String, Object>> sample)
      throws IOException {
    List<String> lines = new ArrayList<>();
    for (Map<String, Object> record : sample) {
      Map<String, Object> timed = new LinkedHashMap<>(record);
      timed.put("ts", WHEN.toString());
      lines.add(JSON.writeValueAsString(timed));
    }
    Path file = Files.createTempFile("sample", ".avsc");
    try {
      byte[] bytes = String.join("\n", lines).getBytes(UTF_8);
      Proposal proposal =
          new Detector(Map.of("tsnorm.path", "ts"), file)
              .ofFile(new ByteArrayInputStream(bytes), WHEN);
      assertThat(proposal.works()).as(proposal.summary()).isTrue();
      Schema schema = new Schema.Parser().parse(file.toFile());
      Map<String, String> settings = new HashMap<>();
      Properties proposed = new Properties();
      proposed.load(new StringReader(proposal.properties()));
      proposed.forEach((key, value) -> settings.put((String) key, (String) value));
      settings.put("tsnorm.input.topics", "in");
      PipelineConfig config = Settings.of(settings).pipeline(new Problems());
      try (Pipeline pipeline = Pipeline.offline(config, (id, topic) -> schema);
          Normalizer normalizer = pipeline.newNormalizer()) {
        for (int i = 0; i < lines.size(); i++) {
          GenericRecord output = normalize(normalizer, lines.get(i), schema);
          assertThat(output.get("time")).isEqualTo(WHEN.toEpochMilli() * 1000);
          assertKept(sample.get(i), output, schema);
        }
      }
    } finally {
      Files.delete(file);
    }
  }

  private static GenericRecord normalize(Normalizer normalizer, String line, Schema schema)
      throws IOException {
    Outcome outcome =
        normalizer.normalize(
            new InputRecord("in", 0, 0, 0, null, line.getBytes(UTF_8), new RecordHeaders()));
    assertThat(outcome).isInstanceOf(Outcome.Accepted.class);
    assertThat(((Outcome.Accepted) outcome).droppedKeys()).isZero();
    byte[] value = ((Outcome.Accepted) outcome).value();
    return new GenericDatumReader<GenericRecord>(schema)
        .read(null, DecoderFactory.get().binaryDecoder(value, FRAME, value.length - FRAME, null));
  }

  private static void assertKept(Object sent, Object got, Schema declared) {
    Schema type =
        declared.isUnion()
            ? declared.getTypes().get(GenericData.get().resolveUnion(declared, got))
            : declared;
    if (sent instanceof Map<?, ?> object && got instanceof GenericRecord record) {
      object.forEach(
          (key, value) -> {
            Schema.Field field = fieldOf(type, (String) key);
            assertKept(value, record.get(field.pos()), field.schema());
          });
    } else if (sent instanceof Map<?, ?> object) {
      Map<String, Object> map = new HashMap<>();
      ((Map<?, ?>) got).forEach((key, value) -> map.put(key.toString(), value));
      assertThat(map).hasSameSizeAs(object);
      object.forEach((key, value) -> assertKept(value, map.get(key), type.getValueType()));
    } else if (sent instanceof List<?> array) {
      assertThat((List<?>) got).hasSameSizeAs(array);
      for (int i = 0; i < array.size(); i++) {
        assertKept(array.get(i), ((List<?>) got).get(i), type.getElementType());
      }
    } else if (sent instanceof Number) {
      BigDecimal written = new BigDecimal(sent.toString());
      assertThat(number(got, type, written)).isEqualByComparingTo(written);
    } else {
      assertThat(got instanceof CharSequence ? got.toString() : got).isEqualTo(sent);
    }
  }

  private static BigDecimal number(Object got, Schema type, BigDecimal written) {
    if (got instanceof ByteBuffer bytes) {
      return new Conversions.DecimalConversion().fromBytes(bytes, type, type.getLogicalType());
    }
    BigDecimal printed = new BigDecimal(((Number) got).toString());
    return got instanceof Double binary && printed.compareTo(written) != 0
        ? new BigDecimal(binary).round(new MathContext(written.stripTrailingZeros().precision()))
        : printed;
  }

  private static Schema.Field fieldOf(Schema record, String key) {
    return record.getFields().stream()
        .filter(field -> field.aliases().contains(key) || key.equals(field.getProp("tsnorm.key")))
        .findFirst()
        .orElseGet(() -> record.getField(key));
  }
}
