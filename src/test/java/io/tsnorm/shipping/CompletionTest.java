package io.tsnorm.shipping;

import static org.assertj.core.api.Assertions.assertThat;

import io.tsnorm.cli.Cli;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Asks a real Bash what the script offers for the last word of a line. */
class CompletionTest {
  private static final String TAB =
      """
      . "$1"; shift
      COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)) COMP_LINE="$*"
      _complete_tsnorm 2>/dev/null
      echo "${COMPREPLY[*]}"
      """;
  private static final String SCRIPT = Cli.run("", "completion").out();

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "ta,tail",
    "dlq rep,replay",
    "tail --fol,--follow",
    "dlq show --code MISSING_Z,MISSING_ZONE",
    "convert --to filet,filetime",
    "convert --from uu,uuid",
    "check scr,script",
    "try --json a.properties scr,script",
    "detect scr,script"
  })
  void completes(String typed, String offered) throws Exception {
    Files.writeString(folder.resolve("script"), SCRIPT);
    List<String> command =
        new ArrayList<>(List.of("bash", "-c", TAB, "bash", "./script", "tsnorm"));
    command.addAll(List.of(typed.split(" ")));
    try (Program bash = Program.start(folder, Map.of(), command.toArray(String[]::new))) {
      assertThat(bash.result().strip()).isEqualTo(offered);
    }
  }

  @Test
  void zshGetsAFunctionInPlaceOfTheAliasThatEvalIgnores() {
    assertThat(SCRIPT).contains("compopt() {").doesNotContain("alias compopt");
  }
}
