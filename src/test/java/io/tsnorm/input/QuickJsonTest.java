package io.tsnorm.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tsnorm.config.Problems;
import io.tsnorm.config.Settings;
import io.tsnorm.config.SourceConfig;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class QuickJsonTest {
  private static final SourceConfig SOURCE =
      Settings.load(List.of(), List.of("path=ts,a,a.b,a.b.c,é"))
          .pipeline(new Problems())
          .sources()
          .get(0);

  private static final List<String> DOCUMENTS =
      List.of(
          "{\"ts\":\"2020-04-29T04:48:15Z\",\"n\":[-0.5e+10,0,12,true,false,null,[],{}]}",
          " { \"a\" : { \"b\" : { \"c\" : -1E5 } , \"x\" : \"\\u00e9\\n\\\"\\\\ é\" } , \"é\" : null }\r\n",
          "{\"ts\":1,\"ts\":2,\"a\":[{\"b\":1}],\"\":\"\"}");
  private static final String PIECES = "{}[]\",:\\/ \t\n\0\037\177é-+.eE019truefalsnNbu";

  private final Matches quick = new Matches(SOURCE);
  private final Matches plain = new Matches(SOURCE);
  private final JsonReader jackson = new JsonReader(SOURCE, plain);

  @Test
  void readsOrdinaryDocumentsItself() {
    assertThat(DOCUMENTS).allMatch(this::agreesWithJackson);
  }

  @Test
  void neverReadsADamagedDocumentOtherwiseThanJackson() {
    Random random = new Random(3);
    int read = 0;
    for (int i = 0; i < 300_000; i++) {
      StringBuilder text = new StringBuilder(DOCUMENTS.get(i % DOCUMENTS.size()));
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(text.length());
        int piece = random.nextInt(PIECES.length());
        text.replace(
            at, at + random.nextInt(2), PIECES.substring(piece, piece + random.nextInt(2)));
      }
      read += agreesWithJackson(text.toString()) ? 1 : 0;
    }
    assertThat(read).as("both valid and invalid ones were tried").isBetween(30_000, 270_000);
  }

  /** Returns false if the short cut gave up. Jackson throws if it finds a fault. */
  private boolean agreesWithJackson(String text) {
    byte[] json = text.getBytes(UTF_8);
    quick.clear();
    plain.clear();
    if (!new QuickJson(quick).read(json)) {
      return false;
    }
    jackson.readWithJackson(json);
    assertThat(found(quick)).as(text).isEqualTo(found(plain));
    return true;
  }

  private static List<String> found(Matches matches) {
    return IntStream.range(0, matches.selectors().size())
        .mapToObj(slot -> matches.get(slot, ""))
        .map(value -> value == null ? "nothing" : value.kind() + " " + value)
        .toList();
  }
}
