package io.tsnorm.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DetectCommandTest {
  private static final String NOW = "2024-06-01T00:00:00Z";
  private static final String TEN = "2024-05-04T10:00:00.000000000Z";

  @TempDir Path folder;

  private static String quotes(String text) {
    return text.replace('\'', '"').replace('~', '\n');
  }

  private static Cli detect(String input, String... more) {
    List<String> args = new ArrayList<>(List.of("detect", "-", "--reference", NOW));
    args.addAll(List.of(more));
    return Cli.run(input, args.toArray(String[]::new));
  }

  /** Returns the settings in force, without their prefix. */
  static Map<String, String> settings(Cli result) throws IOException {
    Properties properties = new Properties();
    properties.load(new StringReader(result.out()));
    Map<String, String> settings = new TreeMap<>();
    properties.forEach(
        (k, v) -> settings.put(k.toString().replaceFirst("^tsnorm\\.", ""), v.toString()));
    return settings;
  }

  private Cli tryOn(Cli proposal, String file, String stdin) throws IOException {
    Path config = Files.writeString(folder.resolve("found.properties"), proposal.out());
    return Cli.run(stdin, "try", config.toString(), file, "--json", "--reference", NOW);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      value = {
        "{'id':1714816801,'meta':{'createdAt':1714816800000}}#path=meta.createdAt",
        "{'at':{'seconds':1714816800,'nanos':0},'took':{'seconds':3,'nanos':0}}#path=at",
        "{'a':'2024-05-04T10:00:00Z'}~{'b':'2024-05-04T10:00:00Z'}#path=a,b",
        "{'ts':'04/05/2024 10:00Z'}~{'ts':'13/05/2024 10:00Z'}#date.order=DMY",
        "{'ts':'05/04/2024 10:00Z'}~{'ts':'05/13/2024 10:00Z'}#date.order=MDY",
        "{'ts':'2024-05-04 12:00','tz':'Europe/Berlin'}#zone.path=tz",
        "{'ts':1714816800,'paid_at':0}~{'ts':1714816800,'paid_at':1714816800}#field.paid_at.null.values=0",
        "{'ts':1714816800,'items':[{'sent':'2024-05-04T10:00Z'}]}#field.sent.path=items[*].sent",
        "[7,'2024-05-04T10:00:00Z']#path=[1]",
        "Day;Clock;Zone~2024-05-04;10:00;UTC#path=Day + Clock",
        "a,b,'at, in UTC'~1,2,2024-05-04T10:00:00Z#path=3",
        "7\t2024-05-04T10:00:00Z~8\t2024-05-04T10:00:00Z#csv.delimiter=tab",
        "when~2024-05-04T10:00:00Z#csv.columns=when",
        "Sat, 04 May 2024 10:00:00 GMT~Sat, 04 May 2024 11:00:00 GMT#input.format=text",
        "::1 - - [04/May/2024:12:00:00 +0200] 'GET /' 200#input.format=text",
        "2024-05-04 10:00:00,000 UTC INFO up~2024-05-04 10:00:01,250 UTC POST done#input.format=text",
        "2024-05-04 18:00:00.000 +08 [12] LOG: up#input.format=text",
        "2024-05-04 07:00:00-03 up#input.format=text",
        "2024-05-04 22:00:00 NZST up#input.format=text",
        "2024-05-04 18:00:00 HKT up#input.format=text",
        "2024-05-04 12:00:00 Europe/Berlin up#input.format=text",
        "2024-05-04T10:00Z token expires [01/Jan/2027:00:00:00 +0000]#input.format=text",
        "{'at_utc':'2024-05-04 10:00','tz':'Asia/Tokyo'}#zone=UTC",
        "{'ts':'2024-05-04 19:00','tz':'Asia/Tokyo','sent_utc':'2024-05-04 10:00'}#field.sent_utc.zone=UTC",
        "{'hour_utc':2024050410}~{'hour_utc':2024050423}#pattern=yyyyMMddHH",
        "{'ts':1714816800,'Geändert2':'2024-05-04T10:00Z'}#field.geandert2.path=Geändert2",
        "[main] Sat May  4 10:00:00 UTC 2024 started#input.format=text",
      })
  void proposesSettingsThatReadTheSample(String sample, String setting) throws IOException {
    Cli proposal = detect(quotes(sample));
    assertThat(proposal.out()).doesNotContain("QUESTION").contains("and 0 dead-lettered");
    assertThat(settings(proposal)).containsEntry(setting.split("=")[0], setting.split("=")[1]);
    Cli trial = tryOn(proposal, "-", quotes(sample));
    assertThat(trial.exit()).as(trial.err()).isZero();
    assertThat(TryCommandTest.lines(trial).get(0).at("/time/utc").asText()).isEqualTo(TEN);
  }

  @Test
  void aProposalForTextCanBeLaidOverTheShippedSettings() throws IOException {
    String line = "2024-05-04T10:00:00Z up";
    Path found = Files.writeString(folder.resolve("text.properties"), detect(line).out());

    Cli trial =
        Cli.run(
            line + "\n  at a.B",
            "try",
            "config/normalizer.properties",
            found.toString(),
            "-",
            "--json");

    assertThat(trial.out()).contains(TEN, "UNRECOGNIZED");
  }

  @Test
  void aHeaderInALegacyCodePageLeadsToAQuestion() throws IOException {
    String csv = "Id;Erstellt;Geändert am\n1;2024-05-04T10:00Z;2024-05-04T11:00Z\n";
    Path file = Files.write(folder.resolve("a.csv"), csv.getBytes(Charset.forName("windows-1252")));

    Cli proposal = Cli.run("", "detect", file.toString());

    assertThat(proposal.out()).contains("which code page", "path=Geändert am");
  }

  @Test
  void idsCountersAndCodesAreNotTimes() throws IOException {
    String record =
        "{'ts':1714816800,'order_id':171481680%1$s,'n':171481690%1$s,'phone':'2025550%1$s23',"
            + "'version':'1.2.10','ip':'10.1.2.3','response_time':12%1$s,'invoice_no':2024050%1$s,"
            + "'ref':'018f430b-d500-7000-8000-00000000000%1$s','qty':3,'price':45416.5}~";
    Cli result = detect(quotes(record.formatted(1) + record.formatted(2) + record.formatted(3)));
    assertThat(settings(result)).isEqualTo(Map.of("input.format", "json", "path", "ts"));
    assertThat(result.out()).doesNotContain("QUESTION");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "{'ts':'2024-05-04 10:00'}|zone|UTC|MISSING_ZONE",
        "{'ts':'04/05/2024 10:00Z'}|date.order|DMY|AMBIGUOUS",
        "{'ts':'2024-05-04 10:00','user':{'tz':'Asia/Tokyo'}}|zone.path|user.tz|MISSING_ZONE",
        "Date;Sum~45416,5;7|encoding|excel-1900|",
        "{'date':45416.5}|encoding|excel-1900|",
      })
  void whatCannotBeKnownIsAskedAndNotGuessed(String sample, String key, String answer, String code)
      throws IOException {
    Cli asked = detect(quotes(sample));
    assertThat(asked.exit()).isZero();
    assertThat(asked.out()).startsWith("# WARNING: these settings normalize NONE of the sample.");
    assertThat(asked.out())
        .contains("# QUESTION: ", "\n#tsnorm." + key + "=" + answer, "and 1 dead-lettered")
        .contains(code == null ? "" : "1 " + code);
    assertThat(settings(asked)).doesNotContainKey(key);
    assertThat(tryOn(asked, "-", quotes(sample)).exit()).isEqualTo(1);

    Cli answered = detect(quotes(sample), "--set", key + "=" + answer, "--set", "zone=UTC");
    assertThat(answered.out()).doesNotContain("QUESTION");
    assertThat(tryOn(answered, "-", quotes(sample)).exit()).isZero();
  }

  @Test
  void aFurtherFieldWithAQuestionIsOnlyOffered() throws IOException {
    Cli result = detect(quotes("{'ts':1714816800,'born':'1980-01-31'}"));
    assertThat(result.out()).contains("#tsnorm.field.born.path=born", "and 0 dead-lettered");
  }

  @Test
  void aFurtherFieldThatWouldCostARecordIsOnlyOfferedEvenWhileTheZoneIsOpen() throws IOException {
    String record = "{'ts':'2024-05-04 10:00','paid':'2024-05-04T10:07Z','sent':'%s'}~";
    Cli result = detect(quotes(record.formatted("2024-05-04T11:00Z") + record.formatted("soon")));
    assertThat(settings(result))
        .containsKey("field.paid.path")
        .doesNotContainKey("field.sent.path");
    assertThat(result.out()).contains("#tsnorm.field.sent.on.invalid=skip", "to reach 2 of 2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "shape=inline encoding=unix-millis precision=micros zone=UTC columns=offset,flags",
        "shape=typed",
        "shape=typed schema=config/examples/typed-orders.avsc",
      })
  void outputSettingsAreKeptAndHaveNoSayInWhatIsFound(String output) throws IOException {
    String record = "{'ts':1714816800,'paid':'2024-05-04T10:07Z','sent':'%s'}~";
    String sample = quotes(record.formatted("2024-05-04T11:00Z") + record.formatted("soon"));
    Map<String, String> wanted = settings(detect(sample));
    List<String> options = new ArrayList<>();
    for (String setting : output.split(" ")) {
      wanted.put("output." + setting.split("=")[0], setting.split("=")[1]);
      options.add("--set=output." + setting);
    }
    assertThat(settings(detect(sample, options.toArray(String[]::new)))).isEqualTo(wanted);
  }

  @Test
  void warnsOfAShapeThatLacksItsSchema() {
    assertThat(detect(quotes("{'ts':1714816800}"), "--set=output.shape=typed").err())
        .startsWith("WARNING: tsnorm.output.schema");
  }

  @Test
  void asksWhatASharedAbbreviationInAZoneFieldMeans() throws IOException {
    String sample = quotes("{'ts':'2024-05-04 15:30','tz':'IST'}");
    assertThat(detect(sample).out()).contains("\ntsnorm.zone.path=tz", "which zone is IST?");
    Cli told = detect(sample, "--set=zone.abbreviations=IST=Asia/Kolkata");
    assertThat(tryOn(told, "-", sample).out()).contains(TEN);
    assertThat(settings(detect(quotes("{'ts':'2024-05-04 15:30','zone':'WEST'}"))))
        .doesNotContainKey("zone.path");
  }

  @Test
  void asksWhatASharedAbbreviationInAValueMeans() throws IOException {
    String sample = quotes("{'ts':'2024-05-04 15:30 IST'}");
    Cli asked = detect(sample);
    assertThat(asked.exit()).isZero();
    assertThat(asked.out()).containsOnlyOnce("QUESTION").contains("which zone is IST?");
    Cli told = detect(sample, "--set=zone.abbreviations=IST=Asia/Kolkata");
    assertThat(told.out()).doesNotContain("QUESTION");
    assertThat(tryOn(told, "-", sample).out()).contains(TEN);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'1001':{'at':@},'1002':{'at':@}}                         | by.*.at
          {'1001':@,'1002':@,'1003':1234567891}                     | by.1001 by.1002
          {'iso8601':@,'phone':2025550107}                          | by.iso8601
          {'1001':{'at':@},'1002':{'at':@},'linux':{'at':@}}        | by.1001.at by.1002.at by.linux.at
          {'1001':{'at':@},'1002':{'at':'15/05/2024 10:00:00Z'},'1003':{'at':'05/15/2024 10:00:00Z'}} | by.1001.at by.1002.at by.1003.at
          """)
  void aStarIsProposedOnlyIfAllThatItFindsIsReadAlike(String object, String paths)
      throws IOException {
    String sample = ("{'ts':@,'by':" + object + "}").replace("@", "'2024-05-04T10:00:00Z'");
    assertThat(settings(detect(quotes(sample))).entrySet())
        .filteredOn(setting -> setting.getKey().toString().matches("field\\..*\\.path"))
        .map(setting -> setting.getValue().toString())
        .containsExactlyInAnyOrder(paths.split(" "));
  }

  @Test
  void asksAboutWholeHoursBesideFinerParts() throws IOException {
    Cli result = detect("ts,year,month,day,hour,minute\n2024-05-04T10:00Z,2024,5,4,12,17");
    assertThat(settings(result)).containsEntry("path", "ts");
    assertThat(result.out()).contains("QUESTION: are these rounded?");
  }

  @Test
  void failsIfNothingIsNormalizedAndNoAnswerWouldHelp() {
    assertThat(detect(quotes("{'ts':1714816800}"), "--set=path=other").exit()).isEqualTo(1);
  }

  @Test
  void warnsFirstBelow95Percent() {
    String good = "2024-05-04T10:00:00Z up\n";
    Cli enough = detect(good.repeat(19) + "down\n");
    assertThat(enough.out() + enough.err()).doesNotContain("WARNING");

    Cli few = detect(good.repeat(18) + "down\n");
    assertThat(few.exit()).isZero();
    assertThat(few.err()).startsWith("WARNING: these settings normalize ONLY 94% of the sample.");
    assertThat(few.out()).startsWith("# WARNING");
  }

  @Test
  void asksForTheZoneOfADatabasesWallTimeAndShowsItInThatZone() {
    String record =
        quotes(
            "{'schema':{'type':'struct','fields':[{'field':'at','type':'int64',"
                + "'name':'io.debezium.time.Timestamp'}]},'payload':{'at':1714816800000}}");
    assertThat(detect(record).out()).contains("\n#tsnorm.zone=UTC", "2024-05-04T10:00:00 local");
    assertThat(detect(record, "--set", "zone=Asia/Tokyo").out())
        .contains("which is 2024-05-04T10:00:00+09:00")
        .doesNotContain("QUESTION");
  }

  @Test
  void aDateThatNeedsAZoneIsLeftOffBesideATimeThatCanDoWithout() {
    String record =
        quotes(
            "{'schema':{'type':'struct','fields':[{'field':'ts','type':'int64',"
                + "'name':'io.debezium.time.Timestamp'}]},'payload':{'ts':1714816800000,'day':'2024-01-31'}}");
    assertThat(detect(record).out()).contains("\n#tsnorm.field.day.path=", "and 0 dead-lettered");
  }

  @Test
  void asksWhatANumericOffsetCounts() throws IOException {
    String record = quotes("{'ts':'2024-05-04 05:00','tz_offset':300}");
    assertThat(detect(record).out())
        .contains("\ntsnorm.zone.path=tz_offset", "\n#tsnorm.zone.path.unit=minutes-west")
        .doesNotContain("unit=hours");

    Cli answered = detect(record, "--set", "zone.path.unit=minutes-west");
    assertThat(answered.out()).doesNotContain("QUESTION");
    assertThat(tryOn(answered, "-", record).out()).contains(TEN);
  }

  @Test
  void asksForTheCenturyOnlyOfYearsFarAhead() {
    assertThat(detect("born\n12/31/55", "--set", "zone=UTC").out())
        .contains("really in 2055", "\n#tsnorm.year.pivot=1925");
    assertThat(detect("due\n12/31/26", "--set", "zone=UTC").out()).doesNotContain("year.pivot");
  }

  @Test
  void asksWhetherFourDigitsHaveSeconds() {
    assertThat(detect("date,time\n20240504,1205\n20240504,905", "--set", "zone=UTC").out())
        .contains("\ntsnorm.clock=HHmm\n", "\n#tsnorm.clock=HHmmss\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"{'agent':'17.2.11'}", "agent 17.2.11 is up", "agent,n~17.2.11,4"})
  void aVersionIsNoDate(String sample) {
    assertThat(detect(quotes(sample), "--set", "zone=UTC").err()).contains("Found no timestamp");
  }

  @Test
  void aGivenPlaceIsTheOneThatIsDescribed() {
    String line = "2024-05-04T10:00Z paid 13/05/2024 10:00Z";
    assertThat(detect(line, "--set", "after=paid.").out()).contains("\ntsnorm.date.order=DMY");
    String record = quotes("{'ts':1714816800,'paid':'13/05/2024 10:00Z'}");
    assertThat(detect(record, "--set", "path=paid").out()).contains("\ntsnorm.date.order=DMY");
  }

  @Test
  void givesTheShareOfEachEncodingAndOfDeadLetters() {
    String iso = "{'ts':'2024-05-04T10:00:00Z'}~";
    Cli result = detect(quotes(iso + iso + "{'ts':1714816800}~{'ts':'soon'}~{'ts':"));
    assertThat(result.out())
        .contains("50% rfc3339, such as \"2024-05-04T10:00:00Z\"", "25% unix-seconds")
        .contains("3 of 5 records", "1 UNRECOGNIZED in ts", "1 MALFORMED_RECORD");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a\ntsnorm.output.topic=x",
        "${env:HOME}",
        "a\\",
        "\\u12",
        " a.b,c+d[0] ",
        "\"'",
        "header:a",
        "key:",
        "\u001b[2J\u2028",
        "",
        "$",
        "时间"
      })
  void anyFieldNameGivesASafeFileThatFindsIt(String name) throws IOException {
    ObjectMapper json = new ObjectMapper();
    String sample =
        json.writeValueAsString(Map.of(name, "2024-05-04T10:00:00Z"))
            + "\n"
            + json.writeValueAsString(Map.of(name, "bad\r\ntsnorm.zone=x\\"));
    Cli proposal = detect(sample);
    assertThat(settings(proposal)).containsOnlyKeys("input.format", "path");
    assertThat(proposal.out()).doesNotContain("\u001b", "\r", "\u2028");
    assertThat(tryOn(proposal, "-", sample).out()).startsWith("{\"time\":{\"utc\":\"" + TEN);
  }

  @Test
  void asksForTheCodePageOfTextThatIsNotUtf8() throws IOException {
    Path file = folder.resolve("legacy.csv");
    Files.writeString(file, "name,ts\nZoë,2024-05-04T10:00:00Z\n", ISO_8859_1);
    Cli asked = Cli.run("", "detect", file.toString());
    assertThat(asked.out()).contains("tsnorm.path=ts", "#tsnorm.input.charset=windows-1252");
    Cli told = Cli.run("", "detect", file.toString(), "--set", "input.charset=windows-1252");
    assertThat(tryOn(told, file.toString(), "").out()).contains("Zoë");
  }

  @Test
  void takesAnAvroFilesWordForItsTypes() throws IOException {
    String file = "config/examples/debezium.avro";
    Cli proposal = Cli.run("", "detect", file, "--set", "zone=America/New_York");
    assertThat(settings(proposal))
        .containsEntry("path", "source.ts_ms")
        .containsEntry("find", "types");
    Cli trial = tryOn(proposal, file, "");
    assertThat(trial.exit()).isZero();
    assertThat(trial.out()).contains("types.after.created_at", "types.after.shipped_at");

    Cli named = Cli.run("", "detect", file, "--set=zone=America/New_York", "--set=find=paths");
    assertThat(settings(named)).containsValues("after.created_at", "after.shipped_at");
  }

  @Test
  void failsIfThereIsNoTimestampAndNeverEchoesAClientSetting() {
    Cli none = detect(quotes("{'a':1}"), "--set", "sasl.jaas.config=secret");
    assertThat(none.exit()).isEqualTo(1);
    assertThat(none.out()).contains("QUESTION: where is the timestamp").doesNotContain("sasl");
    assertThat(detect("").err()).contains("no records");
  }
}
