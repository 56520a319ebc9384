package io.tsnorm.input;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cuts the values of one source into values of the same format, on one thread. */
public interface Splitter {
  /**
   * Returns at least one value, or null if this one is no batch and is to be read as it is. A value
   * that this method has returned gives itself when it comes back as an event.
   *
   * @throws InputException if the value is malformed, is an empty batch, or expands too far
   * @throws io.tsnorm.registry.RegistryException in an outage
   */
  @Nullable List<Piece> split(InputRecord record, byte[] value);

  /** Throws as {@link #split} does, for a fault that it left to the readers of its events. */
  default void check(byte[] value) {}
}
