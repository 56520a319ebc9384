package io.tsnorm.detect;

/** The sample has no output schema. The message says why, as a clause. */
final class NoSchemaException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  NoSchemaException(String why) {
    super(why);
  }
}
