package io.tsnorm.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

@Command(
    name = "completion",
    description = {
      "Prints a script with which Tab completes commands in Bash and Zsh.",
      "Load it with: eval \"$(tsnorm completion)\""
    })
final class CompletionCommand extends Subcommand implements Callable<Integer> {
  @Override
  public Integer call() {
    CommandLine tsnorm = spec.root().commandLine();
    for (CommandLine command : tsnorm.getSubcommands().values()) {
      offerFiles(command.getCommandSpec());
    }
    // Zsh has no compopt. Picocli makes it an alias, which takes no effect inside an eval.
    String script =
        AutoComplete.bash("tsnorm", tsnorm).replace("alias compopt=complete", "compopt() { :; }");
    out().print(script);
    return Main.DONE;
  }

  /** Picocli offers file names for a Path alone, and a FILE is a String, since it may be "-". */
  private static void offerFiles(CommandSpec command) {
    if (command.positionalParameters().stream().anyMatch(p -> p.paramLabel().contains("FILE"))) {
      command.addPositional(PositionalParamSpec.builder().index("0..*").type(Path.class).build());
    }
  }
}
