package io.tsnorm.cli;

import io.tsnorm.cli.print.Screen;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** What every command has from picocli: its screens, and a way to refuse its arguments. */
abstract class Subcommand {
  @Spec
  @SuppressWarnings("NullAway.Init") // picocli sets it
  CommandSpec spec;

  Screen out() {
    return (Screen) spec.commandLine().getOut();
  }

  Screen err() {
    return (Screen) spec.commandLine().getErr();
  }

  ParameterException usageError(String message) {
    return new ParameterException(spec.commandLine(), message);
  }
}
