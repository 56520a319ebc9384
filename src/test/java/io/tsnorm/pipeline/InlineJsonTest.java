package io.tsnorm.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.extract.FlagNames;
import io.tsnorm.pipeline.Outcome.Accepted;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InlineJsonTest {
  // 1741598100 by `date -u -d 2025-03-10T09:15:00Z +%s`.
  private static final String IN = "10/Mar/2025:10:15:00 +0100";
  private static final String OUT = "2025-03-10T09:15:00.000000Z";

  static Rig rig(String... settings) {
    return new Rig(
        Stream.concat(Stream.of("output.shape=inline", "path=ts"), Stream.of(settings))
            .toArray(String[]::new));
  }

  static String text(Outcome outcome) {
    assertThat(outcome).isInstanceOf(Accepted.class);
    return new String(((Accepted) outcome).value(), UTF_8).replace('"', '\'');
  }

  private static void assertRewrites(String layout, String... settings) {
    assertThat(text(rig(settings).run(layout.replace("@", IN))))
        .isEqualTo(layout.replace("@", OUT));
  }

  @Test
  void keepsEveryOtherByte() {
    assertRewrites(" { 'id': 1.50, 'ts' :\t'@' , 'n':'caf\\u00e9 é \\/', 'x':NaN }\n");
  }

  @Test
  void reachesArraysAndSearchesAndLeavesWhatIsAbsent() {
    assertRewrites(
        "{'ts':'@','l':[{'t':'@'},{'t':null},{},{'t':''},{'t':'0'}],'a':{'b_at':'@'},'n':['@','@']}",
        "field.l.path=l[*].t",
        "field.l.null.values=0",
        "field.s.path=**.*_at",
        "field.n.path=n[*]",
        "field.again.path=t*");
  }

  @Test
  void reachesJsonInsideStringsAndKeepsTheirEscapes() {
    assertRewrites(
        "{'log':' {\\'m\\':\\'\\ud83d\\ude00\\u00e9\\ud800\\/é\\',\\'ts\\':\\'@\\'}\\n'}",
        "path=log.ts");
    assertRewrites("{'a':'{\\'b\\':\\'{\\\\\\'ts\\\\\\':\\\\\\'@\\\\\\'}\\'}'}", "path=a.b.ts");
    assertThat(text(rig("path=a.ts", "output.encoding=mongo").run("{'a':'{\\'ts\\':1741598100}'}")))
        .isEqualTo("{'a':'{\\'ts\\':{\\'$date\\':{\\'$numberLong\\':\\'1741598100000\\'}}}'}");
  }

  @Test
  void quotesThatDoubleAtEachLevelAreBounded() {
    String json = "{\"ts\":1741598100}";
    for (int level = 0; level < 40; level++) {
      // Written like this, the input grows only a little with each level.
      json = "{\"a\":\"" + json.replace("\\", "\\u005c").replace("\"", "\\u0022") + "\"}";
    }
    rig("path=" + "a.".repeat(40) + "ts").refused(json, ErrorCode.TOO_LARGE);
  }

  @Test
  void replacesOnlyTheTimeInAText() {
    assertRewrites(
        "{'m':'\\u00e9\\t from [@] to @, ok'}",
        "path=m",
        "after=from \\[",
        "field.end.path=m",
        "field.end.after=to ");
    assertRewrites("{'m':' [ @] ok'}", "path=m", "after=^");
    assertRewrites("{'m':'at \\'@\\' ok'}", "path=m", "after=at");
    Rig.refused(
        rig("path=m", "after=t\":").run("{'m':{'t':1741598100}}"), ErrorCode.SCHEMA_MISMATCH);
  }

  /** The timestamp itself stands between « and ». */
  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '`',
      textBlock =
          """
          E«20250310 09:15:00.000000» 1 main.go:7] stopped ¦
          [W«20250310 09:15:00.000000» 1 a.cc:7] slow      ¦
          *«Mar 10 2025 09:15:00.000 UTC»: %LINK-3-UPDOWN  ¦
          .«Mar 10 2025 09:15:00»: %SYS-5                  ¦
          .«09:15:00 UTC Mon Mar 10 2025» up               ¦
          [[«10/Mar/2025:10:15:00 +0100»]] GET             ¦
          ([ «2025-03-10 09:15:00» ]) ok                   ¦
          ( \\'«2025-03-10T09:15:00»\\' ) ok               ¦
          on «10 March 2025 at 09:15», it fell             ¦
          [«2025-03-10T10:15:00+01:00[Europe/Paris]»] ok   ¦
          («Mon, 10 Mar 2025 10:15:00 +0100 (CET)») ok     ¦
          «March 10, 2025 9:15 a.m.» ok                    ¦
          «Mar 10 2025 09:15» ok                           ¦
          «[2025,3,10,9,15]» ok                            ¦
          [«{\\'seconds\\':1741598100}»] ok                ¦
          «/Date(1741598100000)/» ok                       ¦
          «@1741598100» ok                                 ¦
          <«2025.03.10 09.15»>: ok                         ¦ <%Y.%m.%d %H.%M>:
          I«20250310 09:15» ok                             ¦ I%Y%m%d %H:%M
          """)
  void theMarksAroundATimeInATextStay(String line, @Nullable String pattern) {
    Rig rig =
        rig(
            "path=m",
            "after=^",
            "zone=UTC",
            pattern == null ? "encoding=auto" : "pattern=" + pattern);
    assertThat(text(rig.run("{'m':'" + line.replaceAll("[«»]", "") + "'}")))
        .isEqualTo("{'m':'" + line.replaceAll("«.*»", OUT) + "'}");
  }

  @Test
  void aWholeValueIsReplacedWithItsMarks() {
    String value = "E20250310 09:15:00.000000";
    assertThat(text(rig("zone=UTC", "output.columns=original").run("{'ts':'" + value + "'}")))
        .isEqualTo("{'ts':'" + OUT + "','ts_original':'" + value + "'}");
  }

  @Test
  void aJoinedPathReplacesItsFirstPart() {
    assertThat(text(rig("path=d + t", "zone=UTC").run("{'d':'2025-03-10','t':'09:15'}")))
        .isEqualTo("{'d':'" + OUT + "','t':'09:15'}");
    assertThat(text(rig("path=d + t", "zone=UTC", "clock=HHmm").run("{'d':'2025-03-10','t':915}")))
        .isEqualTo("{'d':'" + OUT + "','t':915}");
  }

  @Test
  void onlyTheAlternativeThatIsReadChanges() {
    assertThat(text(rig("path=a,b,c").run("{'c':1,'b':1741598100}")))
        .isEqualTo("{'c':1,'b':'" + OUT + "'}");
  }

  @Test
  void aKeyThatStandsTwiceGetsTheChosenTimeInBothPlaces() {
    assertRewrites("{'ts':'@','ts':'@'}");
    String both = "{'ts':'" + OUT + "','ts':'" + OUT + "'}";
    assertThat(text(rig("on.duplicate=first").run("{'ts':1741598100,'ts':5}"))).isEqualTo(both);
    assertThat(text(rig("on.duplicate=last").run("{'ts':5,'ts':1741598100}"))).isEqualTo(both);
    assertThat(text(rig("on.duplicate=last", "after=at").run("{'ts':'x','ts':'at " + IN + "'}")))
        .isEqualTo("{'ts':'x','ts':'at " + OUT + "'}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          rfc3339     |         | UTC    | '1969-12-31T23:59:59.123456Z'
          rfc3339     | seconds | UTC    | '1969-12-31T23:59:59Z'
          rfc3339     | millis  | sender | '1969-12-31T20:29:59.123-03:30'
          iso8601     | nanos   | sender | '1969-12-31T20:29:59.123456700-03:30'
          ldap        | nanos   | UTC    | '19691231235959.123456700Z'
          hl7         |         | sender | '19691231202959.1234-0330'
          clf         |         | sender | '31/Dec/1969:20:29:59 -0330'
          syslog      |         | sender | 'Dec 31 20:29:59'
          syslog      |         | UTC    | 'Dec 31 23:59:59'
          unix-millis |         | UTC    | -877
          unix-millis | seconds | UTC    | -1000
          unix-nanos  |         | UTC    | -876543300
          unix-nanos  | micros  | UTC    | -876544000
          parts       | seconds | UTC    | [1969,12,31,23,59,59]
          """)
  void writesEachStyle(String encoding, String precision, String zone, String expected) {
    Rig rig =
        rig(
            "output.encoding=" + encoding,
            "output.precision=" + Objects.toString(precision, ""),
            "output.zone=" + zone);
    assertThat(text(rig.run("{'ts':'1969-12-31T20:29:59.1234567-03:30'}")))
        .isEqualTo("{'ts':" + expected + "}");
  }

  @Test
  void everyEncodingThatHasAWriterGivesJsonThatReadsBack() throws IOException {
    Instant midnight = Instant.parse("2024-03-10T00:00:00Z");
    for (Encoding encoding : Encoding.values()) {
      String setting = "output.encoding=" + encoding.id();
      if (Set.of(Encoding.AUTO, Encoding.PATTERN, Encoding.UUID).contains(encoding)) {
        assertThat(Rig.problems("path=ts", "output.shape=inline", setting))
            .singleElement(InstanceOfAssertFactories.STRING)
            .contains("not written");
        continue;
      }
      byte[] written = ((Accepted) rig(setting).run("{'ts':'" + midnight + "'}")).value();
      assertThat(new ObjectMapper().readTree(written).has("ts")).isTrue();
      assertThat(Rig.utc(new Rig("path=ts", "zone=UTC", "encoding=" + encoding.id()).run(written)))
          .as(encoding.id())
          .isEqualTo(midnight.toString());
    }
  }

  @Test
  void aTimeThatTheEncodingCannotHoldIsRefused() {
    assertThat(
            rig("output.encoding=time32")
                .refused("{'ts':'2040-01-01T00:00:00Z'}", ErrorCode.OUT_OF_RANGE)
                .message())
        .contains("tsnorm.output.encoding");
  }

  @Test
  void columnsFollowEachTimestamp() {
    Rig rig =
        rig(
            "output.columns=offset,packed,flags,original",
            "output.precision=seconds",
            "field.l.path=l.t",
            "field.l.zone=Asia/Kolkata");
    // The packed value is the example in docs/library.md.
    assertThat(
            text(
                rig.run(
                    "{'ts':{'$date':'2020-04-29T10:18:15+05:30'} ,'l':'{\\'t\\':\\'2020-04-29 10:18:15\\'}'}")))
        .isEqualTo(
            "{'ts':'2020-04-29T04:48:15Z','ts_offset':19800,'ts_packed':'01d61de164ccd1d2','ts_flags':'',"
                + "'ts_original':'{\\'$date\\':\\'2020-04-29T10:18:15+05:30\\'}' ,"
                + "'l':'{\\'t\\':\\'2020-04-29T04:48:15Z\\',\\'t_offset\\':19800,\\'t_packed\\':\\'01d61de164ccd1d2\\',"
                + "\\'t_flags\\':\\'ZONE_APPLIED\\',\\'t_original\\':\\'2020-04-29 10:18:15\\'}'}");
    assertThat(text(rig("output.columns=packed").run("{'ts':'1500-01-01T00:00:00Z'}")))
        .endsWith("'ts_packed':null}");
  }

  @Test
  void severalTimesInOneTextGetColumnsOfTheirOwn() {
    Rig rig =
        rig(
            "path=m",
            "after=^",
            "field.end.path=m",
            "field.end.after=to ",
            "output.columns=offset");
    assertThat(text(rig.run("{'m':'" + IN + " to " + OUT + "'}")))
        .endsWith("','m_offset':3600,'m_end_offset':0}");
  }

  @Test
  void aColumnNeverHidesAKey() {
    Rig rig = rig("output.columns=offset");
    assertThat(rig.refused("{'ts\\u005foffset':1,'ts':1741598100}", ErrorCode.SCHEMA_MISMATCH))
        .extracting(Outcome.Rejected::field)
        .isEqualTo("ts_offset");
    assertThat(rig.run("{'a':{'ts_offset':1},'ts':1741598100}")).isInstanceOf(Accepted.class);
  }

  @Test
  void flagsGoInAHeaderThatReplacesAnEarlierOne() {
    Header stale = new RecordHeader(FlagNames.HEADER, "DST_GAP".getBytes(UTF_8));
    Rig rig = rig("field.b.path=b", "field.b.on.invalid=skip");
    Accepted flagged = (Accepted) rig.run(Rig.record(Rig.json("{'ts':1741598100,'b':'?'}"), stale));
    assertThat(flagged.headers())
        .map(header -> header.key() + "=" + new String(header.value(), UTF_8))
        .containsExactly("__tsnorm.flags=OFFSET_UNKNOWN,UNIT_INFERRED,FIELD_SKIPPED");
    assertThat(text(flagged)).endsWith("'b':'?'}");
    Outcome plain = rig.run(Rig.record(Rig.json("{'ts':'" + IN + "'}"), stale));
    assertThat(((Accepted) plain).headers()).isEmpty();
  }

  @Test
  void aFrameAndAByteOrderMarkAreDropped() {
    String json = "{\"ts\":1741598100}";
    String expected = "{'ts':'" + OUT + "'}";
    assertThat(text(rig().run(("\0\0\0\0\7" + json).getBytes(UTF_8)))).isEqualTo(expected);
    assertThat(text(rig().run(json.getBytes(StandardCharsets.UTF_16)))).isEqualTo(expected);
  }

  @Test
  void eachEventOfABatchIsRewritten() {
    byte[] batch = Rig.json("{'h':1,'r':[{'t':1741598100},{'t':'" + IN + "'}]}");
    assertThat(rig("split=members", "path=r[*].t").runAll(Rig.record(batch)))
        .map(result -> text(result.outcome()))
        .containsExactlyElementsOf(Collections.nCopies(2, "{'h':1,'r':[{'t':'" + OUT + "'}]}"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          output.shape=inline path=ts,header:ts                     | is not in the value
          output.shape=inline path=key:                             | is not in the value
          output.shape=inline path=ts on.missing=record-time        | has no place
          output.shape=inline input.format=text                     | needs json or avro
          output.shape=inline path=a[0] output.columns=offset       | array's member
          output.shape=inline path=ts output.columns=zone           | not one of offset
          output.shape=inline path=ts output.serializer=a.B         | is for Avro
          path=ts output.encoding=unix-millis                       | needs tsnorm.output.shape=inline
          path=ts output.columns=offset                             | inline or typed
          """)
  void whatCannotWorkIsRefusedAtStartUp(String settings, String cause) {
    assertThat(Rig.problems(settings.split(" ")))
        .singleElement(InstanceOfAssertFactories.STRING)
        .contains(cause);
  }

  @Test
  void twoReadingsOfOneValueAreNeverSettledByTheirNames() {
    String record = "{'ts':'2024-05-04T00:00Z','ny_at':'2024-05-04 10:00'}";
    for (String name : List.of("a", "z")) {
      String path = "field." + name + ".path=ny_at";
      String zone = "field." + name + ".zone=America/New_York";
      assertThat(text(rig("zone=Europe/Berlin", "field.m.path=*_at", path, zone).run(record)))
          .endsWith("'ny_at':'2024-05-04T14:00:00.000000Z'}");
      rig("zone=Europe/Berlin", "field.m.path=ny_at", path, zone)
          .refused(record, ErrorCode.AMBIGUOUS);
    }
    Rig members = rig("path=t[0]", "zone=+02:00", "field.a.path=t[*]", "field.a.zone=UTC");
    assertThat(text(members.run("{'t':['2024-05-04 10:00','2024-05-04 10:00']}")))
        .isEqualTo("{'t':['2024-05-04T08:00:00.000000Z','2024-05-04T10:00:00.000000Z']}");
    assertThat(Rig.problems("output.shape=inline", "path=d + start", "field.end.path=d + end"))
        .singleElement(InstanceOfAssertFactories.STRING)
        .contains("two timestamps in place of \"d\"");
  }
}
