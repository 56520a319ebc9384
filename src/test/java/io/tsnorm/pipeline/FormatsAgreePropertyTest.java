package io.tsnorm.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.Flag;
import io.tsnorm.pipeline.LogicalPath.Match;
import io.tsnorm.pipeline.LogicalRecords.Kind;
import io.tsnorm.pipeline.LogicalRecords.Type;
import io.tsnorm.pipeline.Outcome.Accepted;
import io.tsnorm.pipeline.Outcome.Rejected;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;

/**
 * One logical record gives the same timestamps in every format and shape, and nothing else changes.
 * {@link LogicalPath} says what a path finds, and {@link Expected} what becomes of it.
 */
@PropertyDefaults(tries = 100, shrinking = ShrinkingMode.OFF)
class FormatsAgreePropertyTest {
  private static final String ENVELOPE = "envelope";
  private static final String INLINE = "inline";
  private static final String TYPED = "typed";

  private static Path typedSchema;

  @BeforeContainer
  static void writeTheSchemaOfTypedJson() throws IOException {
    typedSchema = Files.createTempFile("times", ".avsc");
    Files.write(
        typedSchema,
        Rig.json(
            """
            {'type':'record','name':'Times','fields':[
              {'name':'time','type':'io.tsnorm.avro.Timestamp'},
              {'name':'other_times','type':{'type':'map','values':'io.tsnorm.avro.Timestamp'}}]}
            """));
  }

  @AfterContainer
  static void deleteIt() throws IOException {
    Files.delete(typedSchema);
  }

  @Property(seed = "19")
  void inTheEnvelope(@ForAll long seed) {
    forms(new Random(seed), ENVELOPE).forEach(Trial::checkOneRecord);
  }

  @Property(seed = "20")
  void inInlineOutput(@ForAll long seed) {
    forms(new Random(seed), INLINE).forEach(Trial::checkOneRecord);
  }

  @Property(seed = "21", tries = 40)
  void inTypedOutput(@ForAll long seed) {
    forms(new Random(seed), TYPED).forEach(Trial::checkOneRecord);
  }

  @Property(seed = "22", tries = 40)
  void inEachEventOfABatch(@ForAll long seed) {
    Random random = new Random(seed);
    forms(random, new LogicalRecords(random).oneOf(ENVELOPE, INLINE, TYPED))
        .filter(trial -> trial.form != RecordForm.PROTOBUF)
        .forEach(Trial::checkABatch);
  }

  @Property(seed = "23", tries = 50)
  void inTheCopyOfAParentThatIsPicked(@ForAll long seed, @ForAll boolean picksFirst) {
    forms(new Random(seed), ENVELOPE)
        .filter(trial -> trial.form.isJson())
        .forEach(trial -> trial.checkRepeatedParents(picksFirst));
  }

  /** Returns the same records and settings in each form that can hold them. */
  private static Stream<Trial> forms(Random random, String shape) {
    LogicalRecords records = new LogicalRecords(random);
    Type type = records.recordType();
    List<Object> values = Stream.generate(() -> records.value(type)).limit(2).toList();
    List<LogicalPath> paths = paths(type, random);
    Kind end = paths.get(0).endIn(type);
    // A path that names a time of day or a duration is a mistake, which is to be refused.
    boolean skips = random.nextInt(3) > 0 && (end == null || !end.isTimeOfDayOrDuration());
    return Stream.of(RecordForm.values())
        .filter(
            form ->
                form != RecordForm.PROTOBUF
                    || (shape.equals(ENVELOPE) && ProtobufRecords.canHold(type)))
        .map(form -> new Trial(form, shape, type, values, paths, skips));
  }

  /** Returns one path, or two for {@code a,b}: both searches, or both names of timestamps. */
  private static List<LogicalPath> paths(Type type, Random random) {
    LogicalPath first = LogicalPath.random(type, random);
    if (first.throughPairs().isSearch()) {
      return random.nextInt(4) == 0 ? List.of(first, LogicalPath.of("**", "*_on")) : List.of(first);
    }
    return Stream.generate(() -> LogicalPath.random(type, random))
        .limit(8)
        .filter(second -> !second.equals(first))
        .map(second -> List.of(first, second))
        .filter(
            both -> both.stream().allMatch(p -> p.hasOnlyNames() && p.endIn(type).isTimestamp()))
        .findFirst()
        .orElse(List.of(first));
  }

  record Trial(
      RecordForm form,
      String shape,
      Type type,
      List<Object> records,
      List<LogicalPath> paths,
      boolean skips) {

    Trial {
      if (form == RecordForm.CONNECT_WITH_PAIRS) {
        paths = paths.stream().map(LogicalPath::throughPairs).toList();
      }
    }

    void checkOneRecord() {
      check(LogicalPath.of("ts"), form.write(type, records.get(0)), records.subList(0, 1));
    }

    void checkABatch() {
      Type batch = Type.struct(Map.of("events", Type.of(Kind.ARRAY, type)));
      LogicalPath member = LogicalPath.of("events", "[*]");
      new Trial(
              form, shape, batch, records, paths.stream().map(p -> p.under(member)).toList(), skips)
          .check(
              LogicalPath.of("ts").under(member),
              form.write(batch, Map.of("events", records)),
              records.stream().map(each -> (Object) Map.of("events", List.of(each))).toList(),
              "split=members");
    }

    /** Writes each object and array at the top twice. The other copy is the second record's. */
    void checkRepeatedParents(boolean picksFirst) {
      JsonNode document = RecordForm.tree(form.unwrap(form.write(type, records.get(0))));
      JsonNode other = RecordForm.tree(form.unwrap(form.write(type, records.get(1))));
      String pointer = form.hasSchema() ? "/payload" : "";
      ObjectNode record = (ObjectNode) document.at(pointer);
      for (String key : type.fields().keySet()) {
        JsonNode picked = record.get(key);
        JsonNode passedOver = other.at(pointer).get(key);
        if (picked.isContainerNode() && passedOver.isContainerNode()) {
          record.set(key, picksFirst ? picked : passedOver);
          record.set(key + "~again", picksFirst ? passedOver : picked);
        }
      }
      String text = new String(form.wrap(RecordForm.json(document)), UTF_8).replace("~again", "");
      String setting = "on.duplicate=" + (picksFirst ? "first" : "last");
      check(LogicalPath.of("ts"), text.getBytes(UTF_8), records.subList(0, 1), setting);
    }

    private void check(LogicalPath main, byte[] input, List<Object> events, String... more) {
      List<String> settings = new ArrayList<>(List.of(more));
      settings.add("zone=" + Expected.ZONE);
      settings.add("path=" + main.text(form.prefix));
      settings.add(
          "field.f.path="
              + paths.stream().map(p -> p.text(form.prefix)).collect(Collectors.joining(",")));
      settings.add("field.f.on.invalid=" + (skips ? "skip" : "reject"));
      settings.add("output.shape=" + shape);
      if (shape.equals(TYPED) && form.isJson()) {
        settings.add("output.schema=" + typedSchema);
      } else if (skips && !shape.equals(ENVELOPE)) {
        // A zone shapes only text and the column date, so no count may change.
        settings.add("output.zone=Pacific/Kiritimati");
        settings.add("output.columns=" + (shape.equals(TYPED) ? "date" : ""));
      }
      try (Normalizer normalizer = form.normalizer(type, settings)) {
        List<Normalizer.Result> results = normalizer.normalizeAll(Rig.record(input));
        assertThat(results).hasSameSizeAs(events);
        for (int i = 0; i < events.size(); i++) {
          checkEvent(
              normalizer, results.get(i), events.get(i), main.find(type, events.get(i)).get(0));
        }
      } catch (AssertionError | RuntimeException e) {
        Object shown = form.isJson() ? new String(input, UTF_8) : events;
        throw new AssertionError(
            "%s with %s%n%s%n%s".formatted(form, settings, shown, e.getMessage()), e);
      }
    }

    private Expected expected(Object event) {
      boolean isSearch = paths.get(0).isSearch();
      boolean isInline = shape.equals(INLINE);
      // Of a,b the first that is present is read, but a schema gives both the new type.
      boolean takesAll = isSearch || (isInline && form.hasSchema());
      List<Match> matches =
          paths.stream()
              .map(path -> path.find(type, event))
              .filter(found -> !found.isEmpty())
              .limit(takesAll ? paths.size() : 1)
              .flatMap(List::stream)
              .filter(match -> !form.omits(match.value()))
              .toList();
      return new Expected(matches, isSearch, form.hasSchema(), isInline);
    }

    private void checkEvent(
        Normalizer normalizer, Normalizer.Result result, Object event, Match main) {
      Expected expected = expected(event);
      Outcome outcome = result.outcome();
      if (expected.hasUnreadable && !skips) {
        assertThat(outcome).isInstanceOf(Rejected.class);
        return;
      }
      // One member cannot change its type. Whether it must depends on the format's own types.
      boolean sharesAType =
          shape.equals(INLINE) && form.hasSchema() && paths.get(0).picksOneMember();
      if (sharesAType ? outcome instanceof Rejected : expected.wouldLoseAValue) {
        Rig.refused(outcome, ErrorCode.SCHEMA_MISMATCH);
        return;
      }
      assertThat(outcome).isInstanceOf(Accepted.class);
      Accepted accepted = (Accepted) outcome;
      assertThat(Instant.ofEpochSecond(accepted.epochSecond(), accepted.nano()))
          .isEqualTo(main.value());
      assertThat(Flag.setOf(accepted.flags()).contains(Flag.FIELD_SKIPPED))
          .as("FIELD_SKIPPED")
          .isEqualTo(expected.hasUnreadable);
      Schema schema = normalizer.preview(result.record()).output().schema();
      if (shape.equals(INLINE)) {
        Map<List<Object>, Object> wanted = leaves(event);
        Map<List<Object>, Object> actual = leaves(form.read(accepted.value(), schema), List.of());
        expected.times.forEach((place, time) -> wanted.put(place, form.written(time)));
        expected.nulls.forEach(place -> wanted.put(place, null));
        if (sharesAType) {
          // Such a member is rewritten as text, or stays as it was if it gives no time.
          expected.times.keySet().forEach(place -> wanted.put(place, actual.get(place)));
          expected.nulls.forEach(place -> wanted.put(place, leaves(event).get(place)));
        }
        wanted.put(main.place(), form.written((Instant) main.value()));
        assertThat(actual.entrySet()).containsExactlyInAnyOrderElementsOf(wanted.entrySet());
        return;
      }
      GenericRecord output = Rig.decode(outcome, schema);
      assertThat(Rig.instant(output.get("time"))).isEqualTo(main.value().toString());
      assertThat(furtherTimes(output)).containsExactlyInAnyOrderElementsOf(expected.times.values());
      if (shape.equals(ENVELOPE)) {
        Object payload =
            form.isJson()
                ? ByteBuffer.wrap(output.get("payload").toString().getBytes(UTF_8))
                : output.get("payload_bytes");
        assertThat(payload).isEqualTo(ByteBuffer.wrap(result.record().value()));
      } else if (form == RecordForm.AVRO) {
        assertThat(leaves(form.read(accepted.value(), schema), List.of()))
            .containsAllEntriesOf(leaves(event));
      }
    }

    private static List<Instant> furtherTimes(GenericRecord output) {
      Object further = output.get(output.hasField("f") ? "f" : "other_times");
      Stream<?> times =
          further instanceof Map<?, ?> map ? map.values().stream() : Stream.ofNullable(further);
      return times.map(time -> Instant.parse(Rig.instant(time))).toList();
    }

    /** Returns the leaves of an event as the format's own library reads them from the input. */
    private Map<List<Object>, Object> leaves(Object event) {
      return leaves(form.read(form.write(type, event), AvroRecords.schema(type, "R")), List.of());
    }

    static Map<List<Object>, Object> leaves(Object value, List<Object> place) {
      Map<List<Object>, Object> leaves = new HashMap<>();
      LogicalRecords.parts(value)
          .forEach(
              (key, part) ->
                  leaves.putAll(
                      leaves(part, Stream.concat(place.stream(), Stream.of(key)).toList())));
      if (leaves.isEmpty()) {
        leaves.put(place, value);
      }
      return leaves;
    }
  }
}
