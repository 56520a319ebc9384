package io.tsnorm.encoding.internal.format;

import java.util.Map;

/** What an encoding writes, as a value of JSON. */
public sealed interface Form {
  /** A string, a whole number, or a number that may have a fraction. */
  enum Scalar implements Form {
    TEXT,
    WHOLE,
    DECIMAL
  }

  /** An object, with its members in the order in which they are written. */
  record Struct(Map<String, Form> members) implements Form {}

  /** An array whose members are all alike. */
  record Array(Form member) implements Form {}
}
