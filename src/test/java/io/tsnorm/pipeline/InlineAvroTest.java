package io.tsnorm.pipeline;

import static org.apache.avro.SchemaCompatibility.SchemaCompatibilityType.COMPATIBLE;
import static org.assertj.core.api.Assertions.assertThat;

import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.input.avro.GenericAvro;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericFixed;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Avro's own reader and writer stand on both sides. */
class InlineAvroTest {
  private static final String TEXT = "2025-03-10T10:15:00.123456789+01:00";
  private static final long MICROS = 1_741_598_100_123_456L;
  private static final String TIME =
      "{'type':'long','logicalType':'timestamp-micros','adjust-to-utc':true}";

  private static Schema record(String... fields) {
    return Rig.schema(recordText("shop.Order", fields));
  }

  private static String recordText(String name, String... fields) {
    return "{'type':'record','name':'%s','fields':[%s]}".formatted(name, String.join(",", fields));
  }

  private static String field(String name, String type) {
    return "{'name':'%s','type':%s}".formatted(name, type);
  }

  private static Rig rig(Schema input, String... settings) {
    return new Rig(
        input,
        Stream.concat(
                Stream.of("output.shape=inline", "input.format=avro", "path=ts"),
                Stream.of(settings))
            .toArray(String[]::new));
  }

  /** Takes Avro's JSON encoding, with @ for the timestamp. */
  private static byte[] encode(Schema schema, String json) {
    try {
      String text = json.replace('\'', '"').replace("@", TEXT);
      Object datum =
          new GenericDatumReader<>(schema)
              .read(null, DecoderFactory.get().jsonDecoder(schema, text));
      return GenericAvro.encode(schema, datum, 5);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static GenericRecord rewrite(Schema input, String json, String... settings) {
    GenericRecord output = rig(input, settings).typed(encode(input, json));
    // What is registered is the schema's text.
    assertThat(new Schema.Parser().parse(output.getSchema().toString()))
        .isEqualTo(output.getSchema());
    return output;
  }

  private static void assertHolds(GenericRecord output, String json) {
    assertThat(output.toString().replace('"', '\'').replace(" ", ""))
        .isEqualTo(json.replace("@", Long.toString(MICROS)).replace(" ", ""));
  }

  @Test
  void retypesTheFieldAndKeepsTheRest() {
    String layout =
        "{'type':'record','name':'shop.Order','doc':'d','aliases':['Old'],'x':1,'fields':["
            + "{'name':'time','type':'int','default':7},"
            + "{'name':'ts','type':%s,'doc':'when','aliases':['at'],'order':'descending','y':2},"
            + "{'name':'z','type':['null','double']}]}";
    GenericRecord output =
        rewrite(Rig.schema(layout.formatted("'string'")), "{'time':3,'ts':'@','z':{'double':1.5}}");
    assertThat(output.getSchema().toString())
        .isEqualTo(Rig.schema(layout.formatted(TIME)).toString());
    assertHolds(output, "{'time':3,'ts':@,'z':1.5}");
  }

  @ParameterizedTest
  @CsvSource({
    "seconds,timestamp-millis,1741598100000,org.apache.kafka.connect.data.Timestamp",
    "millis,timestamp-millis,1741598100123,org.apache.kafka.connect.data.Timestamp",
    "micros,timestamp-micros,1741598100123456,",
    "nanos,timestamp-nanos,1741598100123456789,"
  })
  void precisionPicksTheLogicalType(String precision, String type, long count, String connect) {
    GenericRecord output =
        rewrite(record(field("ts", "'string'")), "{'ts':'@'}", "output.precision=" + precision);
    Schema written = output.getSchema().getField("ts").schema();
    assertThat(written.getLogicalType().getName()).isEqualTo(type);
    assertThat(written.getProp("connect.name")).isEqualTo(connect);
    assertThat(output.get("ts")).isEqualTo(count);
  }

  @Test
  void nanosHoldExactlyTheRangeOfALong() {
    Schema input = record(field("ts", "'string'"));
    String nanos = "output.precision=nanos";
    assertThat(rewrite(input, "{'ts':'1677-09-21T00:12:43.145224192Z'}", nanos).get("ts"))
        .isEqualTo(Long.MIN_VALUE);
    Rig.refused(
        rig(input, nanos).run(encode(input, "{'ts':'2262-04-11T23:47:16.854775808Z'}")),
        ErrorCode.OUT_OF_RANGE);
  }

  @Test
  void reachesAnyDepth() {
    String leg = recordText("Leg", field("t", "['null','string','long']"), field("n", "'int'"));
    Schema input =
        record(
            field("legs", "{'type':'array','items':['null'," + leg + "]}"),
            field("ts", recordText("At", field("seconds", "'long'"), field("nanos", "'int'"))),
            field("seen", "{'type':'map','values':'long'}"));
    GenericRecord output =
        rewrite(
            input,
            "{'legs':[{'shop.Leg':{'t':{'string':'@'},'n':1}},null,{'shop.Leg':{'t':null,'n':2}},"
                + "{'shop.Leg':{'t':{'long':1741598100123456},'n':3}}],"
                + "'ts':{'seconds':1741598100,'nanos':123456000},'seen':{'a':1741598100123456}}",
            "field.l.path=legs[*].t",
            "field.s.path=seen.*");
    assertHolds(
        output,
        "{'legs':[{'t':@,'n':1},null,{'t':null,'n':2},{'t':@,'n':3}],'ts':@,'seen':{'a':@}}");
    assertThat(output.getSchema().getField("seen").schema().getValueType())
        .isEqualTo(Rig.schema(TIME));
  }

  @Test
  void blocksThatStateTheirSizeStaySound() throws IOException {
    Schema input = record(field("ts", "'string'"), field("l", "{'type':'array','items':'string'}"));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.writeBytes(new byte[5]);
    BinaryEncoder blocking = EncoderFactory.get().blockingBinaryEncoder(bytes, null);
    new GenericDatumWriter<>(input).write(Rig.generic(input, TEXT, List.of(TEXT, TEXT)), blocking);
    blocking.flush();
    assertHolds(rig(input, "field.l.path=l[*]").typed(bytes.toByteArray()), "{'ts':@,'l':[@,@]}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'long'                                    | T                              | 1741598100
          'string'                                  | ['null',T]                     | '@'
          ['string','null']                         | [T,'null']                     | null
          ['null','string'],'default':null          | ['null',T],'default':null      | null
          'string','default':''                     | ['null',T],'default':null      | '@'
          'long','default':1700000000               | T,'default':1700000000000000   | 1741598100
          ['long','null'],'default':1700000000      | [T,'null'],'default':1700000000000000 | null
          """)
  void keepsUnionsAndDefaults(String before, String after, String value) {
    GenericRecord output =
        rewrite(
            record(field("ts", "'string'"), field("b", before)),
            "{'ts':'@','b':" + value + "}",
            "field.b.path=b");
    assertThat(output.getSchema())
        .isEqualTo(record(field("ts", TIME), field("b", after.replace("T", TIME))));
  }

  @Test
  void convertsATimeInsideARecordsDefault() {
    String meta = recordText("Meta", field("at", "%s"), field("n", "'int'"));
    Schema input =
        record(
            field("ts", "'string'"),
            field("m", meta.formatted("'long'") + ",'default':{'at':1700000000,'n':1}"));
    assertThat(
            rewrite(input, "{'ts':'@','m':{'at':1741598100,'n':2}}", "field.m.path=m.at")
                .getSchema()
                .getField("m")
                .defaultVal())
        .isEqualTo(Map.of("at", 1_700_000_000_000_000L, "n", 1));
  }

  @Test
  void aSharedTypeSplitsOnlyIfItsUsesDiffer() {
    Schema input =
        record(
            field("before", "['null'," + recordText("Row", field("at", "'string'")) + "]"),
            field("after", "['null','Row']"));
    String json = "{'before':{'shop.Row':{'at':'@'}},'after':{'shop.Row':{'at':'@'}}}";
    GenericRecord one = rewrite(input, json, "path=after.at");
    assertHolds(one, "{'before':{'at':'" + TEXT + "'},'after':{'at':@}}");
    assertThat(((GenericRecord) one.get("after")).getSchema().getFullName())
        .isEqualTo("shop.after.Row");
    Schema both = rewrite(input, json, "path=after.at,before.at").getSchema();
    assertThat(both.getField("before").schema()).isEqualTo(both.getField("after").schema());
    assertThat(both.getField("after").schema().getTypes().get(1).getFullName())
        .isEqualTo("shop.Row");
  }

  @Test
  void followsARecursiveType() {
    Schema input =
        record(field("ts", "'string'"), field("x_at", "'long'"), field("next", "['null','Order']"));
    String json =
        "{'ts':'@','x_at':1741598100123456,'next':{'shop.Order':{'ts':'a','x_at':1741598100123456,'next':"
            + "{'shop.Order':{'ts':'b','x_at':1741598100123456,'next':null}}}}}";
    assertHolds(
        rewrite(input, json, "field.x.path=**.*_at"),
        "{'ts':@,'x_at':@,'next':{'ts':'a','x_at':@,'next':{'ts':'b','x_at':@,'next':null}}}");
  }

  @Test
  void versionsThatWereCompatibleStaySo() {
    String place = recordText("Place", field("at", "'string'"));
    Schema first = record(field("ts", "'int'"), field("from", "['null'," + place + "]"));
    Schema second =
        record(
            field("ts", "'long'"),
            field("from", "['null'," + place + "]"),
            field("to", "['null','Place'],'default':null"),
            field("due", "'string','default':''"));
    String[] settings = {
      "field.f.path=from.at", "field.d.path=due", "output.columns=offset,packed"
    };
    Schema older = rewrite(first, "{'ts':1741598100,'from':null}", settings).getSchema();
    Schema newer =
        rewrite(second, "{'ts':1741598100,'from':null,'to':null,'due':''}", settings).getSchema();
    assertThat(SchemaCompatibility.checkReaderWriterCompatibility(newer, older).getType())
        .isEqualTo(COMPATIBLE);
    assertThat(SchemaCompatibility.checkReaderWriterCompatibility(older, newer).getType())
        .isEqualTo(COMPATIBLE);
  }

  @Test
  void aStringThatHoldsMoreStaysAString() {
    Schema input =
        record(
            field("doc", "'string'"),
            field("line", "['null','string']"),
            field("tags", "{'type':'map','values':'string'}"));
    String micros = "2025-03-10T09:15:00.123456Z";
    String json = "{'doc':'{\\'ts\\':\\'%1$s\\'}','line':%2$s,'tags':{'at':'%1$s'}}";
    GenericRecord output =
        rewrite(
            input,
            json.formatted("@", "{'string':'é at @.'}"),
            "path=doc.ts",
            "field.l.path=line",
            "field.l.after=at",
            "field.t.path=tags.at");
    assertThat(output.getSchema()).isEqualTo(input);
    assertHolds(output, json.formatted(micros, "'é at " + micros + ".'"));
  }

  @Test
  void oneEntryOfAMapOfNumbersIsRefused() {
    Schema input = record(field("m", "{'type':'map','values':'long'}"));
    Rig.refused(
        rig(input, "path=m.at").run(encode(input, "{'m':{'at':1741598100}}")),
        ErrorCode.SCHEMA_MISMATCH);
  }

  @Test
  void noValueIsEmptiedInSilence() {
    Schema input = record(field("ts", "'string'"), field("d", "'string'"), field("t", "'string'"));
    assertHolds(rewrite(input, "{'ts':'@','d':'@','t':''}", "path=ts,d"), "{'ts':@,'d':@,'t':''}");
    Rig.refused(
        rig(input, "field.x.path=d + t").run(encode(input, "{'ts':'@','d':'2025-03-10','t':''}")),
        ErrorCode.MISSING_FIELD);
    Rig.refused(
        rig(input, "path=ts,d").run(encode(input, "{'ts':'@','d':'soon','t':''}")),
        ErrorCode.UNRECOGNIZED);
  }

  @Test
  void theZoneShapesOnlyTheDate() {
    GenericRecord output =
        rewrite(
            record(field("ts", "'string'")),
            "{'ts':'1970-01-01T01:00:00Z'}",
            "output.precision=micros",
            "output.columns=date",
            "output.zone=America/Chicago");
    assertThat(output.get("ts")).isEqualTo(3_600_000_000L);
    assertThat(output.get("ts_date")).isEqualTo(-1);
    assertThat(output.getSchema().getField("ts_date").schema().toString())
        .contains("\"logicalType\":\"date\"");
  }

  @Test
  void columnsFollowEachTimestamp() {
    Schema input = record(field("ts", "'string'"), field("b", "'string'"), field("m", "'string'"));
    String text = "2020-04-29T10:18:15+05:30";
    GenericRecord output =
        rewrite(
            input,
            "{'ts':'%1$s','b':'soon','m':'at %1$s'}".formatted(text),
            "field.b.path=b",
            "field.b.on.invalid=skip",
            "field.end.path=m",
            "field.end.after=at",
            "output.columns=offset,packed,flags,original");
    assertThat(output.getSchema().getFields())
        .map(Schema.Field::name)
        .startsWith("ts", "ts_offset", "ts_packed", "ts_flags", "ts_original", "b", "b_offset");
    assertThat(output.get("ts_offset")).isEqualTo(19_800).isEqualTo(output.get("m_end_offset"));
    assertThat(((GenericFixed) output.get("ts_packed")).bytes())
        .isEqualTo(HexFormat.of().parseHex("01d61de164ccd1d2"));
    assertThat(output.get("ts_flags")).hasToString("FIELD_SKIPPED");
    assertThat(output.get("ts_original")).hasToString(text);
    assertThat(output.get("b")).isNull();
    assertThat(output.get("b_original")).hasToString("soon");

    Schema taken = record(field("ts", "'string'"), field("ts_offset", "'int'"));
    Rig.refused(
        rig(taken, "output.columns=offset").run(encode(taken, "{'ts':'@','ts_offset':1}")),
        ErrorCode.SCHEMA_MISMATCH);
  }

  @Test
  void theEventsOfABatchAreRetyped() {
    String layout =
        field("r", "{'type':'array','items':" + recordText("R", field("t", "%s")) + "}");
    Schema input = record(layout.formatted("'string'"));
    byte[] batch = encode(input, "{'r':[{'t':'@'},{'t':'@'}]}");
    assertThat(rig(input, "split=members", "path=r[*].t").runAll(Rig.record(batch)))
        .hasSize(2)
        .allSatisfy(
            result ->
                assertHolds(
                    Rig.decode(result.outcome(), record(layout.formatted(TIME))),
                    "{'r':[{'t':@}]}"));
  }

  @ParameterizedTest
  @CsvSource({
    "value.subject.name.strategy, RecordNameStrategy, TopicRecordNameStrategy",
    "value.subject.name.strategy, io.confluent.kafka.serializers.subject.RecordNameStrategy, TopicRecordNameStrategy",
    "subject.name.strategy.fallback.type, RECORD, TOPIC_RECORD"
  })
  void theProducersSubjectIsNeverWrittenTo(String key, String shared, String apart) {
    assertThat(problemsWith("inline", "avro", key + "=" + shared))
        .singleElement()
        .asString()
        .startsWith(key + ": ")
        .endsWith("use " + apart);
    assertThat(problemsWith("inline", "avro", key + "=" + apart)).isEmpty();
    // Typed output has a name of its own, and inline JSON has no subject.
    assertThat(problemsWith("typed", "avro", key + "=" + shared)).isEmpty();
    assertThat(problemsWith("inline", "json", key + "=" + shared)).isEmpty();
  }

  private static List<String> problemsWith(String shape, String format, String setting) {
    return Rig.problems("path=ts", "output.shape=" + shape, "input.format=" + format, setting);
  }

  @Test
  void skippingLeavesAloneWhatIsNotMeantForATimestamp() {
    String visit = recordText("Visit", field("who", "'string'"), field("when_at", "'string'"));
    Schema input =
        record(
            field("ts", "'string'"),
            field("seen_at", "['null'," + visit + "]"),
            field("run_at", "{'type':'array','items':'long'}"),
            field("by_at", "{'type':'map','values':'string'}"),
            field("opens_at", "{'type':'int','logicalType':'time-millis'}"),
            field(
                "paid_at", recordText("At", field("seconds", "'long'"), field("nanos", "'int'"))));
    GenericRecord output =
        rewrite(
            input,
            "{'ts':'@','seen_at':{'shop.Visit':{'who':'me','when_at':'@'}},'run_at':[1741598100],"
                + "'by_at':{'k':'v'},'opens_at':5,'paid_at':{'seconds':1741598100,'nanos':123456000}}",
            "field.w.path=**.*_at",
            "field.w.on.invalid=skip");
    assertHolds(
        output,
        "{'ts':@,'seen_at':{'who':'me','when_at':@},'run_at':[1741598100],'by_at':{'k':'v'},"
            + "'opens_at':5,'paid_at':@}");
  }

  @Test
  void aStructureNeverTakesTheTimeOfItsLastMember() {
    String at = recordText("At", field("nanos", "'int'"), field("seconds", "'long'"));
    Schema input = record(field("ts", "'string'"), field("at", at));
    assertHolds(
        rewrite(
            input,
            "{'ts':'@','at':{'nanos':-1,'seconds':1741598100}}",
            "field.w.path=at",
            "field.w.on.invalid=skip",
            "field.x.path=at.*",
            "field.x.on.invalid=skip"),
        "{'ts':@,'at':null}");
  }

  @Test
  void aSecondPassOverDebeziumsRowChangesNothing() {
    String column = "{'type':'long','connect.name':'io.debezium.time.Timestamp'}";
    Schema input = record(field("after", recordText("Row", field("at", column))));
    String[] settings = {"path=after.at", "zone=Asia/Shanghai", "output.precision=millis"};
    GenericRecord once = rewrite(input, "{'after':{'at':1714814100000}}", settings);
    assertHolds(once, "{'after':{'at':1714785300000}}");
    assertHolds(
        rewrite(once.getSchema(), once.toString(), settings), "{'after':{'at':1714785300000}}");
  }

  @Test
  void aPathThatNamesAnArrayOfPartsRetypesIt() {
    Schema input = record(field("ts", "'string'"), field("d_at", "{'type':'array','items':'int'}"));
    String json = "{'ts':'@','d_at':[2025,3,10,9,15,0,123456000]}";
    String[] search = {"zone=UTC", "field.w.path=*_at", "field.w.on.invalid=skip"};
    Rig.refused(rig(input, search).run(encode(input, json)), ErrorCode.SCHEMA_MISMATCH);
    String[] named = {"field.d.path=d_at", "field.d.on.invalid=skip"};
    String[] both = Stream.of(search, named).flatMap(Stream::of).toArray(String[]::new);
    assertHolds(rewrite(input, json, both), "{'ts':@,'d_at':@}");
  }
}
