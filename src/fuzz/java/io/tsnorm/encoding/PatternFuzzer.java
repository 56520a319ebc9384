package io.tsnorm.encoding;

import java.nio.charset.StandardCharsets;

/** Fuzzes patterns. The input is a pattern, a line break and a value. */
public final class PatternFuzzer {
  private PatternFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    String[] lines = new String(input, StandardCharsets.UTF_8).split("\n", 2);
    ReadOptions options;
    try {
      options = ReadOptions.builder().set("pattern", lines[0]).set("zone", "Europe/Berlin").build();
    } catch (IllegalArgumentException refused) {
      return;
    }
    byte[] value = lines[lines.length - 1].getBytes(StandardCharsets.UTF_8);
    Checks.scanBothWays(new TimestampScanner(options), options, value);
  }
}
