package io.tsnorm.cli;

import io.tsnorm.cli.print.HelpText;
import io.tsnorm.cli.print.Screen;
import io.tsnorm.text.SafeText;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** Has picocli read the command line, and runs the command that it names. */
@Command(
    name = "tsnorm",
    description = "Normalizes the timestamps of Kafka records to UTC plus offset.",
    mixinStandardHelpOptions = true,
    versionProvider = Version.class,
    scope = ScopeType.INHERIT,
    footer = "%nExit codes: 0 done; 1 a value was refused or the run failed; 2 usage or settings.")
final class Commands {
  private static final List<String> COMMANDS =
      List.of(
          "demo",
          "sandbox",
          "run",
          "check",
          "try",
          "parse",
          "convert",
          "detect",
          "tail",
          "dlq",
          "completion");

  private Commands() {}

  static int run(String[] args, Screen out, Screen err) {
    String name = args.length == 0 ? "" : args[0];
    CommandLine cli = new CommandLine(new Commands());
    // Describing a command loads its libraries, so describe only the one that will run.
    boolean needsAll = !COMMANDS.contains(name) || name.equals("completion");
    for (String command : needsAll ? COMMANDS : List.of(name)) {
      cli.addSubcommand(command(command));
    }
    if (!name.equals("parse") && !name.equals("convert")) {
      Logging.silence();
    }
    return cli.setOut(out)
        .setErr(err)
        // A value such as a TAI64N label starts with @ and is no file name.
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExecutionStrategy(parsed -> helpOrRun(parsed, out))
        .setParameterExceptionHandler((e, all) -> usageError(e, err))
        .setExecutionExceptionHandler((e, command, parsed) -> Main.failure(e, out, err))
        .execute(args);
  }

  private static Object command(String name) {
    return switch (name) {
      case "demo" -> new DemoCommand();
      case "sandbox" -> new SandboxCommand();
      case "run" -> new RunCommand();
      case "check" -> new CheckCommand();
      case "try" -> new TryCommand();
      case "parse" -> new ParseCommand();
      case "convert" -> new ConvertCommand();
      case "detect" -> new DetectCommand();
      case "tail" -> new TailCommand();
      case "dlq" -> new DlqCommand();
      case "completion" -> new CompletionCommand();
      default -> throw new IllegalArgumentException(name);
    };
  }

  private static int helpOrRun(ParseResult parsed, Screen out) {
    for (CommandLine command : parsed.asCommandLineList()) {
      if (command.isUsageHelpRequested()) {
        HelpText.print(command, out);
        return Main.DONE;
      }
    }
    return new CommandLine.RunLast().execute(parsed);
  }

  private static int usageError(ParameterException e, Screen err) {
    CommandLine command = e.getCommandLine();
    err.say("tsnorm: " + SafeText.escape(String.valueOf(e.getMessage()), 500));
    StringWriter suggestions = new StringWriter();
    if (UnmatchedArgumentException.printSuggestions(e, new PrintWriter(suggestions))) {
      err.say(suggestions.toString().stripTrailing());
      return Main.USAGE;
    }
    if (command.getSubcommands().isEmpty()) {
      err.say("See " + command.getCommandSpec().qualifiedName() + " --help.");
    } else {
      HelpText.print(command, err);
    }
    return Main.USAGE;
  }
}
