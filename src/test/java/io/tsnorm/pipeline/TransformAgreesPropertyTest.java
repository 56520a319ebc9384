package io.tsnorm.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatObject;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tsnorm.connect.Normalize;
import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.TimestampWriter;
import io.tsnorm.extract.FlagNames;
import io.tsnorm.pipeline.LogicalRecords.Type;
import io.tsnorm.pipeline.Outcome.Accepted;
import io.tsnorm.pipeline.Outcome.Rejected;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.statistics.Statistics;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaAndValue;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.errors.DataException;
import org.apache.kafka.connect.json.JsonConverter;
import org.apache.kafka.connect.source.SourceRecord;

/** The transform gives what the job writes inline for the same record in Connect's JSON. */
class TransformAgreesPropertyTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final JsonConverter WITH_SCHEMAS = converter(true);
  private static final JsonConverter WITHOUT_SCHEMAS = converter(false);
  private static final String[] WRITABLE =
      Arrays.stream(Encoding.values())
          .filter(TransformAgreesPropertyTest::isWritable)
          .map(Encoding::id)
          .toArray(String[]::new);

  @Property(tries = 250, seed = "21", shrinking = ShrinkingMode.OFF)
  void withSchemas(@ForAll long seed) throws IOException {
    compare(seed, true).forEach(Statistics::collect);
    requireMostlyAccepted();
  }

  @Property(tries = 100, seed = "21", shrinking = ShrinkingMode.OFF)
  void withoutSchemas(@ForAll long seed) throws IOException {
    compare(seed, false).forEach(Statistics::collect);
    requireMostlyAccepted();
  }

  private static void requireMostlyAccepted() {
    Statistics.coverage(share -> share.check("accepted").percentage(percent -> percent > 50));
  }

  /** Returns what became of each record. */
  static List<String> compare(long seed, boolean hasSchema) throws IOException {
    LogicalRecords records = new LogicalRecords(new Random(seed));
    Type type = records.recordType();
    VariedConnectData varied =
        new VariedConnectData(records, records.oneOf(Schema.STRING_SCHEMA, Schema.INT32_SCHEMA));
    Schema schema = varied.schema(type);
    Map<String, String> settings = settings(varied, type, hasSchema);
    String[] jobs =
        Stream.concat(
                Stream.of("output.shape=inline"),
                settings.entrySet().stream().map(Object::toString))
            .toArray(String[]::new);
    Normalize<SourceRecord> transform = new Normalize.Value<>();
    if (!Rig.problems(jobs).isEmpty()) {
      assertThatThrownBy(() -> transform.configure(settings), "%s", settings)
          .isInstanceOf(ConfigException.class);
      return List.of("bad settings");
    }
    transform.configure(settings);
    Rig job = new Rig(jobs);
    List<String> fates = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      SchemaAndValue input = new SchemaAndValue(schema, varied.data(schema, records.value(type)));
      if (!hasSchema) {
        input =
            WITHOUT_SCHEMAS.toConnectData(
                "in", WITHOUT_SCHEMAS.fromConnectData("in", schema, input.value()));
      }
      fates.add(compare(job, transform, input, settings));
    }
    return fates;
  }

  static String compare(
      Rig job, Normalize<SourceRecord> transform, SchemaAndValue input, Object settings)
      throws IOException {
    JsonConverter converter = input.schema() == null ? WITHOUT_SCHEMAS : WITH_SCHEMAS;
    byte[] written = converter.fromConnectData("in", input.schema(), input.value());
    String context = settings + " on " + new String(written, UTF_8);
    SourceRecord record =
        new SourceRecord(null, null, "in", 3, null, null, input.schema(), input.value(), Rig.NOW);
    Outcome outcome = job.run(written);
    if (outcome instanceof Rejected why) {
      assertThatThrownBy(() -> transform.apply(record), "%s for %s", why, context)
          .as("%s for %s", why, context)
          .isInstanceOf(DataException.class)
          .hasMessageStartingWith(why.code() + ": ");
    } else {
      Accepted expected = (Accepted) outcome;
      SourceRecord output;
      try {
        output = transform.apply(record);
      } catch (RuntimeException e) {
        throw new AssertionError(context, e);
      }
      byte[] actual = converter.fromConnectData("in", output.valueSchema(), output.value());
      assertThatObject(tree(actual, input.schema() != null))
          .as("%s", context)
          .usingComparator(TransformAgreesPropertyTest::differ)
          .isEqualTo(tree(expected.value(), input.schema() != null));
      var flags = expected.headers().lastHeader(FlagNames.HEADER);
      var own = output.headers().lastWithName(FlagNames.HEADER);
      assertThat(own == null ? null : own.value())
          .as("%s", context)
          .isEqualTo(flags == null ? null : new String(flags.value(), UTF_8));
      assertShared(input.value(), output.value(), context);
    }
    assertThat(converter.fromConnectData("in", input.schema(), input.value())).isEqualTo(written);
    assertThat(record.headers()).isEmpty();
    return outcome instanceof Rejected why ? why.code().name() : "accepted";
  }

  private static Map<String, String> settings(
      VariedConnectData varied, Type type, boolean hasSchema) {
    LogicalRecords records = varied.records();
    String prefix = hasSchema ? "payload." : "";
    Map<String, String> all = new TreeMap<>();
    boolean byTypes = hasSchema && records.random().nextBoolean();
    all.put("find", byTypes ? "types" : "");
    all.put("path", byTypes ? records.oneOf("", "payload.ts") : prefix + "ts");
    all.put("zone", records.oneOf("Asia/Shanghai", "Europe/Berlin", "UTC", ""));
    for (int i = records.random().nextInt(3); i > 0; i--) {
      String field = "field.f" + i + ".";
      String path = path(varied, type, prefix);
      all.put(field + "path", records.oneOf(path, path, path, path + ".in_at", prefix + "**.*_at"));
      all.put(field + "on.invalid", records.oneOf("skip", "skip", ""));
      all.put(field + "on.missing", records.oneOf("", "", "", "", "reject"));
      all.put(field + "null.values", records.oneOf("", "", "gift,7"));
      all.put(field + "after", records.oneOf("", "", "", "", "seen at "));
    }
    if ((byTypes || all.containsValue(prefix + "**.*_at")) && records.random().nextInt(3) == 0) {
      all.put("find.except", path(varied, type, prefix));
    }
    if (!all.get("path").isEmpty()) {
      all.put("on.missing", records.oneOf("", "", "skip"));
      all.put("output.field", records.oneOf("", "", "", "", "", "", "at", "at", "k0"));
    }
    if (records.random().nextInt(6) == 0) {
      all.put("output.pattern", records.oneOf("yyyy-MM-dd HH:mm:ss.SSS", "%d %b %Y \"%H\""));
    } else {
      all.put("output.encoding", records.oneOf("", "unix-millis", records.oneOf(WRITABLE)));
    }
    all.put("output.zone", records.oneOf("", "", "", "sender", "America/New_York"));
    all.put(
        "output.columns",
        records.oneOf("", "", "", "original", "date,offset,flags,original,packed"));
    all.values().removeIf(String::isEmpty);
    return all;
  }

  private static String path(VariedConnectData varied, Type type, String prefix) {
    LogicalPath path = LogicalPath.random(type, varied.records().random());
    // Without the prefix, the job's ** would also search the defaults in the envelope's schema.
    return prefix
        + (varied.mapKeys().type() == Schema.Type.STRING ? path : path.throughPairs()).text("");
  }

  private static void assertShared(Object input, Object output, String context) {
    if (!(input instanceof Struct || input instanceof Map || input instanceof List)) {
      return;
    }
    if (input.equals(output)) {
      assertThat(output).as("%s", context).isSameAs(input);
    } else if (input instanceof Struct before && output instanceof Struct after) {
      after.schema().fields().stream()
          .map(field -> field.name())
          .filter(name -> before.schema().field(name) != null)
          .filter(
              name ->
                  before.schema().field(name).schema().equals(after.schema().field(name).schema()))
          .forEach(
              name ->
                  assertShared(
                      before.getWithoutDefault(name), after.getWithoutDefault(name), context));
    } else if (input instanceof Map<?, ?> before && output instanceof Map<?, ?> after) {
      before.forEach((key, value) -> assertShared(value, after.get(key), context));
    }
  }

  private static JsonNode tree(byte[] json, boolean hasSchema) throws IOException {
    JsonNode tree = JSON.readTree(json);
    if (hasSchema) {
      dropUnsaid(tree);
    }
    return tree;
  }

  /**
   * Under a schema, a null and {@code "optional":false} can be left out. A struct's default is left
   * out too, since no {@code Schema} can have one that Connect's own checks accept.
   */
  private static void dropUnsaid(JsonNode node) {
    if (node instanceof ObjectNode object) {
      object.properties().removeIf(member -> member.getValue().isNull());
      if (!object.path("optional").asBoolean()) {
        object.remove("optional");
      }
      if (object.path("type").asText().equals("struct")) {
        object.remove("default");
      }
    }
    node.forEach(TransformAgreesPropertyTest::dropUnsaid);
  }

  /** A double may be written with a fraction or without. */
  private static int differ(JsonNode one, JsonNode other) {
    if (one.isContainerNode()) {
      return one.equals(TransformAgreesPropertyTest::differ, other) ? 0 : 1;
    } else if (one.isNumber() && other.isNumber() && (one.isDouble() || other.isDouble())) {
      return Double.compare(one.asDouble(), other.asDouble());
    }
    return one.equals(other) ? 0 : 1;
  }

  private static boolean isWritable(Encoding encoding) {
    try {
      return TimestampWriter.of(encoding) != null;
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  private static JsonConverter converter(boolean hasSchemas) {
    JsonConverter converter = new JsonConverter();
    converter.configure(
        Map.of("schemas.enable", hasSchemas, "replace.null.with.default", false), false);
    return converter;
  }
}
