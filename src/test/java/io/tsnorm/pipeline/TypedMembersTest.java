package io.tsnorm.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.tsnorm.pipeline.Outcome.Accepted;
import io.tsnorm.pipeline.Outcome.Rejected;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Which timestamp a column inside an array, a map or a shared record type takes. In a schema, L is
 * a record with the optional column {@code at}, and M one with an array of that name. In a record,
 * each digit stands for so many milliseconds after 1970.
 */
class TypedMembersTest {
  private static final String TIME = "['null',{'type':'long','logicalType':'timestamp-millis'}]";
  private static final String L =
      "{'type':'record','name':'Leg','fields':[{'name':'at','type':" + TIME + "}]}";
  private static final String M = L.replace(TIME, "{'type':'array','items':" + TIME + "}");

  @TempDir Path folder;

  /** Takes a type such as {@code array map L}. */
  private static String type(String words) {
    String[] parts = words.split(" ", 2);
    return switch (parts[0]) {
      case "array" -> "{'type':'array','items':" + type(parts[1]) + "}";
      case "map" -> "{'type':'map','values':" + type(parts[1]) + "}";
      case "holding" ->
          "{'type':'record','name':'H','fields':[{'name':'b','type':" + type(parts[1]) + "}]}";
      case "either" ->
          "["
              + L.replace(TIME, TIME + "},{'name':'n','type':'int'")
              + ",{'type':'record','name':'None','fields':[]}]";
      case "L" -> L;
      case "M" -> M;
      default -> "'" + words + "'";
    };
  }

  private String run(String settings, String a, String c, String record) throws IOException {
    String fields = "{'name':'a','type':" + type(a) + "}";
    fields += c == null ? "" : ",{'name':'c','type':" + type(c) + "}";
    fields += ",{'name':'time','type':" + TIME + "}";
    String[] all =
        Stream.concat(Stream.of("path=ts", "encoding=unix-millis"), Stream.of(settings.split(" ")))
            .toArray(String[]::new);
    Rig rig = new Rig(Rig.filling(folder, fields, all));
    Outcome outcome = rig.runAll(Rig.record(Rig.json(record))).get(0).outcome();
    if (outcome instanceof Rejected why) {
      return why.code() + " " + why.field();
    }
    Schema schema = new Schema.Parser().parse(Files.readString(folder.resolve("out.avsc")));
    int dropped = ((Accepted) outcome).droppedKeys();
    return Rig.decode(outcome, schema).toString().replaceAll("[\" ]|, \"time\": \\d", "")
        + (dropped == 0 ? "" : " less " + dropped);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          field.at.path=a[*].at   | array L     | | {'ts':1,'a':[{'at':2},{},{'at':3}]}        | {a:[{at:2},{at:null},{at:3}]}
          field.at.path=**.at     | array L     | | {'ts':1,'a':[{'at':2},{},{'at':3}]}        | {a:[{at:2},{at:null},{at:3}]}
          field.at.path=a[*].*_t  | array L     | | {'ts':1,'a':[{'x_t':2},{'x_t':3,'y_t':4}]} | {a:[{at:2},{at:3}]} less 1
          field.at.path=a.*[*].at | map array L | | {'ts':1,'a':{'k':[{'at':2},{'at':3}]}}     | {a:{k:[{at:2},{at:3}]}}
          field.at.path=a.*.at[*] | map M       | | {'ts':1,'a':{'k':{'at':[null,2]},'l':{'at':[3]}}} | {a:{k:{at:[null,2]},l:{at:[3]}}}
          field.at.path=a[*].at.* | array M     | | {'ts':1,'a':[{'at':{'k':2}},{'at':{'l':3}}]} | {a:[{at:[2]},{at:[3]}]}
          split=members path=a[*].b[0].at field.at.path=a[*].b[*].at | array holding array L | | {'a':[{'b':[{'at':2},{'at':3}]}]} | {a:[{b:[{at:2},{at:3}]}]}
          split=members path=a[*].ts field.at.path=a[*].at[*] | array M | | {'a':[{'ts':1,'at':[2,null,3]}]} | {a:[{at:[2,null,3]}]}
          field.at.path=a[*].at field.at.on.missing=record-time | array L | | {'ts':1,'a':[{'at':''},{'at':null}]} | {a:[{at:1714824000000},{at:1714824000000}]}
          field.at.path=d+a[*].at field.at.encoding=auto | array L | | {'ts':1,'d':'1970-01-01','a':[{'at':'00:00:02Z'}]} | {a:[{at:2000}]}
          field.at.path=a.at,c.at | L       | Leg | {'ts':1,'a':{'at':2},'c':{'at':2}}         | {a:{at:2},c:{at:2}}
          field.at.path=a.at      | L       | Leg | {'ts':1,'a':{'at':2},'c':{'at':null}}      | {a:{at:2},c:{at:null}} less 1
          field.at.path=a.at+a.t field.at.encoding=auto | L | Leg | {'ts':1,'a':{'at':'1970-01-01','t':'00:00Z'},'c':{'at':'1970-01-02'}} | SCHEMA_MISMATCH c.at
          field.at.path=t[*],u[*] | array L     | | {'ts':1,'t':[2,3],'a':[{},{}]}             | {a:[{at:2},{at:3}]}
          field.at.path=t[0][*]   | array M     | | {'ts':1,'t':[[2,3]],'a':[{},{}]}           | {a:[{at:[2]},{at:[3]}]}
          field.at.path=t[*]      | array L     | | {'ts':1,'t':[2,3],'a':[{},{}]}             | {a:[{at:2},{at:3}]}
          field.at.path=t         | array L     | | {'ts':1,'t':2,'a':[{},{'at':null}]}        | {a:[{at:2},{at:2}]} less 1
          field.at.path=t         | L           | | {'ts':1,'t':2,'a':{'at':3}}                | {a:{at:2}} less 1
          field.at.path=t         | array L     | | {'ts':1,'t':2,'a':[]}                      | {a:[]} less 1
          field.at.path=a[0].at   | array L     | | {'ts':1,'a':[{'at':2},{'at':3}]}           | SCHEMA_MISMATCH a[1].at
          field.at.path=a.at      | L       | Leg | {'ts':1,'a':{'at':2},'c':{'at':3}}         | SCHEMA_MISMATCH c.at
          field.at.path=a.at[*]   | M       | Leg | {'ts':1,'a':{'at':[2]},'c':{'at':[3]}}     | SCHEMA_MISMATCH c.at
          field.at.path=a[*].at,c[*].at | array L | array Leg | {'ts':1,'a':[{'at':2}],'c':[{'at':3}]} | SCHEMA_MISMATCH c[0].at
          field.at.path=a[*].at,c[*].at | array L | array Leg | {'ts':1,'a':[{'at':2}],'c':[{},{'at':3}]} | {a:[{at:2}],c:[{at:null},{at:3}]}
          field.at.path=a[*].at   | array either | | {'ts':1,'a':[{'at':2,'n':1},{'at':3}]}    | {a:[{at:2,n:1},{}]} less 1
          """)
  void eachTakesItsOwnOrTheLossIsKnown(
      String settings, String a, String c, String record, String expected) throws IOException {
    assertThat(run(settings, a, c, record)).isEqualTo(expected);
  }
}
