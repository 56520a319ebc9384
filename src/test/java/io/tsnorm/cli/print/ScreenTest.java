package io.tsnorm.cli.print;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScreenTest {
  private static List<String> said(int width, String head, String text) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    new Screen(bytes, true, width).say(head, text);
    return bytes.toString(UTF_8).lines().toList();
  }

  /** The widths are those of Unicode's Annex 11, with none for a combining mark. */
  @ParameterizedTest
  @CsvSource({"abc,3", "日本語,6", "한글,4", "ＡＢ,4", "ｱｲ,2", "e\u0301,1", "😀,2", "größe,5"})
  void measuresInColumns(String text, int width) {
    assertThat(TextWidth.of(text)).isEqualTo(width);
  }

  @Test
  void wrapsAtSpacesUnderTheStartOfTheText() {
    assertThat(said(20, "ok  ", "one two three 45 six seven"))
        .containsExactly("ok  one two three 45", "    six seven");
  }

  @Test
  void wideCharactersTakeTwoColumnsAndAccentsNone() {
    assertThat(said(21, "", "日".repeat(12))).containsExactly("日".repeat(10), "日日");
    assertThat(said(20, "", "e\u0301".repeat(21))).containsExactly("e\u0301".repeat(20), "e\u0301");
  }

  @Test
  void aLongWordGivesUpItsIndentRatherThanBreak() {
    assertThat(said(20, "warning  ", "see /a/rather/long/one now"))
        .containsExactly("warning  see", "  /a/rather/long/one", "         now");
  }

  @Property(tries = 300, seed = "1")
  void anyTextFitsAndLosesNothing(
      @ForAll @IntRange(min = 20, max = 60) int width,
      @ForAll @IntRange(max = 70) int indent,
      @ForAll @Chars({'a', 'b', '日', ' ', ',', '"'}) @StringLength(max = 200) String text) {
    List<String> lines = said(width, " ".repeat(indent), text);
    assertThat(lines).allMatch(line -> line.replace("日", "xx").length() <= width);
    assertThat(String.join("", lines).replace(" ", "")).isEqualTo(text.replace(" ", ""));
  }
}
