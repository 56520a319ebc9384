package io.tsnorm.input;

import io.tsnorm.config.Problems;
import io.tsnorm.config.Settings;
import io.tsnorm.config.SourceConfig;
import java.util.List;
import java.util.stream.IntStream;

/** Whatever the short cut reads, Jackson must accept too, and find the same values in. */
public final class QuickJsonFuzzer {
  private static final SourceConfig SOURCE =
      Settings.load(List.of(), List.of("path=ts,a,a.b,a.b.c,é"))
          .pipeline(new Problems())
          .sources()
          .get(0);

  private static final Matches QUICK = new Matches(SOURCE);
  private static final Matches PLAIN = new Matches(SOURCE);
  private static final JsonReader JACKSON = new JsonReader(SOURCE, PLAIN);

  private QuickJsonFuzzer() {}

  public static void fuzzerTestOneInput(byte[] json) {
    QUICK.clear();
    PLAIN.clear();
    if (Utf8.firstInvalid(json, 0, json.length) < 0 && new QuickJson(QUICK).read(json)) {
      JACKSON.readWithJackson(json);
      if (!found(QUICK).equals(found(PLAIN))) {
        throw new AssertionError(found(QUICK) + " but Jackson finds " + found(PLAIN));
      }
    }
  }

  private static List<String> found(Matches matches) {
    return IntStream.range(0, matches.selectors().size())
        .mapToObj(slot -> matches.get(slot, ""))
        .map(value -> value == null ? "nothing" : value.kind() + " " + value)
        .toList();
  }
}
