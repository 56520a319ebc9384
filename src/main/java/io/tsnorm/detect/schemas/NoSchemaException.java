package io.tsnorm.detect.schemas;

/** The sample has no output schema. The message says why, as a clause. */
public final class NoSchemaException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public NoSchemaException(String why) {
    super(why);
  }
}
