package io.tsnorm.cli;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The usual command line of {@code parse} and {@code try}, read by hand because starting picocli
 * takes a third of their time or more. Picocli reads or refuses any other.
 */
final class PlainArguments {
  /** The arguments that are no options. */
  final List<String> words = new ArrayList<>();

  final SetOption set = new SetOption();
  final ReferenceOption reference = new ReferenceOption();
  boolean json;
  private boolean hasReference;

  private PlainArguments() {}

  /** Reads what follows the command. Returns null for any other option, and for a mistake. */
  static @Nullable PlainArguments of(String[] args) {
    PlainArguments plain = new PlainArguments();
    Deque<String> rest = new ArrayDeque<>(List.of(args).subList(1, args.length));
    while (!rest.isEmpty()) {
      String arg = rest.remove();
      int equals = arg.indexOf('=');
      if (!isOption(arg)) {
        plain.words.add(arg);
      } else if (arg.equals("--json") && !plain.json) {
        plain.json = true;
      } else if (!(equals < 0
          ? plain.take(arg, rest.poll())
          : plain.take(arg.substring(0, equals), arg.substring(equals + 1)))) {
        return null;
      }
    }
    return plain;
  }

  private boolean take(String option, @Nullable String value) {
    if (value == null || isOption(value)) {
      return false;
    }
    if (option.equals("--reference") && !hasReference) {
      hasReference = true;
      return reference.set(value);
    }
    return option.equals("--set") && set.overrides().add(value);
  }

  boolean endsWithFile() {
    return !words.isEmpty() && FileArgument.canOpen(words.get(words.size() - 1));
  }

  private static boolean isOption(String arg) {
    return arg.startsWith("-") && !arg.equals("-");
  }
}
