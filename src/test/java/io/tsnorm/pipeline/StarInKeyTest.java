package io.tsnorm.pipeline;

import static io.tsnorm.encoding.ErrorCode.MISSING_FIELD;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In a main path and in zone.path, a star outside brackets is a character of a key. */
class StarInKeyTest {
  private static final String TEN = "2024-05-04T10:00:00Z";
  private static final String NOTE = "* is part of a key";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          path=a*b                                       | {'axb':1,'a*b':'@Z'}
          path=x.a*b                                     | {'x.a*b':1,'x':{'axb':1,'a*b':'@Z'}}
          path=**.*                                      | {'t':1,'**':{'t':1,'*':'@Z'}}
          path=*[0]                                      | {'*':['@Z']}
          path=t zone.path=x.z*                          | {'t':'@','x':{'zz':'+01:00','z*':'UTC'}}
          input.format=csv csv.columns=x.ab,x.a* path=x.a* | 1,@Z
          """)
  void isFound(String settings, String record) {
    Rig rig = new Rig(settings.split(" "));
    assertThat(rig.utc(record.replace("@", "2024-05-04T10:00:00"))).isEqualTo(TEN);
  }

  @Test
  void isFoundInAnAvroMap() {
    Schema schema =
        Rig.schema(
            "{'type':'record','name':'R','fields':[{'name':'m','type':{'type':'map','values':'string'}}]}");
    byte[] value = Rig.avro(1, schema, Map.of("ab", "1", "a*", TEN));
    assertThat(Rig.utc(new Rig(schema, "input.format=avro", "path=m.a*").run(value)))
        .isEqualTo(TEN);
  }

  @Test
  void aStarInBracketsStillSplits() {
    assertThat(
            new Rig("split=members", "path=a*[*].t*")
                .seconds(Rig.json("{'a*':[{'t*':1714816800},{'t*':1714816801}]}")))
        .isEqualTo("1714816800 1714816801");
  }

  @Test
  void aPathThatFindsNothingSaysThatItDidNotSearch() {
    String record = "{'created_at':'" + TEN + "'}";
    assertThat(new Rig("path=*_at").refused(record, MISSING_FIELD).message()).contains(NOTE);
    assertThat(new Rig("path=[\"*_at\"]").refused(record, MISSING_FIELD).message())
        .doesNotContain(NOTE);
    assertThat(Rig.problems("input.format=csv", "csv.columns=created_at", "path=*_at"))
        .singleElement()
        .asString()
        .contains(NOTE);
  }
}
