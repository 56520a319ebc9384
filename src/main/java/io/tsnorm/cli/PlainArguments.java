package io.tsnorm.cli;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The usual command line of {@code parse} and {@code try}, read by hand because starting picocli
 * takes a third of their time or more. Picocli reads or refuses any other.
 *
 * @param words the arguments that are no options
 * @param overrides those of {@code --set}
 */
record PlainArguments(String command, List<String> words, boolean json, List<String> overrides) {
  /** Returns null unless the only options are {@code --json} and {@code --set}, used rightly. */
  static @Nullable PlainArguments of(String[] args) {
    List<String> words = new ArrayList<>();
    List<String> overrides = new ArrayList<>();
    boolean json = false;
    Deque<String> rest = new ArrayDeque<>(List.of(args));
    String command = rest.poll();
    while (!rest.isEmpty()) {
      String arg = rest.remove();
      if (!isOption(arg)) {
        words.add(arg);
      } else if (arg.equals("--json") && !json) {
        json = true;
      } else if (arg.equals("--set") && !rest.isEmpty() && !isOption(rest.element())) {
        overrides.add(rest.remove());
      } else {
        return null;
      }
    }
    return command == null ? null : new PlainArguments(command, words, json, overrides);
  }

  boolean endsWithFile() {
    return !words.isEmpty() && FileArgument.canOpen(words.get(words.size() - 1));
  }

  private static boolean isOption(String arg) {
    return arg.startsWith("-") && !arg.equals("-");
  }
}
