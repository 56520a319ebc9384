package io.tsnorm.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.EnumSource.Mode.EXCLUDE;
import static org.junit.jupiter.params.provider.EnumSource.Mode.MATCH_ALL;

import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.Flag;
import io.tsnorm.input.InputRecord;
import io.tsnorm.pipeline.LogicalRecords.Kind;
import io.tsnorm.pipeline.LogicalRecords.Type;
import io.tsnorm.pipeline.Outcome.Accepted;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Where two features meet: a star and a schema's types, an envelope and its place, and so on. */
class CombinationsTest {
  private static final Instant TEN = Instant.parse("2024-05-04T10:00:00Z");
  private static final LocalDateTime WALL = LocalDateTime.parse("2024-05-04T09:15");
  private static final Instant WALL_IN_SHANGHAI = Instant.parse("2024-05-04T01:15:00Z");
  private static final String INLINE = "output.shape=inline";
  private static final String SKIP = "field.f.on.invalid=skip";

  /** A record with the main timestamp at {@code ts}, and a struct at {@code row}. */
  private static final class Row {
    private final RecordForm form;
    private final Map<String, Type> types = new LinkedHashMap<>();
    private final Map<String, Object> values = new LinkedHashMap<>();
    private Normalizer normalizer;

    Row(RecordForm form) {
      this.form = form;
    }

    Row with(String name, Kind kind, Object value) {
      return with(name, Type.of(kind, null).optional(), value);
    }

    Row with(String name, Type type, Object value) {
      types.put(name, type);
      values.put(name, value);
      return this;
    }

    /** In settings, {@code @} stands for the path to the record. */
    Row set(String... settings) {
      List<String> all = new ArrayList<>(List.of("path=@ts", "zone=Asia/Shanghai"));
      all.addAll(List.of(settings));
      all.replaceAll(setting -> setting.replace("@", form.prefix));
      normalizer = form.normalizer(type(), all);
      return this;
    }

    private Type type() {
      Map<String, Type> fields = new LinkedHashMap<>();
      fields.put("ts", Type.of(Kind.INSTANT, null));
      fields.put("row", Type.struct(types));
      return Type.struct(fields);
    }

    private InputRecord input() {
      return Rig.record(form.write(type(), Map.of("ts", TEN, "row", values)));
    }

    Outcome outcome() {
      return normalizer.normalize(input());
    }

    Preview preview() {
      assertThat(outcome()).isInstanceOf(Accepted.class);
      return normalizer.preview(input());
    }

    List<Instant> furtherTimes() {
      return preview().otherTimes().values().stream().map(r -> r.time().toInstant()).toList();
    }

    Object before(String name) {
      return column(form.read(input().value(), AvroRecords.schema(type(), "R")), name);
    }

    Object after(String name) {
      return column(form.read(preview().output().value(), preview().output().schema()), name);
    }

    private static Object column(Object record, String name) {
      return LogicalRecords.parts(LogicalRecords.parts(record).get("row")).get(name);
    }
  }

  private static Row order(RecordForm form, String note) {
    return new Row(form).with("note", Kind.NOTE, note).with("placed", Kind.WALL_TIME, WALL);
  }

  @ParameterizedTest
  @EnumSource(
      mode = EXCLUDE,
      names = {"JSON", "PROTOBUF"})
  void aStarWipesNoColumn(RecordForm form) {
    for (String path : List.of("@row.*", "**.*_at")) {
      Row id = new Row(form).with("id_at", Kind.ID, 1L);
      Row note = new Row(form).with("note_at", Kind.NOTE, "gift");
      for (Row row : List.of(id, note)) {
        Rig.refused(
            row.set(INLINE, SKIP, "field.f.path=" + path).outcome(), ErrorCode.SCHEMA_MISMATCH);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"CONNECT", "AVRO"})
  void aBlankOrAPlaceholderThatAStarFoundBecomesNull(RecordForm form) {
    for (String note : List.of("", "n/a")) {
      Row row = order(form, note).set(INLINE, SKIP, "field.f.path=@row.*", "null.values=n/a");
      assertThat(row.after("note")).isNull();
      assertThat(row.after("placed")).isEqualTo(form.written(WALL_IN_SHANGHAI));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"CONNECT", "AVRO"})
  void soDoesAValueThatTheColumnOriginalKeeps(RecordForm form) {
    Row row =
        order(form, "gift").set(INLINE, SKIP, "field.f.path=@row.*", "output.columns=original");
    assertThat(row.after("note")).isNull();
    assertThat(row.after("note_original")).isEqualTo(row.before("note"));
  }

  @ParameterizedTest
  @EnumSource(
      mode = EXCLUDE,
      names = {"JSON", "PROTOBUF"})
  void aStarLeavesABirthdayInInlineOutput(RecordForm form) {
    Row row = order(form, null).with("born_on", Kind.DATE, LocalDate.of(2001, 1, 1));
    row.set(INLINE, "field.f.path=@row.*");
    assertThat(row.after("born_on")).isEqualTo(row.before("born_on"));
    assertThat(row.after("placed")).isEqualTo(form.written(WALL_IN_SHANGHAI));
  }

  @ParameterizedTest
  @EnumSource(mode = EXCLUDE, names = "JSON")
  void aStarPassesOverADurationAndATimeOfDay(RecordForm form) {
    Row row =
        order(form, null)
            .with("wait", Kind.DURATION, Duration.ofMinutes(30))
            .with("opens", Kind.TIME_OF_DAY, LocalTime.of(9, 30))
            .set("field.f.path=@row.*", SKIP);
    assertThat(row.furtherTimes()).containsExactly(WALL_IN_SHANGHAI);
    assertThat(row.preview().time().flags()).doesNotContain(Flag.FIELD_SKIPPED);
  }

  @ParameterizedTest
  @EnumSource
  void aDurationThatAPathNamesIsRefused(RecordForm form) {
    Row row = new Row(form).with("wait", Kind.DURATION, Duration.ofMinutes(30));
    assertThat(row.set("field.f.path=@row.wait").outcome()).isInstanceOf(Outcome.Rejected.class);
  }

  @ParameterizedTest
  @EnumSource
  void aSearchAloneSeesTheTypes(RecordForm form) {
    Row row = new Row(form).with("created_at", Kind.WALL_TIME, WALL);
    row.set("path=header:ts", "on.missing=record-time", "field.f.path=**.*_at");
    assertThat(row.furtherTimes()).containsExactly(WALL_IN_SHANGHAI);
  }

  @Test
  void theValuesOfPairsKeepTheirType() {
    Type map = Type.of(Kind.MAP, Type.of(Kind.WALL_TIME, null));
    Row row = new Row(RecordForm.CONNECT_WITH_PAIRS).with("m", map, Map.of("1", WALL));
    assertThat(row.set("field.f.path=@row.m[*][1]").furtherTimes())
        .containsExactly(WALL_IN_SHANGHAI);
  }

  @ParameterizedTest
  @EnumSource(mode = MATCH_ALL, names = "CONNECT.*")
  void anEnvelopeKeepsItsTypesWhereverItIs(RecordForm form) {
    Row row = order(form, "gift");
    assertThat(row.set("path=@row.placed").preview().time().time().toInstant())
        .isEqualTo(WALL_IN_SHANGHAI);
    assertThat(row.set("path=@row.placed", INLINE).after("placed"))
        .isEqualTo(form.written(WALL_IN_SHANGHAI));
  }

  @ParameterizedTest
  @EnumSource
  void aDecimalIsReadAsItsNumber(RecordForm form) {
    Row row = new Row(form).with("at", Kind.DECIMAL, new BigDecimal("1714816800.25"));
    assertThat(row.set("field.f.path=@row.at").furtherTimes()).containsExactly(TEN.plusMillis(250));
  }

  @ParameterizedTest
  @EnumSource(names = {"CONNECT", "AVRO"})
  void aStarWipesNoPrice(RecordForm form) {
    Row row = order(form, null).with("price", Kind.DECIMAL, new BigDecimal("12.55"));
    Rig.refused(row.set(INLINE, SKIP, "field.f.path=@row.*").outcome(), ErrorCode.SCHEMA_MISMATCH);
    assertThat(row.set(INLINE, "field.f.path=@row.placed").after("price"))
        .isEqualTo(row.before("price"));
  }

  @Test
  void aStarLeavesAVariableScaleDecimalInConnectsJson() {
    byte[] input =
        Rig.json(
            """
            {'schema':{'type':'struct','fields':[
              {'field':'ts','type':'string'},
              {'field':'price','type':'struct','name':'io.debezium.data.VariableScaleDecimal',
               'fields':[{'field':'scale','type':'int32'},{'field':'value','type':'bytes'}]}]},
             'payload':{'ts':'2024-05-04T10:00:00Z','price':{'scale':2,'value':'BOc='}}}
            """);
    Outcome outcome = new Rig(INLINE, SKIP, "path=payload.ts", "field.f.path=payload.*").run(input);
    assertThat(outcome).isInstanceOf(Accepted.class);
    for (String part : List.of("/schema/fields/1", "/payload/price")) {
      assertThat(RecordForm.tree(((Accepted) outcome).value()).at(part))
          .isEqualTo(RecordForm.tree(input).at(part));
    }
  }

  @Test
  void aStarLeavesAVariableScaleDecimalInAvro() {
    Schema schema =
        Rig.schema(
            """
            {'type':'record','name':'R','fields':[
              {'name':'ts','type':'string'},
              {'name':'price','type':{'type':'record','name':'io.debezium.data.VariableScaleDecimal',
               'connect.name':'io.debezium.data.VariableScaleDecimal',
               'fields':[{'name':'scale','type':'int'},{'name':'value','type':'bytes'}]}}]}
            """);
    Object price =
        Rig.generic(schema.getField("price").schema(), 2, ByteBuffer.wrap(new byte[] {4, -25}));
    Rig rig = new Rig(schema, "input.format=avro", INLINE, SKIP, "path=ts", "field.f.path=*");
    assertThat(rig.typed(Rig.avro(1, schema, TEN.toString(), price)).get("price")).isEqualTo(price);
  }

  @ParameterizedTest
  @CsvSource({
    "a.*_at, first, 2024-05-04T10:00:01Z",
    "a.*_at, last, 2024-05-04T10:00:02Z",
    "**.*_at, first, 2024-05-04T10:00:01Z",
    "**.*_at, last, 2024-05-04T10:00:02Z"
  })
  void aStarLooksOnlyInTheParentThatIsPicked(String path, String pick, String time) {
    Rig rig = new Rig("path=ts", "on.duplicate=" + pick, "field.f.path=" + path);
    String record = "{'ts':1714816800,'a':{'x_at':1714816801},'a':{'y_at':1714816802}}";
    assertThat(rig.otherTimes(record).values()).containsExactly(time);
  }

  @Test
  void aPairThatAStarFoundIsNotCountedAsDropped(@TempDir Path folder) throws IOException {
    String fields =
        """
        {'name':'time','type':'io.tsnorm.avro.Timestamp'},
        {'name':'other_times','type':{'type':'map','values':'io.tsnorm.avro.Timestamp'}}
        """;
    Rig rig =
        new Rig(Rig.filling(folder, fields, "input.format=kv", "path=ts", "field.f.path=req.*"));
    byte[] line = "ts=1714816800 req.start=1714816801 user=jo".getBytes(UTF_8);
    assertThat(Rig.instants(rig.typed(line).get("other_times")).values())
        .containsExactly("2024-05-04T10:00:01Z");
    assertThat(rig.preview(line).droppedKeys()).containsOnlyKeys("user");
    assertThat(((Accepted) rig.run(line)).droppedKeys()).isEqualTo(1);
  }
}
