package io.tsnorm.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.pipeline.Outcome.Accepted;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The main timestamp in a new field, absent, or replaced by the record's own. */
class MainTimeTest {
  private static Rig inline(Schema input, String settings) {
    String common = "output.shape=inline output.precision=seconds ";
    return new Rig(input, (common + settings).split(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          path=ts on.missing=skip                | {'ts':null} | {'ts':null}
          path=ts on.missing=skip field.x.path=x | {'x':1714816800} | {'x':'2024-05-04T10:00:00Z'}
          path=ts output.field=t                 | { 'ts':1714816800} | {'t':'2024-05-04T10:00:00Z', 'ts':1714816800}
          path=ts output.field=t on.missing=skip | {} | {}
          path=ts output.field=t on.missing=record-time output.columns=offset | {} | {'t':'2024-05-04T12:00:00Z','t_offset':0}
          path=ts output.field=t on.invalid=record-time | {'ts':'x'} | {'t':'2024-05-04T12:00:00Z','ts':'x'}
          path=ts output.field=t                 | {'ts':1714816800,'t':null} | SCHEMA_MISMATCH
          path=[0] output.field=t                | [1714816800] | SCHEMA_MISMATCH
          path=ts output.field=t                 | {'ts':1714816800,'payload':{}} | {'t':'2024-05-04T10:00:00Z','ts':1714816800,'payload':{}}
          path=ts on.invalid=record-time max.behind=P7D output.columns=original,flags | {'ts':'1970-01-01T00:00:05Z'} | {'ts':'2024-05-04T12:00:00Z','ts_original':'1970-01-01T00:00:05Z','ts_flags':'OFFSET_UNKNOWN,RECORD_TIME'}
          path=ts on.invalid=record-time output.columns=original | {} | MISSING_FIELD
          path=ts on.invalid=record-time output.field=t | {'ts':32} | {'t':'2024-05-04T12:00:00Z','ts':32}
          path=ts on.invalid=record-time output.field=t | {'ts':'2024-05-04 10:00'} | MISSING_ZONE
          path=ts on.invalid=record-time output.field=t | {'ts':'03/04/2024 10:00 +0000'} | AMBIGUOUS
          path=ts on.invalid=record-time output.field=t | {'ts':1714816800,'ts':1714816801} | AMBIGUOUS
          path=time,b on.missing=skip            | {'b':1714816800} | {'b':'2024-05-04T10:00:00Z'}
          input.format=kv path=a output.field=t field.end.path=b | a=1714816800 b=1714816801 | {'t':'2024-05-04T10:00:00Z','end':'2024-05-04T10:00:01Z','message':'a=1714816800 b=1714816801'}
          input.format=csv path=2 output.field=t on.missing=skip | 'é', | {'message':'\\'é\\','}
          input.format=text after=at output.field=t | at 1714816800 up | {'t':'2024-05-04T10:00:00Z','message':'at 1714816800 up'}
          """)
  void inJson(String settings, String record, String expected) {
    Outcome outcome = inline(null, settings).run(record);
    assertThat(
            outcome instanceof Outcome.Rejected why
                ? why.code().name()
                : InlineJsonTest.text(outcome))
        .isEqualTo(expected);
  }

  @Test
  void aHeadersTimeGoesIntoConnectsPayloadAndItsSchema() {
    Rig rig = inline(null, "path=header:at output.field=t output.encoding=unix-millis");
    byte[] value = Rig.json("{'schema':{'type':'struct','fields':[]},'payload':{}}");
    Header at = new RecordHeader("at", "2024-05-04T10:00:00Z".getBytes(UTF_8));
    Accepted accepted = (Accepted) rig.run(Rig.record(value, at));
    assertThat(ConnectRecords.read(accepted.value()))
        .isEqualTo(Map.of("t", RecordForm.CONNECT.written(Instant.parse("2024-05-04T10:00:00Z"))));
  }

  @Test
  void avroThatMayLackItsTimeGetsAnOptionalField() {
    Schema input = Rig.schema("{'type':'record','name':'R','fields':[{'name':'n','type':'int'}]}");
    Rig rig = inline(input, "input.format=avro path=ts on.missing=skip output.field=t");
    assertThat(rig.typed(Rig.avro(1, input, 7))).hasToString("{\"n\": 7, \"t\": null}");
    Rig unchanged = inline(input, "input.format=avro path=ts on.missing=skip");
    assertThat(unchanged.typed(Rig.avro(1, input, 7))).isEqualTo(Rig.generic(input, 7));
  }

  @Test
  void aLineWithStrayBytesIsRefusedAndNotAltered() {
    byte[] line = "1714816800 é".getBytes(StandardCharsets.ISO_8859_1);
    Rig rig = inline(null, "input.format=text after=^ output.field=t");
    assertThat(Rig.refused(rig.run(line), ErrorCode.MALFORMED_RECORD).message())
        .contains("input.charset");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "path=t output.field=x | needs tsnorm.output.shape=inline",
        "path=t on.missing=skip | except in inline output",
        "path=t field.x.path=x field.x.on.invalid=record-time | is for the main timestamp",
        "output.shape=inline path=t on.invalid=record-time | would lose the value",
        "output.shape=inline path=t input.format=kv | set tsnorm.output.field",
        "output.shape=inline path=t input.format=kv output.field=message | choose another name",
        "output.shape=inline path=t input.format=avro output.field=@t | to name a field in Avro"
      })
  void mistakesShowAtTheStart(String settings, String advice) {
    assertThat(Rig.problems(settings.split(" "))).singleElement().asString().contains(advice);
  }
}
