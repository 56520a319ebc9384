package io.tsnorm.extract;

import io.tsnorm.path.PathList;

/** A record that can tell which paths it has. */
public interface Outline {
  /** Adds the paths that the value has. */
  default void listPaths(PathList paths) {}

  /** Returns false if it is quickly seen to have no such key anywhere. */
  default boolean mayHaveKey(String key) {
    return true;
  }
}
