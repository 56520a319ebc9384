package io.tsnorm.pipeline;

import static io.tsnorm.pipeline.InlineJsonTest.rig;
import static io.tsnorm.pipeline.InlineJsonTest.text;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.pipeline.Outcome.Accepted;
import java.io.IOException;
import java.nio.file.Path;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code output.zone}, {@code output.pattern} and the column {@code date}. */
class OutputZoneTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          2024-05-04T20:00:00.25Z | output.precision=seconds                        | '2024-05-05T05:00:00+09:00'       | 2024-05-05
          2024-05-04T20:00:00.25Z | output.encoding=unix-millis                     | 1714852800250                     | 2024-05-05
          2024-05-04T20:00:00.25Z | output.encoding=http                            | 'Sat, 04 May 2024 20:00:00 GMT'   | 2024-05-05
          2024-05-04T20:00:00.25Z | output.encoding=syslog                          | 'May  5 05:00:00'                 | 2024-05-05
          2024-05-04T20:00:00.25Z | output.pattern=%T.%L;output.precision=seconds   | '05:00:00.000'                    | 2024-05-05
          2024-05-04T20:00:00.123456789Z | output.pattern=%T.%N                     | '05:00:00.123456789'              | 2024-05-05
          2024-08-04T20:00:00Z    | output.pattern=d MMMM;output.locale=fr          | '5 août'                          | 2024-08-05
          2024-05-04T20:00:00Z    | output.pattern=%FT%TZ                           | '2024-05-04T20:00:00Z'            | 2024-05-05
          2024-05-04T23:00-23:00  | output.pattern=%F %R;output.zone=sender         | '2024-05-04 23:00'                | 2024-05-04
          2024-05-04T23:00-23:00  | output.pattern=%F %R%z;output.zone=sender       | '2024-05-05 22:00+0000'           | 2024-05-04
          9999-12-31 23:59:59     | markers=keep;output.precision=seconds           | '9999-12-31T23:59:59Z'            | 9999-12-31
          9999-12-31 23:59:59     | markers=keep;output.pattern=%F %T %Z            | '9999-12-31 23:59:59 UTC'         | 9999-12-31
          0001-01-01 00:00        | markers=keep;output.pattern=%F %T;output.zone=-05:00 | '0001-01-01 00:00:00'        | 0001-01-01
          9999-12-31T23:59:59Z    | output.precision=seconds                        | '9999-12-31T23:59:59Z'            | +10000-01-01
          """)
  void inSeoul(String time, String settings, String written, String date) {
    Rig rig = rig(("output.zone=Asia/Seoul;output.columns=date;" + settings).split(";"));
    assertThat(text(rig.run("{'ts':'" + time + "'}")))
        .isEqualTo("{'ts':" + written + ",'ts_date':'" + date + "'}");
  }

  @Test
  void tmSaysWhichOfTwoEqualWallTimesItIs() {
    Rig rig = rig("output.zone=Europe/Berlin", "output.encoding=tm");
    assertThat(text(rig.run("{'ts':'2023-10-29T00:30Z'}"))).contains("'tm_hour':2", "isdst':1");
    assertThat(text(rig.run("{'ts':'2023-10-29T01:30Z'}"))).contains("'tm_hour':2", "isdst':0");
  }

  @Test
  void aWallTimeBeyondThePatternsYearsIsRefused() {
    rig("output.zone=Asia/Seoul", "output.pattern=%F")
        .refused("{'ts':'9999-12-31T23:59:59Z'}", ErrorCode.OUT_OF_RANGE);
  }

  @Test
  void anyCharacterIsEscapedOnceForEachStringAroundIt() throws IOException {
    Rig rig =
        rig("output.pattern=%Y\"年\\%t%m", "field.j.path=j.t", "field.m.path=m", "field.m.after=at");
    Outcome outcome =
        rig.run(
            "{'ts':'@','j':'{\\'t\\':\\'@\\'}','m':'at @ ok'}".replace("@", "2024-05-04T10:00Z"));
    ObjectMapper json = new ObjectMapper();
    var record = json.readTree(((Accepted) outcome).value());
    String expected = "2024\"年\\\t05";
    assertThat(record.get("ts").asText()).isEqualTo(expected);
    assertThat(json.readTree(record.get("j").asText()).get("t").asText()).isEqualTo(expected);
    assertThat(record.get("m").asText()).isEqualTo("at " + expected + " ok");
  }

  // 19848 is 2024-05-05, by `date -u -d 2024-05-05 +%s` over 86400.
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {"['null',{'type':'int','logicalType':'date'}]|19848", "'string'|2024-05-05"})
  void underAUsersSchemaTheZoneShapesOnlyTheDate(String type, String date, @TempDir Path folder)
      throws IOException {
    String fields =
        "{'name':'time','type':{'type':'long','logicalType':'timestamp-millis'}},"
            + ("{'name':'time_date','type':" + type + "}");
    var record =
        new Rig(
                Rig.filling(
                    folder, fields, "path=ts", "output.columns=date", "output.zone=Asia/Seoul"))
            .typed(Rig.json("{'ts':'2024-05-04T20:00:00Z'}"));
    assertThat(record.get("time")).isEqualTo(1_714_852_800_000L);
    assertThat(record.get("time_date")).hasToString(date);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          output.zone=berlin                               | did you mean Europe/Berlin?
          output.pattern=YYYY-MM-dd                        | use yyyy
          output.pattern=yyyy-mm-dd                        | MM is the month
          output.pattern=yyyy#MM                           | reserved character
          output.pattern=yyyy-MM-pd                        | pad width
          output.pattern=--                                | no field
          output.pattern=%Y-%Q                             | "%Q" is not supported
          output.pattern=%EY                               | "%EY" cannot be written
          output.encoding=pattern                          | without tsnorm.output.pattern
          output.pattern=%F output.encoding=ole            | must be pattern
          output.locale=fr                                 | needs tsnorm.output.pattern
          output.pattern=%F output.locale=qq               | language tag
          output.shape=envelope output.pattern=%F          | needs tsnorm.output.shape=inline
          output.shape=envelope output.zone=Asia/Seoul     | needs tsnorm.output.shape=inline
          """)
  void whatCannotBeWrittenIsRefusedAtStartUp(String settings, String cause) {
    assertThat(Rig.problems(("output.shape=inline path=ts " + settings).split(" ")))
        .singleElement(InstanceOfAssertFactories.STRING)
        .contains(cause);
  }
}
