package io.tsnorm.input;

import io.tsnorm.extract.PathList;

/** A value that has been read. A format's own kind may offer more, to the shapes that know it. */
public interface Payload {
  /** Returns the value so that it stands on its own: as UTF-8, or with its schema's id. */
  byte[] bytes();

  boolean isText();

  /** Whether a schema declares the types of its values. */
  default boolean hasSchema() {
    return false;
  }

  /** Adds the paths that the value has. */
  default void listPaths(PathList paths) {}
}
