package io.tsnorm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoIT {
  @Test
  void theReadmeShowsRealOutput() throws IOException {
    String readme = Files.readString(Path.of("README.md"));
    int start = readme.indexOf("SOURCE ");

    Cli demo = Terminal.of(80, () -> Cli.run("", "demo"));
    Terminal.assertFits(demo, 80);

    assertThat(demo.exit()).as(demo.err()).isZero();
    assertThat(demo.out().lines())
        .containsSubsequence(
            readme.substring(start, readme.indexOf("```", start)).lines().toList());
  }

  @Test
  void runsTheUsersFileWithTheirSettings(@TempDir Path folder) throws IOException {
    String events = "{\"größe\":\"04/05/2024 10:00\"}\r\n\r\n{\"größe\":\"\\u001b[2J\"}\r\n";
    Path file = Files.writeString(folder.resolve("a.jsonl"), events, StandardCharsets.UTF_16);

    Cli demo =
        Terminal.of(
            120,
            () ->
                Cli.run(
                    "",
                    "demo",
                    file.toString(),
                    "--set",
                    "path=größe",
                    "--set",
                    "zone=Asia/Kolkata",
                    "--set",
                    "date.order=DMY"));
    Terminal.assertFits(demo, 120);

    assertThat(demo.out())
        .containsPattern("\n1 +04/05/2024 10:00 +2024-05-04T04:30:00Z +UTC\\+5:30")
        .containsPattern("\n3 +\\\\u001b\\[2J +UNRECOGNIZED")
        .contains("2 records in: 1 normalized, 1 dead-lettered.")
        .doesNotContain("\u001b");
  }
}
