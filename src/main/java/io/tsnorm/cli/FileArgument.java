package io.tsnorm.cli;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A file of records that was named on the command line, where - is stdin. */
final class FileArgument {
  private FileArgument() {}

  static boolean canOpen(String name) {
    Path path = Path.of(name);
    return name.equals("-") || (Files.isReadable(path) && !Files.isDirectory(path));
  }

  static InputStream open(Subcommand command, String name) throws IOException {
    if (name.equals("-")) {
      return System.in;
    }
    Path path = Path.of(name);
    if (!canOpen(name)) {
      String fault = Files.exists(path) ? " is not a file that can be read" : ": no such file";
      throw command.usageError(name + fault);
    }
    // Files.newInputStream cannot say what is available in a pipe such as <(command).
    return new FileInputStream(path.toFile());
  }

  static UncheckedIOException unreadable(String name, IOException cause) {
    String shown = name.equals("-") ? "stdin" : name;
    return new UncheckedIOException("cannot read " + shown + ": " + cause.getMessage(), cause);
  }
}
