package io.tsnorm.config;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Collects mistakes in the settings, so that the user sees them all at once. */
public final class Problems {
  // A set, because a setting that several sources inherit is checked once for each.
  private final Set<String> found = new LinkedHashSet<>();

  /** Notes what is wrong with the setting {@code key}, and how to mend it. */
  public void add(String key, String message) {
    found.add(key + ": " + message);
  }

  public List<String> list() {
    return List.copyOf(found);
  }

  public void throwIfAny() {
    if (!found.isEmpty()) {
      throw new SettingsException(list());
    }
  }
}
