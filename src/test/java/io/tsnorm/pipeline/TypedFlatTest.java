package io.tsnorm.pipeline;

import static io.tsnorm.encoding.ErrorCode.MALFORMED_RECORD;
import static io.tsnorm.encoding.ErrorCode.SCHEMA_MISMATCH;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** CSV rows and lines of pairs fill an {@code output.schema}. */
class TypedFlatTest {
  private static final String TS = "2024-05-04T10:00:00Z";
  private static final String DECIMAL =
      "{'type':'fixed','name':'D','size':2,'logicalType':'decimal','precision':4,'scale':2}";

  @TempDir Path folder;

  private Rig csv(String type) throws IOException {
    String field = "{'name':'v','type':" + type + "}";
    return new Rig(Rig.filling(folder, field, "input.format=csv", "csv.columns=ts,v", "path=ts"));
  }

  private static String typed(Rig rig, String value) {
    return rig.typed(Rig.json(value)).toString().replace('"', '\'');
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'long'|150|150",
        "'long'|-9223372036854775808|-9223372036854775808",
        "'int'|150.0|150",
        "'double'|1.5|1.5",
        "'double'|-.5|-0.5",
        "'double'|NaN|'NaN'",
        DECIMAL + "|2.56|[1, 0]",
        "'boolean'|true|true",
        "'boolean'|FALSE|false",
        "'string'|150|'150'",
        "'string'|'é,\\'|'é,\\\\'",
        "{'type':'int','logicalType':'date'}|2024-05-04|19847",
        "['null','long','string']|7|7",
        "['null','long','string']|007|'007'",
        "['null','string']|null|'null'",
        "['null','string']|``|null",
        "'long','default':7|``|7",
        "'string'|``|''",
        "'string','default':'x'|``|''",
      })
  void aCellTakesTheTypeOfItsColumn(String type, String cell, String expected) throws IOException {
    assertThat(typed(csv(type), TS + "," + cell)).isEqualTo("{'v': " + expected + "}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'long'|1.5",
        "'long'|007",
        "'long'|+4930123",
        "'long'|9223372036854775808",
        "'long'|NaN",
        "'long'|``",
        "'double'|9007199254740993",
        "'double'|1d",
        "'double'|0x1p3",
        DECIMAL + "|0.001",
        "'boolean'|1",
        "{'type':'int','logicalType':'date'}|20240504",
        "{'type':'array','items':'int'}|[1]",
      })
  void aCellThatWouldChangeIsRefused(String type, String cell) throws IOException {
    assertThat(csv(type).refused(TS + "," + cell, SCHEMA_MISMATCH).field()).isEqualTo("v");
  }

  @Test
  void aRowMayBeShortButNotLong() throws IOException {
    Rig rig = csv("['null','long']");
    assertThat(typed(rig, TS)).isEqualTo("{'v': null}");
    assertThat(typed(rig, TS + ",1,,")).isEqualTo("{'v': 1}");
    rig.refused(TS + ",1,2", MALFORMED_RECORD);
  }

  @Test
  void columnsWithoutNamesGoByTheirNumbers() throws IOException {
    String field = "{'name':'n','type':'int','aliases':['2']}";
    assertThat(typed(new Rig(Rig.filling(folder, field, "input.format=csv", "path=1")), TS + ",5"))
        .isEqualTo("{'n': 5}");
    assertThat(
            Rig.problems(
                Rig.filling(folder, "{'name':'n','type':'int'}", "input.format=csv", "path=1")))
        .singleElement()
        .asString()
        .startsWith("tsnorm.csv.columns: is needed");
  }

  @Test
  void pairsFillFieldsByNameOrAlias() throws IOException {
    String fields =
        "{'name':'time','type':{'type':'long','logicalType':'timestamp-millis'}},"
            + "{'name':'status','type':'int','aliases':['http.status']},"
            + "{'name':'msg','type':['null','string']}";
    Rig rig = new Rig(Rig.filling(folder, fields, "input.format=kv", "path=ts"));
    assertThat(typed(rig, "ts=" + TS + " http.status=200 msg='a\\tb c'"))
        .isEqualTo("{'time': 1714816800000, 'status': 200, 'msg': 'a\\tb c'}");
    assertThat(typed(rig, "ts=" + TS + " msg= status=200")).contains("'msg': null");
    rig.refused("ts=" + TS + " status=200 msg='cut sho", MALFORMED_RECORD);
  }

  @Test
  void aKeyThatStandsTwiceFollowsOnDuplicate() throws IOException {
    String field = "{'name':'n','type':'int'}";
    String line = "ts=" + TS + " n=1 n=2";
    Rig strict = new Rig(Rig.filling(folder, field, "input.format=kv", "path=ts"));
    assertThat(strict.refused(line, SCHEMA_MISMATCH).message()).contains("twice");
    assertThat(typed(strict, "ts=" + TS + " n=1 n=1")).isEqualTo("{'n': 1}");
    Rig first =
        new Rig(Rig.filling(folder, field, "input.format=kv", "path=ts", "on.duplicate=first"));
    assertThat(typed(first, line)).isEqualTo("{'n': 1}");
    Rig last =
        new Rig(Rig.filling(folder, field, "input.format=kv", "path=ts", "on.duplicate=last"));
    assertThat(typed(last, line)).isEqualTo("{'n': 2}");
  }
}
