package io.tsnorm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;

/** What a command did, when run in this JVM. */
public record Cli(int exit, String out, String err) {
  public static Cli run(String stdin, String... args) {
    InputStream realStdin = System.in;
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    System.setIn(new ByteArrayInputStream(stdin.getBytes(UTF_8)));
    try {
      int exit = Main.run(args, out, err);
      return new Cli(exit, out.toString(UTF_8), err.toString(UTF_8));
    } finally {
      System.setIn(realStdin);
    }
  }
}
