package io.tsnorm.cli;

import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;

/**
 * Runs the short commands once, on the examples. The launcher has the JVM save the classes that
 * they load, which later starts then need not parse and verify again.
 */
public final class WarmUp {
  private WarmUp() {}

  /** Takes the folder of the examples. One that is missing only leaves its classes out. */
  public static void main(String[] args) {
    run("parse", "2020-04-29T04:48:15Z", "1588135695", "29 Apr 2020 10:18 CEST", "soon");
    run("parse", "--json", "--set", "zone=Europe/Berlin", "2020-04-29 10:18");
    run("convert", "--from", "unix-seconds", "--to", "rfc3339", "1588135695");
    for (String file : List.of("windows-events.jsonl", "spreadsheet.csv", "web-log.log")) {
      String records = Path.of(args[0], file).toString();
      String settings = records.replaceFirst("\\w+$", "properties");
      run("try", settings, records);
      run("try", settings, records, "--json", "--reference=2025-01-01T00:00:00Z");
      run("detect", records);
    }
  }

  private static void run(String... command) {
    Main.run(command, OutputStream.nullOutputStream(), OutputStream.nullOutputStream());
  }
}
