package io.tsnorm.encoding;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.temporal.ChronoUnit.DAYS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Runs the examples of encodings.md, time-rules.md and logs.md, and the Java of library.md. */
class DocsTest {
  @Test
  void theTableHasATrueExampleOfEachEncoding() throws IOException {
    Instant expected = Instant.parse("2020-04-29T04:48:00Z");
    Set<Encoding> seen = EnumSet.of(Encoding.AUTO, Encoding.PATTERN);
    for (MatchResult row :
        find("^\\| `([a-z0-9-]+)` \\| `(.+?)` \\| (yes|no|without)(.*)", page("encodings"))) {
      ReadOptions.Builder options = ReadOptions.builder().set("encoding", row.group(1));
      if (row.group(3).equals("yes")) {
        ExamplesTest.check("encoding=" + row.group(1), row.group(2), "MISSING_ZONE");
        options.set("zone", "UTC");
      }
      Reading reading = TimestampReader.of(options.build()).read(row.group(2), expected);
      Instant kept = row.group(4).contains("a date") ? expected.truncatedTo(DAYS) : expected;
      assertThat(reading.time().toInstant()).as(row.group()).isEqualTo(kept);
      seen.add(reading.encoding());
    }
    assertThat(seen).containsExactly(Encoding.values());
  }

  @TestFactory
  List<DynamicTest> examples() throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    String pages = page("encodings") + page("time-rules");
    for (MatchResult block : find("(?s)^```cases\n(.*?)^```", pages)) {
      tests.addAll(ExamplesTest.parse(block.group(1).replaceAll(" +=>", " =>")));
    }
    assertThat(tests).hasSizeGreaterThan(30);
    return tests;
  }

  @TestFactory
  List<DynamicTest> lines() throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    for (MatchResult block : find("(?s)^```lines\n(.*?)^```", page("logs"))) {
      tests.addAll(TextStartTest.parse(block.group(1)));
    }
    assertThat(tests).hasSizeGreaterThan(15);
    return tests;
  }

  // Only our own classes are on the class path, which shows that they need no library.
  @Test
  void theJavaPrintsWhatItsCommentsSay(@TempDir Path folder) throws Exception {
    StringBuilder imports = new StringBuilder();
    StringBuilder body = new StringBuilder();
    for (MatchResult block : find("(?s)^```java\n(import [^\n]*\n)(.*?)^```", page("library"))) {
      imports.append(block.group(1));
      body.append("{").append(block.group(2)).append("}");
    }
    Path source =
        Files.writeString(
            folder.resolve("Doc.java"),
            imports + "class Doc { public static void main(String[] args) {" + body + "}}");
    Path classes =
        Path.of(Encoding.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classes.toString(),
                source.toString())
            .start();

    List<String> promised =
        find("\\); // (.*)$", body.toString()).stream().map(comment -> comment.group(1)).toList();
    assertThat(new String(java.getInputStream().readAllBytes(), UTF_8).lines())
        .as(new String(java.getErrorStream().readAllBytes(), UTF_8))
        .isNotEmpty()
        .containsExactlyElementsOf(promised);
  }

  private static String page(String name) throws IOException {
    return Files.readString(Path.of("docs", name + ".md"));
  }

  private static List<MatchResult> find(String regex, String text) {
    return Pattern.compile(regex, Pattern.MULTILINE).matcher(text).results().toList();
  }
}
