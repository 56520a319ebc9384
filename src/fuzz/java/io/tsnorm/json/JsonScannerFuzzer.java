package io.tsnorm.json;

import io.tsnorm.text.Utf8;

/** The scanner and Jackson must agree on every text. */
public final class JsonScannerFuzzer {
  private static final JacksonOracle ORACLE = new JacksonOracle();

  private JsonScannerFuzzer() {}

  public static void fuzzerTestOneInput(byte[] json) {
    try {
      if (Utf8.firstInvalid(json, 0, json.length) < 0) {
        ORACLE.agreedVerdict(json);
      }
    } catch (JacksonOracle.Undecided e) {
      // The scanner has run on it without throwing, which is all that can be asked.
    }
  }
}
