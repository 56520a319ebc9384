package io.tsnorm.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.tsnorm.pipeline.Outcome.Accepted;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Keys that an {@code output.schema} has no field for are counted and listed. */
class DroppedKeysTest {
  private static final String TIME = "{'name':'time','type':'io.tsnorm.avro.Timestamp'}";
  private static final String OTHERS =
      "{'name':'other_times','type':{'type':'map','values':'io.tsnorm.avro.Timestamp'}}";

  @TempDir Path folder;

  /** In the record, @ stands for a timestamp. */
  private Map<String, Integer> dropped(String fields, String settings, String record)
      throws IOException {
    Rig rig = new Rig(Rig.filling(folder, fields, settings.split(" ")));
    byte[] value = Rig.json(record.replace("@", "2024-05-04T10:00:00Z"));
    Outcome outcome = rig.run(value);
    assertThat(outcome).isInstanceOf(Accepted.class);
    Map<String, Integer> paths = rig.preview(value).droppedKeys();
    assertThat(((Accepted) outcome).droppedKeys())
        .isEqualTo(paths.values().stream().mapToInt(count -> count).sum());
    return new TreeMap<>(paths);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "path=ts|{'ts':'@'}|{}",
        "path=ts|{'t\\u0073':'@','a':{'b':1,'c':2},'x.y':null}|{[\"x.y\"]=1, a=1}",
        "path=ts|{'ts':'@','time':5}|{time=1}",
        "path=time|{'time':'@'}|{}",
        "path=ts|{'ts':{'seconds':1714816800,'nanos':0}}|{}",
        "path=m.ts|{'m':{'ts':'@'}}|{}",
        "path=m.ts|{'m':{'ts':'@','id':1},'ts':1}|{m.id=1, ts=1}",
        "path=a[1]|{'a':[0,'@',2]}|{a[*]=2}",
        "path=d+t zone.path=z|{'d':'2024-05-04','t':'10:00:00','z':'UTC'}|{}",
        "path=ts field.paid.path=paid|{'ts':'@','paid':'@'}|{paid=1}",
        "path=msg after=at=|{'msg':'paid at=@ in full'}|{msg=1}",
        "path=s.ts|{'s':'{\\'ts\\':\\'@\\',\\'id\\':1}'}|{s=1}",
        "input.format=csv csv.columns=id,TS path=ts|1,@|{id=1}",
        "input.format=csv csv.columns=id,ts path=2|1,@|{id=1}",
        "input.format=csv path=2|1,@,x|{1=1, 3=1}",
        "input.format=kv path=e.ts|e.ts=@ a=1 a=2|{a=2}",
      })
  void aKeyThatBecameATimestampColumnIsNotLost(String settings, String record, String expected)
      throws IOException {
    assertThat(dropped(TIME, settings, record)).hasToString(expected);
  }

  @Test
  void aTimestampWithoutAColumnIsLost() throws IOException {
    assertThat(dropped(OTHERS, "path=ts", "{'ts':'@'}")).hasToString("{ts=1}");
  }

  @Test
  void starsKeepWhatTheyFind() throws IOException {
    String record = "{'ts':'@','a':[{'x_at':'@','n':1},{'x_at':'@','n':2}],'b':{'n':3}}";
    assertThat(dropped(TIME + "," + OTHERS, "path=ts field.x.path=**.*_at", record))
        .hasToString("{a[*].n=2, b=1}");
    assertThat(dropped(TIME + "," + OTHERS, "path=ts field.x.path=a[*].x_at", record))
        .hasToString("{a[*].n=2, b=1}");
  }

  @Test
  void keysInsideArraysAndMapsAreListedByPath() throws IOException {
    String fields =
        TIME
            + ",{'name':'a','type':{'type':'array','items':{'type':'record','name':'I','fields':"
            + "[{'name':'at','type':['null','io.tsnorm.avro.Timestamp']}]}}},"
            + "{'name':'m','type':{'type':'map','values':'I'}}";
    String record = "{'ts':'@','a':[{'when':'@','n':1},{'n':2}],'m':{'k':{'when':'@'}}}";
    assertThat(dropped(fields, "path=ts field.at.path=a[*].when", record))
        .hasToString("{a[*].n=2, m.k.when=1}");
  }

  @Test
  void anAliasBesideTheNameItselfIsLost() throws IOException {
    String fields = TIME + ",{'name':'id','type':'int','aliases':['ID']}";
    assertThat(dropped(fields, "path=ts", "{'ts':'@','ID':1}")).isEmpty();
    assertThat(dropped(fields, "path=ts", "{'ts':'@','ID':1,'id':2}")).hasToString("{ID=1}");
  }

  @Test
  void onlyTheBranchThatWasWrittenCounts() throws IOException {
    String fields =
        TIME
            + ",{'name':'v','type':["
            + "{'type':'record','name':'A','fields':[{'name':'a','type':'int'}]},"
            + "{'type':'record','name':'B','fields':[{'name':'b','type':'int'}]}]}";
    assertThat(dropped(fields, "path=ts", "{'ts':'@','v':{'a':'no int','b':1,'c':1}}"))
        .hasToString("{v.a=1, v.c=1}");
  }

  @Test
  void theListIsBoundedAndTheCountIsNot() throws IOException {
    String keys =
        IntStream.range(0, 150)
            .mapToObj(i -> "'" + i + "k".repeat(500) + "':1")
            .collect(Collectors.joining(","));
    Map<String, Integer> paths = dropped(TIME, "path=ts", "{'ts':'@'," + keys + "}");
    assertThat(paths).hasSize(101).containsEntry("(others)", 50);
    assertThat(paths.keySet()).allMatch(path -> path.length() < 210);
  }
}
