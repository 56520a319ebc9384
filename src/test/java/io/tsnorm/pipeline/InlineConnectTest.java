package io.tsnorm.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.tsnorm.encoding.ErrorCode;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Timestamp;
import org.apache.kafka.connect.json.JsonConverter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Inline output of Connect's JSON envelope, as Connect's own converter reads it. */
class InlineConnectTest {
  private static final String TEXT = "2025-03-10T10:15:00+01:00";
  private static final Date DATE = Date.from(Instant.parse("2025-03-10T09:15:00Z"));

  private static String struct(String... fields) {
    return "'type':'struct','optional':true,'fields':[" + String.join(",", fields) + "]";
  }

  private static String field(String name, String type) {
    return "{" + type + ",'field':'" + name + "'}";
  }

  private static String string(String name) {
    return field(name, "'type':'string','optional':false");
  }

  private static Outcome run(String schema, String payload, String... settings) {
    String[] all =
        Stream.concat(
                Stream.of("path=payload.ts", "output.encoding=unix-millis"), Stream.of(settings))
            .toArray(String[]::new);
    return InlineJsonTest.rig(all)
        .run("{'schema':{" + schema + "},'payload':" + payload.replace("@", TEXT) + "}");
  }

  private static Struct read(Outcome outcome) {
    assertThat(outcome).isInstanceOf(Outcome.Accepted.class);
    try (JsonConverter converter = new JsonConverter()) {
      converter.configure(Map.of("schemas.enable", "true"), false);
      return (Struct) converter.toConnectData("out", ((Outcome.Accepted) outcome).value()).value();
    }
  }

  @Test
  void theColumnDateIsConnectsDate() {
    Struct row =
        read(run(struct(string("ts")), "{'ts':'@'}", "output.columns=date", "output.zone=-10:00"));
    assertThat(row.get("ts")).isEqualTo(DATE);
    assertThat(row.get("ts_date")).isEqualTo(Date.from(Instant.parse("2025-03-09T00:00:00Z")));
    Struct added =
        read(run(struct(string("ts")), "{'ts':'@'}", "output.columns=date", "output.field=at"));
    assertThat(added.get("at_date")).isEqualTo(Date.from(Instant.parse("2025-03-10T00:00:00Z")));
  }

  @Test
  void onlyTheTimestampsTypeChanges() {
    String before =
        field("ts", "'type':'int64', 'name':'io.debezium.time.MicroTimestamp','doc':'d'");
    String after =
        field(
            "ts",
            "'type':'int64','optional':false,'name':'org.apache.kafka.connect.data.Timestamp','version':1,'doc':'d'");
    Outcome outcome =
        run(struct(string("id"), before), "{'id':'a', 'ts':1741601700000000}", "zone=+01:00");
    assertThat(InlineJsonTest.text(outcome))
        .isEqualTo(
            "{'schema':{%s},'payload':{'id':'a', 'ts':1741598100000}}"
                .formatted(struct(string("id"), after)));
    assertThat(read(outcome).get("ts")).isEqualTo(DATE);
  }

  @Test
  void theSchemaDoesNotDependOnWhichValuesAreThere() {
    String schema =
        struct(
            string("ts"),
            field("before", struct(string("at"))),
            field("list", "'type':'array','items':{'type':'string'}"),
            field("map", "'type':'map','keys':{'type':'string'},'values':{'type':'string'}"));
    String[] settings = {
      "field.a.path=payload.before.at",
      "field.l.path=payload.list[*]",
      "field.l.null.values=never",
      "field.m.path=payload.map.*"
    };
    Struct full =
        read(
            run(
                schema,
                "{'ts':'@','before':{'at':'@'},'list':['@','never',''],'map':{'k':'@'}}",
                settings));
    Struct bare = read(run(schema, "{'ts':'@','before':null,'list':[],'map':{}}", settings));
    assertThat(bare.schema()).isEqualTo(full.schema());
    assertThat(full.getStruct("before").get("at")).isEqualTo(DATE);
    assertThat(full.getArray("list")).containsExactly(DATE, null, null);
    assertThat(full.getMap("map")).isEqualTo(Map.of("k", DATE));
  }

  @Test
  void aDefaultIsConvertedOrDropped() {
    String schema =
        struct(
            field("ts", "'type':'string','default':'" + TEXT + "'"),
            field("b", "'type':'string','default':'soon'"));
    Schema written = read(run(schema, "{'ts':'@','b':'@'}", "field.b.path=payload.b")).schema();
    assertThat(written.field("ts").schema().defaultValue()).isEqualTo(DATE);
    assertThat(written.field("b").schema().defaultValue()).isNull();
  }

  @Test
  void everyAlternativeIsRead() {
    String schema = struct(string("ts"), string("b"));
    Struct both = read(run(schema, "{'ts':'@','b':'1741598160'}", "path=payload.ts,payload.b"));
    assertThat(both.get("b")).isEqualTo(new Date(DATE.getTime() + 60_000));
  }

  @Test
  void columnsAreDeclaredAndKeepASkippedValue() {
    Struct row =
        read(
            run(
                struct(string("ts"), string("b")),
                "{'ts':'@','b':'soon'}",
                "field.b.path=payload.b",
                "field.b.on.invalid=skip",
                "output.columns=offset,original"));
    assertThat(row.schema().fields())
        .map(Field::name)
        .containsExactly("ts", "ts_offset", "ts_original", "b", "b_offset", "b_original");
    assertThat(row.schema().fields())
        .map(row::get)
        .containsExactly(DATE, 3600, TEXT, null, null, "soon");
    Rig.refused(
        run(struct(string("ts"), string("ts_offset")), "{'ts':'@'}", "output.columns=offset"),
        ErrorCode.SCHEMA_MISMATCH);
  }

  @Test
  void oneEntryOfAMapKeepsItsType() {
    String map = "'type':'map','keys':{'type':'string'},'values':{'type':'%s'}";
    Struct row =
        read(
            run(
                struct(field("m", map.formatted("string"))),
                "{'m':{'t':'@'}}",
                "path=payload.m.t"));
    assertThat(row.getMap("m")).isEqualTo(Map.of("t", "1741598100000"));
    Rig.refused(
        run(
            struct(field("m", map.formatted("int64"))),
            "{'m':{'t':1741598100}}",
            "path=payload.m.t"),
        ErrorCode.SCHEMA_MISMATCH);
  }

  @ParameterizedTest
  @CsvSource({"rfc3339,STRING", "unix-micros,INT64", "ole,FLOAT64", "mongo,STRUCT", "parts,ARRAY"})
  void otherEncodingsDeclareWhatTheyWrite(String encoding, Schema.Type type) {
    Struct row = read(run(struct(string("ts")), "{'ts':'@'}", "output.encoding=" + encoding));
    row.validate();
    assertThat(row.schema().field("ts").schema().type()).isEqualTo(type);
    assertThat(row.schema().field("ts").schema().name()).isNotEqualTo(Timestamp.LOGICAL_NAME);
  }

  @Test
  void aPlaceholderIsNotReadAsTheDefault() {
    String schema = struct(string("ts"), field("b", "'type':'string','default':'" + TEXT + "'"));
    for (String none : List.of("N/A", "")) {
      Outcome outcome =
          run(
              schema,
              "{'ts':'@','b':'" + none + "'}",
              "field.b.path=payload.b",
              "field.b.null.values=N/A");
      assertThat(read(outcome).get("b")).isNull();
    }
    // With no such setting the default stays, and means what it did.
    String path = "field.b.path=payload.b";
    assertThat(read(run(schema, "{'ts':'@','b':null}", path)).get("b")).isEqualTo(DATE);
    Rig.refused(run(schema, "{'ts':'@','b':''}", path), ErrorCode.SCHEMA_MISMATCH);
  }

  @Test
  void skippingLeavesAloneWhatIsNotMeantForATimestamp() {
    String schema =
        struct(
            string("ts"),
            field("seen_at", struct(string("who"), string("when_at"))),
            field("run_at", "'type':'array','items':{'type':'string'}"),
            field("opens_at", "'type':'int64','name':'io.debezium.time.MicroTime'"),
            field("paid_at", struct(field("seconds", "'type':'int64'"))));
    Struct row =
        read(
            run(
                schema,
                "{'ts':'@','seen_at':{'who':'me','when_at':'@'},'run_at':['@'],'opens_at':5,"
                    + "'paid_at':{'seconds':1741598100}}",
                "field.w.path=payload.**.*_at",
                "field.w.on.invalid=skip",
                "output.columns=offset"));
    assertThat(row.getStruct("seen_at").get("who")).isEqualTo("me");
    assertThat(row.getStruct("seen_at").get("when_at")).isEqualTo(DATE);
    assertThat(row.getArray("run_at")).containsExactly(TEXT);
    assertThat(row.get("opens_at")).isEqualTo(5L);
    assertThat(row.get("paid_at")).isEqualTo(DATE);
    assertThat(row.schema().field("run_at_offset")).isNull();
  }

  @Test
  void aMapThatIsWrittenAsPairsKeepsItsKeys() {
    String schema =
        struct(
            string("ts"),
            field("m", "'type':'map','keys':{'type':'int32'},'values':{'type':'string'}"));
    String payload = "{'ts':'@','m':[[1741598100,'@'],[1741598101,'@']]}";
    assertThat(read(run(schema, payload, "field.m.path=payload.m[*][1]")).getMap("m"))
        .isEqualTo(Map.of(1_741_598_100, DATE, 1_741_598_101, DATE));
    assertThat(read(run(schema, payload, "field.m.path=payload.m.*")).getMap("m"))
        .isEqualTo(Map.of(1_741_598_100, TEXT, 1_741_598_101, TEXT));
    Rig.refused(run(schema, payload, "field.m.path=payload.m[*][0]"), ErrorCode.SCHEMA_MISMATCH);
  }

  @ParameterizedTest
  @ValueSource(strings = {"D,A", "A , D", "A,D,'doc':'d'"})
  void anArraysDefaultDoesNotKeepTheOldType(String layout) {
    String type =
        layout
            .replace("D", "'default':['" + TEXT + "']")
            .replace("A", "'type':'array','items':{'type':'string'}");
    Outcome outcome =
        run(
            struct(string("ts"), field("a", type)),
            "{'ts':'@','a':['@']}",
            "field.a.path=payload.a[*]");
    assertThat(read(outcome).getArray("a")).containsExactly(DATE);
  }

  @Test
  void whatOnlyLooksLikeAnEnvelopeIsPlainJson() {
    Rig rig =
        InlineJsonTest.rig(
            "path=m.schema.at",
            "field.x.path=m.payload[*]",
            "field.x.on.invalid=skip",
            "output.encoding=unix-seconds");
    String record =
        "{'m':{'schema':{'type':'array','items':{'type':'string'},'at':%s},'payload':['soon',%s]}}";
    String text = "'" + TEXT + "'";
    assertThat(InlineJsonTest.text(rig.run(record.formatted(text, text))))
        .isEqualTo(record.formatted(1_741_598_100, 1_741_598_100));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'schema':S,'p\\u0061yload':{'ts':1741601700000}}",
        "{'payload':{'ts':1741601700000},'sch\\u0065ma':S}",
        "{'schema':S,'payload':'{\\'ts\\':1741601700000}'}"
      })
  void theTypesHoldHoweverTheEnvelopeIsWritten(String layout) {
    String schema = struct(field("ts", "'type':'int64','name':'io.debezium.time.Timestamp'"));
    assertThat(
            new Rig("path=payload.ts", "zone=+01:00").utc(layout.replace("S", "{" + schema + "}")))
        .isEqualTo("2025-03-10T09:15:00Z");
  }

  @Test
  void aStructIsNoTimeWhateverItIsCalled() {
    String schema =
        struct(
            string("ts"),
            field("a", "'name':'duration'," + struct(string("x_at"))),
            field("b", "'name':'date'," + struct(string("x_at"))));
    Struct row =
        read(run(schema, "{'ts':'@','a':{'x_at':'@'},'b':{'x_at':'@'}}", "field.x.path=**.*_at"));
    assertThat(row.getStruct("a").get("x_at")).isEqualTo(DATE);
    assertThat(row.getStruct("b").get("x_at")).isEqualTo(DATE);
  }

  @Test
  void aRequiredFieldNeverBecomesNull() {
    String schema = struct(field("a", struct(string("ts"))));
    Rig.refused(
        run(schema, "{'a':{'ts':'@'},'a':{'ts':'@'}}", "path=payload.a.ts", "on.duplicate=first"),
        ErrorCode.SCHEMA_MISMATCH);
  }

  @Test
  void aStarDoesNotTakeTheSchemasDefaultsForData() {
    String inner = field("a", "'default':{'x_at':'soon'}," + struct(string("x_at")));
    Struct row =
        read(
            run(
                struct(string("ts"), inner),
                "{'ts':'@','a':{'x_at':'@'}}",
                "field.x.path=**.*_at"));
    assertThat(row.getStruct("a").get("x_at")).isEqualTo(DATE);
  }

  @Test
  void aCountThatNoInt64HoldsIsRefused() {
    Rig.refused(
        run(struct(string("ts")), "{'ts':'2263-01-01T00:00:00Z'}", "output.encoding=unix-nanos"),
        ErrorCode.OUT_OF_RANGE);
  }
}
