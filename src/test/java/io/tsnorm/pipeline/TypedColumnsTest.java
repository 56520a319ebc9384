package io.tsnorm.pipeline;

import static io.tsnorm.encoding.ErrorCode.SCHEMA_MISMATCH;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericFixed;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code output.columns} and {@code output.precision} in typed output. */
class TypedColumnsTest {
  private static final String MILLIS = "{'type':'long','logicalType':'timestamp-millis'}";
  private static final String TIME = "{'name':'time','type':" + MILLIS + "}";
  private static final String INDIA = "2020-04-29T10:18:15+05:30";
  private static final String INDIA_PACKED = "01d61de164ccd1d2";
  private static final Schema ORDER =
      Rig.schema(
          "{'type':'record','name':'O','fields':[{'name':'ts','type':'string'},"
              + "{'name':'p','type':['null','string']},"
              + "{'name':'a','type':{'type':'array','items':'string'}}]}");

  @TempDir Path folder;

  private String[] beside(String kind, String type) throws IOException {
    String field = ",{'name':'time_" + kind + "','type':" + type + "}";
    return Rig.filling(folder, TIME + field, "path=ts", "zone=UTC", "output.columns=" + kind);
  }

  private static String shown(Object value) {
    return value instanceof GenericFixed fixed
        ? HexFormat.of().formatHex(fixed.bytes())
        : String.valueOf(value);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "offset|'int'|" + INDIA + "|19800",
        "offset|['null','long']|" + INDIA + "|19800",
        "packed|{'type':'fixed','name':'P','size':8}|" + INDIA + "|" + INDIA_PACKED,
        "packed|['null','io.tsnorm.avro.PackedTimestamp']|" + INDIA + "|" + INDIA_PACKED,
        "packed|'string'|" + INDIA + "|" + INDIA_PACKED,
        "packed|['string','null'],'default':'x'|1500-01-01T00:00:00Z|null",
        "flags|'string'|2020-04-29 10:18:15|ZONE_APPLIED",
        "flags|'string'|" + INDIA + "|``",
        "flags|['null',{'type':'array','items':'string'}]|2020-04-29 10:18:15|[ZONE_APPLIED]",
        "original|'string'|" + INDIA + "|" + INDIA,
      })
  void aListedColumnIsFilled(String kind, String type, String time, String expected)
      throws IOException {
    GenericRecord record = new Rig(beside(kind, type)).typed(Rig.json("{'ts':'" + time + "'}"));
    assertThat(shown(record.get("time_" + kind))).isEqualTo(expected);
  }

  @Test
  void aColumnThatIsNotListedIsAnOrdinaryField() throws IOException {
    Rig rig =
        new Rig(Rig.filling(folder, TIME + ",{'name':'time_offset','type':'int'}", "path=ts"));
    assertThat(rig.typed(Rig.json("{'ts':'" + INDIA + "','time_offset':3}")).get(1)).isEqualTo(3);
  }

  @Test
  void aTakenNameOrARequiredPackedOutOfRangeIsRefused() throws IOException {
    Rig rig = new Rig(beside("packed", "'string'"));
    assertThat(rig.refused("{'ts':'" + INDIA + "','time_packed':'a'}", SCHEMA_MISMATCH).message())
        .contains("\"time_packed\" is in the record already");
    assertThat(rig.refused("{'ts':'1500-01-01T00:00:00Z'}", SCHEMA_MISMATCH).message())
        .contains("outside the packed range");
  }

  @Test
  void eachMemberOfAnArrayGetsItsOwn() throws IOException {
    String fields =
        "{'name':'a','type':{'type':'array','items':{'type':'record','name':'I','fields':["
            + "{'name':'at_offset','type':['null','int']},"
            + ("{'name':'at','type':['null'," + MILLIS + "]}]}}}");
    Rig rig =
        new Rig(
            Rig.filling(
                folder, fields, "path=a[1].at", "field.at.path=a[*].at", "output.columns=offset"));
    assertThat(rig.typed(Rig.json("{'a':[{},{'at':'" + INDIA + "'}]}")).get("a"))
        .hasToString(
            "[{\"at_offset\": null, \"at\": null}, {\"at_offset\": 19800, \"at\": 1588135695000}]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "offset|'string'|must be an int or a long",
        "offset|{'type':'int','logicalType':'date'}|must be an int or a long",
        "packed|{'type':'fixed','name':'P','size':7}|must be a fixed of size 8",
        "flags|{'type':'array','items':'int'}|must be a string or an array",
        "original|['null','bytes']|must be a string",
      })
  void aWrongTypeShowsAtStartUp(String kind, String type, String problem) throws IOException {
    assertThat(Rig.problems(beside(kind, type))).singleElement().asString().contains(problem);
  }

  @Test
  void aListedKindNeedsAField() throws IOException {
    assertThat(Rig.problems(Rig.filling(folder, TIME, "path=ts", "output.columns=flags")))
        .singleElement()
        .asString()
        .contains("tsnorm.output.columns: lists flags", "time_flags");
  }

  @ParameterizedTest
  @CsvSource({
    "millis, 2020-04-29T04:48:15.123999Z, 1588135695123",
    "seconds, 2020-04-29T04:48:15.999Z, 1588135695000",
    "millis, 1969-12-31T23:59:59.9999Z, -1",
  })
  void precisionCutsTowardThePast(String precision, String time, long millis) throws IOException {
    Rig rig = new Rig(Rig.filling(folder, TIME, "path=ts", "output.precision=" + precision));
    assertThat(rig.typed(Rig.json("{'ts':'" + time + "'}")).get("time")).isEqualTo(millis);
  }

  @Test
  void nanosReachBothEndsOfALong() throws IOException {
    Rig rig = new Rig(Rig.filling(folder, TIME.replace("millis", "nanos"), "path=ts"));
    assertThat(rig.typed(Rig.json("{'ts':'1677-09-21T00:12:43.145224192Z'}")).get("time"))
        .isEqualTo(Long.MIN_VALUE);
    assertThat(rig.typed(Rig.json("{'ts':'2262-04-11T23:47:16.854775807Z'}")).get("time"))
        .isEqualTo(Long.MAX_VALUE);
    rig.refused("{'ts':'1677-09-21T00:12:43.145224191Z'}", SCHEMA_MISMATCH);
    rig.refused("{'ts':'2262-04-11T23:47:16.854775808Z'}", SCHEMA_MISMATCH);
  }

  @Test
  void aDerivedSchemaGetsColumnsAfterEachSingleTimestamp() {
    String settings =
        "input.format=avro output.shape=typed path=ts field.paid.path=p field.all.path=a[*]"
            + " output.columns=packed,offset output.precision=seconds";
    Rig rig = new Rig(ORDER, settings.split(" "));
    String finer = "2020-04-29T10:18:15.8+05:30";
    GenericRecord record = rig.typed(Rig.avro(1, ORDER, finer, null, List.of(finer)));
    assertThat(record.getSchema().getFields())
        .map(Schema.Field::name)
        .hasToString(
            "[ts, p, a, time, time_packed, time_offset, all, paid, paid_packed, paid_offset]");
    assertThat(Rig.instant(record.get("time"))).isEqualTo("2020-04-29T04:48:15Z");
    assertThat(Rig.instants(record.get("all"))).containsEntry("all[0]", "2020-04-29T04:48:15Z");
    assertThat(shown(((GenericRecord) record.get("time")).get("packed"))).isEqualTo(INDIA_PACKED);
    // The column is not cut: 0.8 s are 62,500 steps of 12.8 microseconds, above 7 bits of offset.
    assertThat(Long.parseLong(shown(record.get("time_packed")), 16))
        .isEqualTo(Long.parseLong(INDIA_PACKED, 16) + (62_500 << 7));
    assertThat(record.get("paid_offset")).isNull();
    assertThat(rig.typed(Rig.avro(1, ORDER, finer, INDIA, List.of())).get("paid_offset"))
        .isEqualTo(19800);
  }

  @Test
  void aDerivedColumnCannotTakeANameThatIsInUse() {
    Schema input =
        Rig.schema("{'type':'record','name':'O','fields':[{'name':'time_flags','type':'string'}]}");
    String settings = "input.format=avro output.shape=typed path=time_flags output.columns=flags";
    Outcome outcome = new Rig(input, settings.split(" ")).run(Rig.avro(1, input, INDIA));
    assertThat(Rig.refused(outcome, SCHEMA_MISMATCH).field()).isEqualTo("time_flags");
    assertThat(Rig.problems((settings + " field.time_flags.path=a").split(" ")))
        .singleElement()
        .asString()
        .contains("adds a column of this name too");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          x[*]    | 'array','items':['null',T] | [null,@,'',@,null] | [null, @, null, @, null]
          x[*]    | 'array','items':[T,'null'] | [@,null]           | [@, null]
          x[*].at | 'array','items':['null',T] | [{},{'at':@}]      | [null, @]
          x[*]    | 'array','items':T          | [null,@,'',@,null] | [@, @]
          x.*     | 'map','values':['null',T]  | {'a':null}         | {x.x.a=null}
          """)
  void optionalMembersKeepTheirPlaces(String path, String type, String value, String expected)
      throws IOException {
    String field = ",{'name':'x','type':{'type':" + type.replace("T", MILLIS) + "}}";
    Rig rig = new Rig(Rig.filling(folder, TIME + field, "path=ts", "field.x.path=" + path));
    String record = ("{'ts':@,'x':" + value + "}").replace("@", "'" + INDIA + "'");
    assertThat(rig.typed(Rig.json(record)).get("x"))
        .hasToString(expected.replace("@", "1588135695000"));
  }
}
