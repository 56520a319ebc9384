package io.tsnorm.encoding;

/** A value that could not be read or written. The message says why, and what would fix it. */
public final class TimestampException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final ErrorCode code;

  TimestampException(ErrorCode code, String message) {
    super(message);
    this.code = code;
  }

  /** Returns the kind of fault. */
  public ErrorCode code() {
    return code;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
