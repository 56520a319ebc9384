package io.tsnorm.config;

import java.util.List;

/** The settings cannot be used. The message lists every problem, one a line. */
public final class SettingsException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public SettingsException(List<String> problems) {
    super(String.join("\n", problems));
  }
}
