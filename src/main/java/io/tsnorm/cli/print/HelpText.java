package io.tsnorm.cli.print;

import picocli.CommandLine;

/**
 * A command's help. Picocli breaks lines inside words, so for a terminal we wrap them ourselves.
 */
public final class HelpText {
  private static final int WIDER_THAN_ANY_LINE = 1000;

  private HelpText() {}

  public static void print(CommandLine command, Screen screen) {
    if (!screen.isTerminal()) {
      command.usage(screen);
      return;
    }
    command.setUsageHelpWidth(WIDER_THAN_ANY_LINE);
    for (String line : command.getUsageMessage().lines().toList()) {
      // Two spaces or more stand between an option or a command and its description.
      int gap = line.lastIndexOf("  ");
      if (line.startsWith("Usage: ")) {
        screen.say("Usage: ", line.substring("Usage: ".length()), "Usage: ".length() + 2);
      } else if (gap > 0) {
        screen.say(line.substring(0, gap + 2), line.substring(gap + 2));
      } else {
        screen.say("", line);
      }
    }
  }
}
