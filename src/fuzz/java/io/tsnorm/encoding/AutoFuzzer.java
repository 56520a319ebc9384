package io.tsnorm.encoding;

import java.nio.charset.StandardCharsets;

/** Fuzzes {@code auto}. Naming the encoding that it found must give the same time. */
public final class AutoFuzzer {
  private static final ReadOptions[] OPTIONS = {
    ReadOptions.defaults(),
    ReadOptions.builder().set("zone", "America/Sao_Paulo").build(),
    ReadOptions.builder()
        .set("zone", "Europe/Dublin")
        .set("locale", "es")
        .set("date.order", "DMY")
        .set("dst.gap", "shift")
        .set("tm.lenient", "true")
        .set("zone.abbreviations", "ET=America/New_York")
        .set("auto.range", "1900-01-01..2200-01-01")
        .set("valid.range", "-9999-01-01..99999-01-01")
        .build()
  };
  private static final TimestampScanner[] SCANNERS = {
    new TimestampScanner(OPTIONS[0]),
    new TimestampScanner(OPTIONS[1]),
    new TimestampScanner(OPTIONS[2])
  };

  private AutoFuzzer() {}

  public static void fuzzerTestOneInput(byte[] value) {
    for (int i = 0; i < OPTIONS.length; i++) {
      if (Checks.scanBothWays(SCANNERS[i], OPTIONS[i], value)
          && SCANNERS[i].encoding() != Encoding.AUTO
          && i < 2) {
        TimestampScanner named =
            new TimestampScanner(OPTIONS[i].toBuilder().encoding(SCANNERS[i].encoding()).build());
        Checks.require(
            named.scanText(value, 0, value.length, Checks.REFERENCE)
                && Checks.time(named).equals(Checks.time(SCANNERS[i])),
            new String(value, StandardCharsets.UTF_8) + " differs as " + SCANNERS[i].encoding());
      }
    }
  }
}
