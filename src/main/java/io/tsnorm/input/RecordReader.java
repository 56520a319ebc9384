package io.tsnorm.input;

import io.tsnorm.extract.Match;

/** Unframes, checks and walks the values of one source, on one thread. */
public interface RecordReader extends AutoCloseable {
  /**
   * Follows the paths through the record's value. The result holds until the next call.
   *
   * @throws InputException if the value is malformed or too large
   * @throws io.tsnorm.registry.RegistryException in an outage
   */
  Payload read(InputRecord record, byte[] value, Match top);

  /** Sets up what the first record would, so that a fault shows before it. */
  default void start() {}

  @Override
  default void close() {}
}
