package io.tsnorm.cli;

import static io.tsnorm.cli.DetectCommandTest.settings;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What detect proposes for records with schemas, and for Debezium's events. */
class DetectChangesTest {
  private static final String INLINE = "output.shape=inline";
  private static final String SHANGHAI = "zone=Asia/Shanghai";

  // 09:15 on a clock in Shanghai, which is 01:15 UTC, and a change five seconds later.
  private static final String WALL = "1714814100000";
  private static final String WALL_IN_UTC = "2024-05-04T01:15:00.000000";
  private static final String CHANGED = "1714785305000";
  private static final String CHANGED_IN_UTC = "2024-05-04T01:15:05.000000";

  private static final String ROW = "{'id':7,'created_at':" + WALL + "}";
  private static final String OWN =
      "'source':{'ts_ms':%1$s},'ts_ms':%1$s,'ts_us':%1$s000".formatted(CHANGED);
  private static final String COLUMNS =
      "[{'field':'id','type':'int32'},{'field':'created_at','type':'int64','optional':true,"
          + "'name':'io.debezium.time.Timestamp','default':1577836800000}]";

  @TempDir Path folder;

  private static String event(String before, String after) {
    return "{'before':%s,'after':%s,'op':'u',%s}".formatted(before, after, OWN);
  }

  private static String withSchema(String event) {
    return ("{'schema':{'type':'struct','fields':[{'field':'before','type':'struct','fields':%1$s},"
            + "{'field':'after','type':'struct','fields':%1$s}]},'payload':%2$s}")
        .formatted(COLUMNS, event);
  }

  private static Cli detect(String sample, String... given) {
    Stream<String> options = Stream.of(given).map(setting -> "--set=" + setting);
    return Cli.run(
        sample.replace('\'', '"'),
        Stream.concat(Stream.of("detect", "-"), options).toArray(String[]::new));
  }

  /** Returns what try prints, with plain quotes also inside the output record. */
  private String run(String properties, String records) throws IOException {
    Path config = Files.writeString(folder.resolve("found.properties"), properties);
    Cli trial = Cli.run(records.replace('\'', '"'), "try", config.toString(), "-", "--json");
    assertThat(trial.exit()).as(properties + trial.out() + trial.err()).isZero();
    return trial.out().replace("\\\"", "'").replace('"', '\'');
  }

  private static String converted(String before, String after) {
    return event(before, after).replace(WALL, "'" + WALL_IN_UTC + "Z'");
  }

  @Test
  void aColumnThatIsNullThroughoutIsFoundByItsType() throws IOException {
    String sample = withSchema(event("null", "{'id':7,'created_at':null}"));
    assertThat(detect(sample, INLINE).out()).contains("\n#tsnorm.zone=UTC");

    Cli proposal = detect(sample, INLINE, SHANGHAI);
    assertThat(proposal.exit()).isZero();
    assertThat(proposal.out()).doesNotContain("QUESTION", "tsnorm.field.");
    assertThat(settings(proposal)).containsEntry("find", "types").containsEntry("path", "");
    assertThat(run(proposal.out(), withSchema(event(ROW, ROW)))).contains(converted(ROW, ROW));
  }

  @Test
  void aDateAndATimeOfDayStayAsTheyAre() throws IOException {
    String payload = "'payload':{'date':19847,'time':33300000,'at':null}";
    String sample =
        ("{'schema':{'type':'struct','fields':[{'field':'date','type':'int32','name':'%1$sDate'},"
                + "{'field':'time','type':'int32','name':'%1$sTime'},"
                + "{'field':'at','type':'int64','optional':true,'name':'%1$sTimestamp'}]},%2$s}")
            .formatted("io.debezium.time.", payload);
    assertThat(run(detect(sample, INLINE, SHANGHAI).out(), sample)).contains(payload);
  }

  @Test
  void triesTheSettingsForAWholeDatabase() throws IOException {
    Cli proposal =
        detect(
            withSchema(event("null", ROW)),
            "input.pattern=shop[.].*",
            "output.topic=utc.${topic}",
            INLINE,
            "find=types",
            SHANGHAI);
    assertThat(proposal.err()).contains("1 of 1 records are normalized").doesNotContain("WARNING");
    assertThat(settings(proposal)).containsEntry("output.topic", "utc.${topic}");
  }

  @Test
  void aNewFieldMayTakeItsTimeFromTheSource() throws IOException {
    String sample = withSchema(event("null", ROW));
    Cli proposal = detect(sample, INLINE, SHANGHAI, "output.field=at");
    assertThat(run(proposal.out(), sample)).contains("'at':'" + CHANGED_IN_UTC, WALL_IN_UTC, OWN);
  }

  @Test
  void aLineCanGoIntoANewField() {
    assertThat(detect("2024-05-04T10:00:00Z up", INLINE, "output.field=@timestamp").err())
        .contains("1 of 1 records are normalized")
        .doesNotContain("WARNING");
  }

  @ParameterizedTest
  @ValueSource(strings = {"%s", "{'inner':%s}", "{'all':[%s],'ts':1714785305000}"})
  void aDefaultInASchemaIsNoData(String wrapper) throws IOException {
    String envelope =
        "{'schema':{'type':'struct','fields':[{'field':'at','type':'string',"
            + "'default':'2020-01-01T10:00:00Z'}]},'payload':{'at':'2024-05-04T10:00:00Z'}}";
    assertThat(detect(wrapper.formatted(envelope)).out())
        .contains("payload.at")
        .doesNotContain("default", "find=");
  }

  @Test
  void recordsWithoutASchemaKeepItFromFindingByType() throws IOException {
    String sample = withSchema(event("null", ROW)) + "\n{'payload':" + event("null", ROW) + "}";
    assertThat(settings(detect(sample, SHANGHAI))).doesNotContainKey("find");
  }

  @Test
  void findsProtobufsTimestampsByType() throws IOException {
    Cli proposal =
        Cli.run(
            "",
            "detect",
            "config/examples/shipments.bin",
            "--set=input.descriptor=config/examples/shipments.desc",
            "--set=input.message=shop.Shipment",
            "--set=" + SHANGHAI);
    assertThat(settings(proposal)).as(proposal.err()).containsEntry("find", "types");
    assertThat(proposal.err()).contains("and 0 dead-lettered");
  }

  @Test
  void aFurtherFieldOfDatesIsOnlyOffered() {
    assertThat(detect("{'ts':'2024-05-04T10:00Z','born':'1990-01-01'}", SHANGHAI).out())
        .contains("\n#tsnorm.field.born.path=born", "holds only dates");
  }

  @Test
  void aSampleOfInsertsCoversUpdatesAndDeletes() throws IOException {
    Cli proposal = detect(event("null", ROW), INLINE, SHANGHAI, "epoch.local=true");
    assertThat(proposal.out()).doesNotContain("QUESTION");
    assertThat(run(proposal.out(), event(ROW, ROW) + "\n" + event(ROW, "null")))
        .contains(converted(ROW, ROW), converted(ROW, "null"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "after.created_at", "created_at", "__source_ts_ms"})
  void theAnswerAboutWallTimesLeavesInstantsAlone(String main) throws IOException {
    String sample =
        main.isEmpty() || main.startsWith("after")
            ? event("null", ROW)
            : ROW.replace("}", ",'__op':'c','__source_ts_ms':" + CHANGED + "}");
    String path = main.isEmpty() ? "input.format=json" : "path=" + main;
    String asked = detect(sample, SHANGHAI, path).out();
    assertThat(asked).contains("QUESTION: has this column no zone");

    String edited = asked.replaceAll("(?m)^#(tsnorm(?!.*=false).*)", "$1");
    String answered = detect(sample, SHANGHAI, path, "epoch.local=true").out();
    for (String properties : new String[] {edited, answered}) {
      assertThat(run(properties, sample).split("'utc':"))
          .filteredOn(part -> part.startsWith("'"))
          .extracting(part -> part.substring(1, 1 + WALL_IN_UTC.length()))
          .containsOnly(WALL_IN_UTC, CHANGED_IN_UTC);
    }
  }
}
