package io.tsnorm.pipeline;

import static io.tsnorm.encoding.ErrorCode.MALFORMED_RECORD;
import static io.tsnorm.encoding.ErrorCode.MISSING_FIELD;
import static io.tsnorm.encoding.ErrorCode.UNRECOGNIZED;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import io.tsnorm.input.InputRecord;
import io.tsnorm.output.envelope.Envelope;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextAndCsvInputTest {
  private static final String UTC = "2024-05-04T10:00:00Z";

  @Test
  void textIsItsOwnTimestamp() {
    Rig rig = new Rig("input.format=text");
    assertThat(rig.event(UTC + "\r\n").get("payload")).hasToString(UTC + "\r\n");
    assertThat(Rig.utc(rig.run(UTC.getBytes(UTF_16)))).isEqualTo(UTC);
    rig.refused("", MISSING_FIELD);
  }

  @Test
  void aRegexGivesItsFirstGroupAndPathsItsOthers() {
    Rig rig =
        new Rig(
            "input.format=text",
            "regex=at (\\S+) in (?P<tz>\\S+)(?: until (\\S+))?$",
            "zone.path=tz",
            "field.end.path=3");
    assertThat(rig.utc("é at 2024-05-04T12:00 in Europe/Berlin\r\n")).isEqualTo(UTC);
    assertThat(rig.otherTimes("at 2024-05-04T09:00 in UTC until 2024-05-04T10:00"))
        .containsEntry("end", UTC);
    assertThat(rig.refused("nothing", MISSING_FIELD).message()).contains("tsnorm.regex");
  }

  @Test
  void aLineWithStrayBytesIsCarriedWhole() {
    byte[] line = ("café [" + UTC + "]").getBytes(ISO_8859_1);
    Outcome outcome = new Rig("input.format=text", "regex=\\[(.*)\\]").run(line);
    GenericRecord event = Rig.decode(outcome, Envelope.SCHEMA);
    assertThat(Rig.utc(outcome)).isEqualTo(UTC);
    assertThat(event.get("payload")).isNull();
    assertThat(event.get("payload_bytes")).isEqualTo(ByteBuffer.wrap(line));
  }

  @Test
  void anOpaqueValueCanTakeItsTimeFromAHeader() {
    byte[] opaque = {(byte) 0x89, 'P', 'N', 'G', 0};
    InputRecord record = Rig.record(opaque, new RecordHeader("t", Rig.json(UTC)));
    Outcome outcome = new Rig("input.format=text", "path=header:t").run(record);
    assertThat(Rig.decode(outcome, Envelope.SCHEMA).get("payload_bytes"))
        .isEqualTo(ByteBuffer.wrap(opaque));
  }

  @Test
  void aBinaryFiletimeThatStartsLikeAByteOrderMarkIsStillOne() {
    // 0x01DA9E09D36ED000 is the time above; this is 0x2EFF ticks later.
    byte[] bytes =
        ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN).putLong(0x01DA9E09D36EFEFFL).array();
    assertThat(Rig.utc(new Rig("input.format=text", "encoding=filetime").run(bytes)))
        .isEqualTo("2024-05-04T10:00:00.001203100Z");
  }

  @Test
  void csvCellsMayBeQuotedAndAreFoundByNameOrNumber() {
    String row = "7,'a, ''b''\nc', '" + UTC + "' \r\n";
    assertThat(new Rig("input.format=csv", "path=3").utc(row)).isEqualTo(UTC);
    assertThat(new Rig("input.format=csv", "csv.columns=,,At.Utc", "path=at.utc").utc(row))
        .isEqualTo(UTC);
    Rig tabs = new Rig("input.format=csv", "csv.delimiter=tab", "path=3");
    assertThat(tabs.utc("\t\t" + UTC)).isEqualTo(UTC);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "1,'torn|not closed",
        "`1,1714816800\n2,1714816800`|several CSV rows",
        "1,1714816800,1714816801|3 cells for 2 columns",
        "1;1714816800|tsnorm.csv.delimiter",
        "``|empty",
      })
  void aRowThatIsNotOneRowOfTheseColumnsIsMalformed(String row, String reason) {
    Rig rig = new Rig("input.format=csv", "csv.columns=id,ts", "path=ts");
    assertThat(rig.refused(row, MALFORMED_RECORD).message()).contains(reason);
  }

  @Test
  void aCommaThatMayMarkThousandsIsNamedAsTheCause() {
    Rig rig = new Rig("input.format=csv", "csv.delimiter=;", "path=1", "encoding=excel-1900");
    assertThat(rig.refused("45,416;x", UNRECOGNIZED).message()).contains("decimal point");
  }

  @Test
  void anEmptyOrMissingCellIsAbsent() {
    Rig rig = new Rig("input.format=csv", "path=2");
    rig.refused("1,,3", MISSING_FIELD);
    rig.refused("1", MISSING_FIELD);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "input.format=text regex=(?=a)(b)|tsnorm.regex: is not an RE2",
        "input.format=text regex=\\d+|tsnorm.regex: has no group",
        "input.format=text regex=(a) field.x.path=2|tsnorm.field.x.path: \"2\" is no group",
        "input.format=text path=ts|tsnorm.path: \"ts\" is no group",
        "input.format=csv path=ts|list them in tsnorm.csv.columns",
        "input.format=csv path=creatd csv.columns=id,created|but it has \"created\"",
        "input.format=csv path=ts csv.columns=ts,ts|several columns",
        "input.format=csv path=3 csv.columns=id,ts|past the last",
        "input.format=csv path=1 field.x.path=a[*]|no arrays",
        "input.format=text output.shape=typed|needs json, csv, kv or avro",
      })
  void mistakesShowAtStartUp(String settings, String problem) {
    assertThat(Rig.problems(settings.split(" "))).singleElement().asString().contains(problem);
  }
}
