package io.tsnorm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.tsnorm.testing.TestJob;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The commands that need a broker, on a terminal and in a pipe. */
class TerminalIT {
  private final TestJob job = new TestJob();

  @AfterEach
  void close() {
    job.close();
  }

  @Test
  void everyCommandFitsAndTailShowsTypedRecordsAsTheTable() {
    job.set("tsnorm.output.shape", "typed")
        .set(
            "tsnorm.output.schema",
            Path.of("config/examples/typed-orders.avsc").toAbsolutePath().toString())
        .set("tsnorm.field.shipped.path", "items[*].shipped")
        .createTopic(job.input, 1);
    job.send(
        "a",
        "{\"id\":1,\"total\":2,\"ts\":\"2024-05-04T12:00:00+02:00\",\"items\":[{\"sku\":\"x\",\"shipped\":1714989600}]}");
    job.send("b", "{\"id\":2,\"total\":2,\"ts\":\"2024-05-04 10:00\"}");
    job.start();
    job.awaitRecords(job.output, 1);
    job.awaitRecords(job.letters, 1);
    job.stop();

    for (String command : List.of("check", "dlq summary", "dlq show", "dlq discard --dry-run")) {
      Terminal.assertReadable(() -> job.cli(command.split(" ")));
    }
    for (int width : new int[] {80, 120}) {
      Cli tail = Terminal.of(width, () -> job.cli("tail"));
      Terminal.assertFits(tail, width);
      assertThat(tail.out())
          .containsPattern("\n0@\\d.* 2024-05-04T10:00:00Z +UTC\\+2")
          .contains("2024-05-04T12:00:00+02:00")
          .containsPattern("\n  items\\[0].shipped\\s+2024-05-06T10:00:00Z +-\n");
    }
    assertThat(job.cli("tail").out())
        .hasLineCount(4)
        .containsPattern("\n0@\\d.* 2024-05-04T10:00:00Z +UTC\\+2")
        .containsPattern("\n0@\\d +\\{\"id\":1,.*\"sku\":\"x\"");
    assertThat(Terminal.of(80, () -> job.cli("tail", "--json")).out()).hasLineCount(1);
  }
}
