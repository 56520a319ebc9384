package io.tsnorm.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;

/** What the build has recorded about itself. */
public final class Build {
  private Build() {}

  public static String version() {
    try (InputStream in = Build.class.getResourceAsStream("/io/tsnorm/version.txt")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
