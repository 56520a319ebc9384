package io.tsnorm.output.typed;

/** A field of the user's schema that is filled from a timestamp, not from a key. */
interface StampColumn {
  /**
   * Returns false, having written nothing, if the record has no such timestamp.
   *
   * @param object as {@link ColumnTimes} takes it
   */
  boolean write(int object, Filling filling);
}
