package io.tsnorm.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.zone.ZoneRulesProvider;
import java.util.Objects;
import picocli.CommandLine.IVersionProvider;

/** Our version, and that of the zone rules, on which results depend as well. */
final class Version implements IVersionProvider {
  static String text() {
    try (InputStream in = Version.class.getResourceAsStream("/io/tsnorm/version.txt")) {
      return "tsnorm %s (time-zone database %s, Java %s)"
          .formatted(
              new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8).strip(),
              ZoneRulesProvider.getVersions("UTC").lastKey(),
              System.getProperty("java.version"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public String[] getVersion() {
    return new String[] {text()};
  }
}
