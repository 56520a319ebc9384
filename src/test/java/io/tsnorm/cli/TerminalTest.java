package io.tsnorm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands that need no broker, on a terminal and in a pipe. */
class TerminalTest {
  private static final String SETTINGS = "config/normalizer.properties";
  private static final String LONG_VALUE = "Saturday, 4 May 2024 10:00:00.123456789 Europe/Berlin";
  private static final String EVENTS =
      """
      {"ts":"%s","a":"2024-05-04T12:00:00.123456789+05:30"}
      {"ts":1714816800,"a":"2024-05-04 10:00Z"}
      {"ts":"2024-05-04 10:00"}
      """
          .formatted(LONG_VALUE);
  private static final String TRY =
      "try " + SETTINGS + " - --set field.a_name_far_longer_than_its_column.path=a";

  private static Cli run(String command) {
    return Cli.run(EVENTS, command.split(" "));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        TRY,
        TRY + " --set output.shape=inline",
        "try config/examples/windows-events.properties config/examples/windows-events.jsonl",
        "check --offline " + SETTINGS + " --set zone=Europe/Berlim --set on.missing=ignore",
        "parse 2024-05-04T10:00 1714816800",
        "convert --to rfc3339 2024-05-04T10:00",
        "convert --to nothing-like-it 1",
        "sandbox --kafka-port 70000",
        "dlq discard " + SETTINGS
      })
  void linesFitAndWordsStayWhole(String command) {
    Terminal.assertReadable(() -> run(command));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "demo ",
        "sandbox ",
        "run ",
        "check ",
        "try ",
        "parse ",
        "convert ",
        "detect ",
        "tail ",
        "dlq ",
        "dlq summary ",
        "dlq show ",
        "dlq replay ",
        "dlq discard ",
        "completion "
      })
  void helpFitsAndWordsStayWhole(String command) {
    String whole = Terminal.of(1000, () -> run(command + "--help")).out();
    for (int width : new int[] {60, 80, 120}) {
      Cli help = Terminal.of(width, () -> run(command + "--help"));
      Terminal.assertFits(help, width);
      assertThat(Terminal.words(help.out())).isEqualTo(Terminal.words(whole));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 40, 60, 80, 100, 107, 120, 200})
  void theTableFitsAnyWidth(int width) {
    Terminal.assertFits(Terminal.of(width, () -> run(TRY)), width);
  }

  @ParameterizedTest
  @ValueSource(ints = {80, 120})
  void longNamesAndValuesLeaveTheInstantsInTheirColumn(int width) {
    List<String> lines = Terminal.of(width, () -> run(TRY)).out().lines().toList();
    int column = lines.get(0).indexOf("UTC");
    assertThat(lines)
        .filteredOn(line -> line.matches(".* 2024-05-04T\\S+Z +(UTC|unknown).*"))
        .hasSize(4)
        .allMatch(line -> line.substring(column).matches("2024-05-04T\\S+Z .*"));
  }

  @Test
  void aPipeGetsOneWholeLineARow() {
    List<String> lines = run(TRY).out().lines().toList();
    assertThat(lines).hasSize(6);
    assertThat(lines.get(0)).matches("LINE +VALUE +UTC +OFFSET +ENCODING AND FLAGS");
    assertThat(lines.get(1))
        .matches("1 +" + LONG_VALUE + " +2024-05-04T08:00:00.123456789Z +UTC\\+2 +auto");
    assertThat(lines.get(5)).matches("3 +2024-05-04 10:00 +MISSING_ZONE: .* that holds it");
  }

  @ParameterizedTest
  @ValueSource(strings = {TRY + " --json", "parse --json 2024-05-04T10:00", "completion"})
  void dataIsNeverWrapped(String command) {
    assertThat(Terminal.of(40, () -> run(command)).out()).isEqualTo(run(command).out());
  }

  @ParameterizedTest
  @ValueSource(ints = {80, 120})
  void detectWrapsItsSummaryButNotItsSettings(int width) {
    String command = "detect config/examples/spreadsheet.csv";
    Cli piped = run(command);
    Cli shown = Terminal.of(width, () -> run(command));
    assertThat(shown.out()).isEqualTo(piped.out());
    assertThat(shown.err().lines()).allMatch(line -> line.length() <= width);
    assertThat(Terminal.words(shown.err())).isEqualTo(Terminal.words(piped.err()));
  }

  @Test
  void eachStreamIsJudgedByItself() {
    Cli piped = run(TRY);
    Cli outOnly = Terminal.of(30, 0, () -> run(TRY));
    Cli errOnly = Terminal.of(0, 30, () -> run(TRY));
    assertThat(outOnly.err()).isEqualTo(piped.err()).isNotEqualTo(errOnly.err());
    assertThat(errOnly.out()).isEqualTo(piped.out()).isNotEqualTo(outOnly.out());
  }
}
