package io.tsnorm.pipeline;

/** Fuzzes CSV, as a row and as a file. */
public final class CsvFuzzer {
  private static final Target NUMBERED =
      new Target("input.format=csv", "path=2,1 + 3", "zone.path=4");
  private static final Target NAMED =
      new Target(
          "input.format=csv",
          "csv.columns=a,t",
          "csv.delimiter=;",
          "path=t",
          "input.charset=Shift_JIS");

  private CsvFuzzer() {}

  public static void fuzzerTestOneInput(byte[] value) {
    for (Target target : new Target[] {NUMBERED, NAMED}) {
      target.read(value);
      target.cut(value);
    }
  }
}
