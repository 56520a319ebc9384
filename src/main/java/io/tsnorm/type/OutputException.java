package io.tsnorm.type;

import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.text.SafeText;
import java.util.ArrayDeque;
import java.util.Deque;

/** A record cannot be written in the output's schema. It has no stack trace, to be cheap. */
public final class OutputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final ErrorCode code;
  private final String value;
  private final transient Deque<String> steps = new ArrayDeque<>();

  public OutputException(ErrorCode code, String value, String message) {
    super(message, null, false, false);
    this.code = code;
    this.value = value;
  }

  public static OutputException mismatch(String value, String message) {
    return new OutputException(ErrorCode.SCHEMA_MISMATCH, value, message);
  }

  /** Returns the refusal of a record that has a field of a column's name. */
  public static OutputException columnTaken() {
    return mismatch(
        "", "is in the record already, and tsnorm.output.columns adds a column of that name");
  }

  /** Returns the refusal of a record that has a field of the new field's name. */
  public static OutputException fieldTaken() {
    return mismatch("", "is in the record already; give tsnorm.output.field another name");
  }

  public static OutputException noRoomForField() {
    return mismatch(
        "", "the value is no object or record, so tsnorm.output.field has no place in it");
  }

  /** Adds the next step outward to the field's path: {@code .name} or {@code [0]}. */
  public OutputException under(String step) {
    steps.addFirst(step);
    return this;
  }

  public ErrorCode code() {
    return code;
  }

  /** Returns the path of the field at fault, or nothing. */
  public String field() {
    String path = String.join("", steps);
    return path.startsWith(".") ? path.substring(1) : path;
  }

  public String value() {
    return value;
  }

  @Override
  public String getMessage() {
    String cause = String.valueOf(super.getMessage());
    return steps.isEmpty() ? cause : "field " + SafeText.quote(field()) + " " + cause;
  }
}
