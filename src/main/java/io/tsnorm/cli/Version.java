package io.tsnorm.cli;

import io.tsnorm.text.Build;
import io.tsnorm.time.ZoneDatabase;
import picocli.CommandLine.IVersionProvider;

/** Our version, and that of the zone rules, on which results depend as well. */
final class Version implements IVersionProvider {
  static String text(ZoneDatabase rules) {
    return "tsnorm %s (time-zone database %s, Java %s)"
        .formatted(Build.version(), rules, System.getProperty("java.version"));
  }

  @Override
  public String[] getVersion() {
    return new String[] {text(ZoneDatabase.newest())};
  }
}
