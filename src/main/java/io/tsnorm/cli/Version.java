package io.tsnorm.cli;

import io.tsnorm.time.ZoneDatabase;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import picocli.CommandLine.IVersionProvider;

/** Our version, and that of the zone rules, on which results depend as well. */
final class Version implements IVersionProvider {
  static String text(ZoneDatabase rules) {
    try (InputStream in = Version.class.getResourceAsStream("/io/tsnorm/version.txt")) {
      return "tsnorm %s (time-zone database %s, Java %s)"
          .formatted(
              new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8).strip(),
              rules,
              System.getProperty("java.version"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public String[] getVersion() {
    return new String[] {text(ZoneDatabase.newest())};
  }
}
