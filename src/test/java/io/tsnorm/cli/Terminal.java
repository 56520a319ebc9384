package io.tsnorm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Runs commands as bin/tsnorm does on a terminal, and judges what they print. */
public final class Terminal {
  // The table's own words for what a pipe gets in other ways.
  private static final Set<String> LAYOUT = Set.of("from", "unknown", "-");

  private Terminal() {}

  public static Cli of(int width, Supplier<Cli> command) {
    return of(width, width, command);
  }

  /** A width of 0 is a pipe. */
  static Cli of(int outWidth, int errWidth, Supplier<Cli> command) {
    System.setProperty("tsnorm.stdout.columns", String.valueOf(outWidth));
    System.setProperty("tsnorm.stderr.columns", String.valueOf(errWidth));
    try {
      return command.get();
    } finally {
      System.clearProperty("tsnorm.stdout.columns");
      System.clearProperty("tsnorm.stderr.columns");
    }
  }

  /** For output in ASCII, where a character is a column. */
  static void assertFits(Cli result, int width) {
    assertThat((result.out() + result.err()).lines())
        .isNotEmpty()
        .allSatisfy(line -> assertThat(line).hasSizeLessThanOrEqualTo(width));
  }

  /** At 80 and 120 columns, each line fits, and each word is one that a pipe gets too. */
  static void assertReadable(Supplier<Cli> command) {
    Cli piped = command.get();
    for (int width : new int[] {80, 120}) {
      Cli shown = of(width, command);
      assertThat(shown.exit()).isEqualTo(piped.exit());
      assertFits(shown, width);
      assertThat(words(shown.err())).isEqualTo(words(piped.err()));
      // A table cuts a long value, and says so with three dots.
      assertThat(words(shown.out()))
          .filteredOn(word -> !LAYOUT.contains(word) && !word.endsWith("..."))
          .isSubsetOf(words(piped.out()));
      assertThat(words(shown.out()))
          .containsAll(
              words(piped.out()).stream()
                  .filter(word -> word.matches("\\d{4}-.*Z|UTC[+-].*|[A-Z]+_[A-Z]+:?"))
                  .toList());
    }
  }

  /** JSON may be wrapped after a comma, so that ends a word too. */
  static List<String> words(String text) {
    return Pattern.compile("[\\s()]+|(?<=,)(?=[\"{])")
        .splitAsStream(text)
        .filter(word -> !word.isEmpty())
        .toList();
  }
}
