package io.tsnorm.cli;

import io.tsnorm.cli.print.HelpText;
import io.tsnorm.cli.print.Screen;
import io.tsnorm.config.SettingsException;
import io.tsnorm.text.SafeText;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point: picks the command, and turns failures into one line and an exit code. */
@Command(
    name = "tsnorm",
    description = "Normalizes the timestamps of Kafka records to UTC plus offset.",
    mixinStandardHelpOptions = true,
    versionProvider = Version.class,
    scope = ScopeType.INHERIT,
    footer = "%nExit codes: 0 done; 1 a value was refused or the run failed; 2 usage or settings.")
public final class Main {
  static final int DONE = 0;
  static final int FAILED = 1;
  static final int USAGE = 2;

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

  private Main() {}

  public static void main(String[] args) {
    // Not System.out, which would hide a closed pipe from commands that stream.
    System.exit(run(args, new FileOutputStream(FileDescriptor.out), System.err));
  }

  static int run(String[] args, OutputStream stdout, OutputStream stderr) {
    String name = args.length == 0 ? "" : args[0];
    CommandLine cli = new CommandLine(new Main());
    // Describing a command loads its libraries, so describe only the one that will run.
    boolean needsAll = !COMMANDS.contains(name) || name.equals("completion");
    for (String command : needsAll ? COMMANDS : List.of(name)) {
      cli.addSubcommand(command(command));
    }
    if (!name.equals("parse") && !name.equals("convert")) {
      Logging.silence();
    }
    // Java 17 cannot ask whether each is a terminal, or how wide, so bin/tsnorm does.
    Screen out = new Screen(stdout, false, Integer.getInteger("tsnorm.stdout.columns", 0));
    Screen err = new Screen(stderr, true, Integer.getInteger("tsnorm.stderr.columns", 0));
    try {
      return cli.setOut(out)
          .setErr(err)
          // A value such as a TAI64N label starts with @ and is no file name.
          .setExpandAtFiles(false)
          .setCaseInsensitiveEnumValuesAllowed(true)
          .setExecutionStrategy(parsed -> helpOrRun(parsed, out))
          .setParameterExceptionHandler((e, all) -> usageError(e, err))
          .setExecutionExceptionHandler((e, command, parsed) -> failure(e, out, err))
          .execute(args);
    } finally {
      out.flush();
      err.flush();
    }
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
        return DONE;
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
      return USAGE;
    }
    if (command.getSubcommands().isEmpty()) {
      err.say("See " + command.getCommandSpec().qualifiedName() + " --help.");
    } else {
      HelpText.print(command, err);
    }
    return USAGE;
  }

  private static int failure(Exception e, Screen out, Screen err) {
    out.flush();
    String message = e.getMessage() == null ? e.toString() : e.getMessage();
    if (e instanceof SettingsException) {
      err.say("tsnorm: the settings need mending:");
      message.lines().forEach(problem -> err.say("  " + SafeText.escape(problem, 1500)));
      return USAGE;
    }
    err.say("tsnorm: " + SafeText.escape(message, 1500));
    return FAILED;
  }
}
