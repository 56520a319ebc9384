package io.tsnorm.cli;

import io.tsnorm.broker.Letter;
import io.tsnorm.config.JobConfig;
import io.tsnorm.deadletter.Replay;
import io.tsnorm.deadletter.Summary;
import io.tsnorm.deadletter.WaitingLetters;
import io.tsnorm.encoding.ErrorCode;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "dlq", description = "Looks at the waiting dead letters, or replays them.")
final class DlqCommand {
  private static final long PROGRESS_NANOS = TimeUnit.SECONDS.toNanos(1);

  @Spec
  @SuppressWarnings("NullAway.Init") // picocli sets it
  private CommandSpec spec;

  private long progressShownAt = System.nanoTime() - PROGRESS_NANOS;
  private long shown;

  @Command(description = "Counts waiting letters by code, source and field, with examples.")
  int summary(@Mixin JobOptions options) {
    JobConfig job = options.job();
    Summary summary = new Summary(job.pipeline());
    long foreign =
        WaitingLetters.visit(
            job,
            letter -> {
              summary.add(letter);
              return true;
            });
    long total = summary.groups().stream().mapToLong(Summary.Group::count).sum();
    out().println(letters(total) + " waiting in " + job.deadLetterTopic());
    LetterText.print(summary, out());
    noteForeign(foreign);
    return Main.DONE;
  }

  @Command(description = "Prints the waiting letters.")
  int show(
      @Mixin JobOptions options,
      @Option(
              names = "--code",
              paramLabel = "CODE",
              split = ",",
              description = "Only these codes: ${COMPLETION-CANDIDATES}.")
          @Nullable List<ErrorCode> codes,
      @Option(names = "--limit", paramLabel = "N", description = "Stop after N letters.")
          @Nullable Long limit,
      @Option(names = "--json", description = "One JSON object a letter, with the whole record.")
          boolean json) {
    long foreign =
        WaitingLetters.visit(
            options.job(),
            letter -> {
              if (limit != null && shown >= limit) {
                return false;
              }
              if (codes == null || hasCode(letter, codes)) {
                out().println(json ? LetterText.json(letter) : LetterText.plain(letter));
                shown++;
              }
              return !out().checkError();
            });
    if (shown == 0) {
      err().println("No such letters are waiting.");
    }
    noteForeign(foreign);
    return Main.DONE;
  }

  @Command(
      description = {
        "Runs the waiting letters through the current settings, straight to the output topic.",
        "One that fails again stays waiting, and the exit code is then 1."
      })
  int replay(
      @Mixin JobOptions options,
      @Option(names = "--dry-run", description = "Say what would happen, and change nothing.")
          boolean dryRun) {
    JobConfig job = options.job();
    Replay replay = new Replay(job, dryRun);
    replay.run(this::showProgress);
    out()
        .printf(
            dryRun
                ? "Dry run: %s would go to %s, %s would stay waiting%n"
                : "%s replayed to %s, %s still waiting%n",
            letters(replay.normalized()),
            job.outputTopic(),
            replay.refused());
    LetterText.print(replay.stillWaiting(), out());
    noteForeign(replay.foreign());
    return replay.refused() == 0 ? Main.DONE : Main.FAILED;
  }

  private void showProgress(Replay replay) {
    if (replay.fractionDone() > 0 && System.nanoTime() - progressShownAt >= PROGRESS_NANOS) {
      progressShownAt = System.nanoTime();
      err()
          .printf(
              "%3s%%: %s normalized, %s refused again%n",
              (int) (replay.fractionDone() * 100), replay.normalized(), replay.refused());
    }
  }

  private static boolean hasCode(Letter letter, List<ErrorCode> codes) {
    return codes.stream().anyMatch(code -> code.name().equals(letter.code()));
  }

  private void noteForeign(long count) {
    if (count > 0) {
      err().println("Records passed over because they are not tsnorm's letters: " + count);
    }
  }

  private static String letters(long count) {
    return count + (count == 1 ? " letter" : " letters");
  }

  private PrintWriter out() {
    return spec.commandLine().getOut();
  }

  private PrintWriter err() {
    return spec.commandLine().getErr();
  }
}
