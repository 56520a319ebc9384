package io.tsnorm.cli;

import io.tsnorm.cli.print.Screen;
import io.tsnorm.config.Settings;
import io.tsnorm.config.SettingsException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Option;

/** The {@code --set} option. */
final class SetOption {
  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Override a setting; \"tsnorm.\" may be left out. Repeatable.")
  private List<String> overrides = new ArrayList<>();

  List<String> overrides() {
    return overrides;
  }

  /** Returns these settings alone, for a result that no variable may change. */
  Settings alone() {
    return allowed(Settings.load(List.of(), overrides));
  }

  /** Returns a job's settings: the files, over them the environment, and over that these. */
  Settings over(List<Path> files, Set<String> clientKeys) {
    Settings settings = Settings.load(files, overrides, System.getenv(), clientKeys);
    if (files.isEmpty() && settings.isEmpty()) {
      throw new SettingsException(
          List.of("there are none; name a CONFIG file, or set TSNORM_ variables (docs/deploy.md)"));
    }
    return allowed(settings);
  }

  /** As {@link #over}, and tells of variables that were ignored, or that change what files say. */
  Settings over(List<Path> files, Set<String> clientKeys, Screen err) {
    Settings settings = over(files, clientKeys);
    if (!files.isEmpty()) {
      settings.variablesInForce().ifPresent(line -> err.say("note: " + line));
    }
    settings.variableWarnings().forEach(line -> err.say("warning: " + line));
    return settings;
  }

  private static Settings allowed(Settings settings) {
    OAuthAllowList.allow(settings.clientSettings());
    return settings;
  }
}
