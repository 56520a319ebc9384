package io.tsnorm.config;

import java.util.Locale;

/** An enum's constant that a setting can name. */
public interface Choice {
  String name();

  /** Returns the name that settings use. */
  default String id() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
