package io.tsnorm.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.output.envelope.Envelope;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Times inside strings, inside text, behind a frame, and under keys that a path does not name. */
class ReachTest {
  private static final String SECONDS = "encoding=unix-seconds";

  /** Returns JSON, written with single quotes, as a string of JSON. */
  private static String quoted(String json) {
    return "'" + json.replace("\\", "\\\\").replace("'", "\\'").replace("\n", "\\n") + "'";
  }

  @Test
  void aPathGoesOnIntoStringsThatAreWholeJson() {
    Rig rig = new Rig("path=a.b[1].t", SECONDS);
    String inner = "{'b':" + quoted("[0,{'t':5}]") + "}";
    assertThat(rig.seconds(Rig.json("{'a':" + quoted("\n " + inner + "\n") + "}"))).isEqualTo("5");
    assertThat(rig.seconds(Rig.json(quoted("{'a':" + inner + "}")))).isEqualTo("5");
    for (String broken : List.of(inner + "x", inner.substring(0, inner.length() - 1), "", "b")) {
      rig.refused("{'a':" + quoted(broken) + "}", ErrorCode.MISSING_FIELD);
    }
  }

  @Test
  void theStringsOfAnArrayAreDocumentsOfTheirOwn() {
    Rig rig = new Rig("path=t", "field.x.path=a[*].b.t", "on.duplicate=first", SECONDS);
    String members = quoted("{'long key':0,'b':{'t':1}}") + "," + quoted("{'b':{'t':2}}");
    assertThat(rig.otherTimes("{'t':0,'a':[" + members + "]}")).containsOnlyKeys("x[0]", "x[1]");
  }

  @Test
  void avroHasStringsOfJsonLongTextsAndKeysToSearchToo() {
    Schema schema =
        Rig.schema(
            "{'type':'record','name':'R','fields':[{'name':'after','type':['null','string']},{'name':'log','type':'string'}]}");
    Rig rig =
        new Rig(
            schema,
            "input.format=avro",
            "path=after.seen",
            "field.x.path=**.*_at",
            "field.y.path=log",
            "field.y.after= at ");
    Outcome outcome =
        rig.run(
            Rig.avro(
                1,
                schema,
                "{\"seen\":{\"$date\":1741598100120},\"paid_at\":1741598101}",
                "x".repeat(5000) + " at 2025-03-10T09:15:02Z done"));
    assertThat(Rig.utc(outcome)).isEqualTo("2025-03-10T09:15:00.120Z");
    assertThat(Rig.instants(Rig.decode(outcome, Envelope.SCHEMA).get("other_times")))
        .isEqualTo(Map.of("x.after.paid_at", "2025-03-10T09:15:01Z", "y", "2025-03-10T09:15:02Z"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          *_at        | x.a_at
          o.*         | x.o.b_at x.o["c.d"]
          *.*_at      | x.o.b_at
          **.*_at     | x.a_at x.l[0].e_at x.o.b_at
          **.**.e_at  | x.l[0].e_at
          l[*].*_a*   | x.l[0].e_at
          a*t,o.b*    | x.a_at x.o.b_at
          ["*"]       | x
          z*          | ``
          """)
  void aStarFindsKeysAndEachTimeIsNamedByItsPlace(String path, String names) {
    Rig rig = new Rig("path=t", "field.x.path=" + path, SECONDS);
    String event = "{'t':0,'a_at':1,'n_at':null,'o':{'b_at':2,'c.d':3},'l':[{'e_at':4}],'*':5}";
    assertThat(String.join(" ", rig.otherTimes(event).keySet())).isEqualTo(names);
  }

  @Test
  void aStarFollowsConnectsTypesAndCsvColumns() {
    String event =
        "{'schema':{'fields':[{'field':'after','fields':[{'field':'a_at','name':'io.debezium.time.Timestamp'}]}]},'payload':{'after':{'a_at':0}},'t':1741598100}";
    assertThat(new Rig("path=t", "field.x.path=**.*_at", "zone=+08:00").otherTimes(event))
        .containsExactly(Map.entry("x.payload.after.a_at", "1969-12-31T16:00:00Z"));
    Rig csv =
        new Rig(
            "input.format=csv", "csv.columns=t*,a_at,n", "path=t*", "field.x.path=*_at", SECONDS);
    assertThat(csv.otherTimes("0,1,2"))
        .containsExactly(Map.entry("x.a_at", "1970-01-01T00:00:01Z"));
  }

  @Test
  void aSearchIsBounded() {
    Rig rig = new Rig("path=t", "field.x.path=**.*_at", SECONDS);
    rig.refused("{'t':0,'a':[" + "{'a_at':1},".repeat(10_001) + "0]}", ErrorCode.TOO_LARGE);
    rig.refused("{'t':0,'" + "k".repeat(2000) + "_at':1}", ErrorCode.TOO_LARGE);
    String deep = "[".repeat(300) + "{'a_at':1}" + "]".repeat(300) + ",";
    rig.refused("{'t':0,'a':[" + deep.repeat(2000) + "0]}", ErrorCode.TOO_LARGE);
    String nested = "{'k':'" + "x".repeat(9 << 20) + "'}";
    for (int i = 0; i < 5; i++) {
      nested = "{'t':0,'k':" + quoted(nested) + "}";
    }
    rig.refused(nested, ErrorCode.TOO_LARGE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "path=t field.x.path=a.** | needs a key after it",
        "path=t field.x.path=*_d+*_t | neither joined",
        "path=t after.2=(?=x) | not an RE2 expression"
      })
  void mistakesShowAtTheStart(String settings, String advice) {
    assertThat(Rig.problems(settings.split(" "))).singleElement().asString().contains(advice);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2025-03-10 09:15:00 INFO since 2020-01-01T00:00:00Z | 1741598100
          sw1: 2025-03-10 09:15:00 +0100 port 1 up            | 1741594500
          sw1: x at=2025-03-10T09:15:01Z                      | 1741598101
          2025-02-30 09:15:00 at=2025-03-10T09:15:01Z         | INVALID_DATE
          no time at all                                      | UNRECOGNIZED
          """)
  void expressionsAreTriedInOrderUntilOneMeetsATime(String line, String result) {
    Rig rig = new Rig("input.format=text", "zone=UTC", "after=^", "after.10=at=", "after.9=^\\S+:");
    assertThat(rig.seconds(line.getBytes(UTF_8))).isEqualTo(result);
  }

  @Test
  void afterKeepsOnlyTheTimestampAndTakesStrayBytesAndPlaceholders() {
    Rig rig = new Rig("input.format=text", "after=^é\\S*", "null.values=-", "field.x.after=until");
    byte[] line = "é? 2025-03-10T09:15:00Z until 1741598101".getBytes(UTF_8);
    line[2] = (byte) 0xff;
    GenericRecord event = Rig.decode(rig.run(line), Envelope.SCHEMA);
    assertThat(((GenericRecord) event.get("time")).get("original"))
        .hasToString("2025-03-10T09:15:00Z");
    assertThat(Rig.instants(event.get("other_times"))).containsEntry("x", "2025-03-10T09:15:01Z");
    rig.refused("é - 2025-03-10T09:15:00Z", ErrorCode.MISSING_FIELD);
    assertThat(rig.refused("other", ErrorCode.MISSING_FIELD).message()).contains("tsnorm.after");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"000000000a", "0000007b00", "0001ffffff", "01000102030405060708090a0b0c0d0e0f"})
  void theFrameOfJsonSchemaIsDropped(String frame) {
    byte[] value = HexFormat.of().parseHex(frame + HexFormat.of().formatHex(Rig.json("{'t':5}")));
    assertThat(Rig.decode(new Rig("path=t", SECONDS).run(value), Envelope.SCHEMA).get("payload"))
        .hasToString("{\"t\":5}");
    assertThat(new Rig("path=t", "split=lines", SECONDS).seconds(value)).isEqualTo("5");
  }

  @Test
  void aMissingFieldIsLookedForAtOtherDepthsAndInsideStrings() {
    Map.of(
            "{'meta':{'created':1}}",
            "\"meta.created\"",
            "{'log':" + quoted("{'created':1}") + "}",
            "\"log.created\"",
            "[{'created':1}]",
            "\"[*].created\", which split=members")
        .forEach(
            (event, hint) ->
                assertThat(
                        new Rig("path=created").refused(event, ErrorCode.MISSING_FIELD).message())
                    .contains("but it has " + hint));
    assertThat(
            new Rig("path=a.created").refused("{'created':1}", ErrorCode.MISSING_FIELD).message())
        .contains("but it has \"created\"");
  }
}
