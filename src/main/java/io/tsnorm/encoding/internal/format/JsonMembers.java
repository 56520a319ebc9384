package io.tsnorm.encoding.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.internal.scan.Cursor;
import io.tsnorm.encoding.internal.scan.Decimal;
import io.tsnorm.encoding.internal.scan.Fields;
import io.tsnorm.encoding.internal.scan.Scan;
import io.tsnorm.text.SafeText;
import java.util.Collections;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The members of a JSON timestamp, taken one by one. A member that is left over may be a zone or a
 * misspelt field, so it refuses the value.
 */
final class JsonMembers {
  private final Scan scan;
  private final Map<String, String> left;
  private boolean faulty;

  JsonMembers(Scan scan, Map<String, String> members) {
    this.scan = scan;
    left = members;
  }

  boolean has(String... names) {
    return Layouts.has(left.keySet(), names);
  }

  /** Takes a member under any of its names. Two that differ refuse the value. */
  @Nullable String text(String... names) {
    String found = null;
    for (String name : names) {
      String text = left.remove(name);
      if (text != null && found != null && !text.equals(found)) {
        fault(ErrorCode.AMBIGUOUS, "it has two values for " + names[0]);
      }
      found = text != null ? text : found;
    }
    return found;
  }

  /** Takes a whole number, cut to the range of an int but never {@link Fields#ABSENT}. */
  int integer(int absent, String... names) {
    return has(names)
        ? Math.toIntExact(Math.max(-Integer.MAX_VALUE, Math.min(Integer.MAX_VALUE, whole(names))))
        : absent;
  }

  /** Takes a whole number that must be there. */
  int required(String... names) {
    if (!has(names)) {
      fault(ErrorCode.UNRECOGNIZED, "it has no " + names[0]);
    }
    return integer(0, names);
  }

  /** Takes a whole number of at most 18 digits, which must be there. */
  long whole(String... names) {
    String text = text(names);
    Decimal number = scan.number;
    if (text == null || !number.read(load(text)) || !number.isWhole()) {
      fault(ErrorCode.UNRECOGNIZED, "its " + names[0] + " must be a whole number");
      return 0;
    }
    return number.isNegative() ? -number.whole(0) : number.whole(0);
  }

  /** Takes a part of a second, counted in units of {@code unitNanos}, as nanoseconds. */
  int nanos(int unitNanos, String... names) {
    long nanos = (long) integer(0, names) * unitNanos;
    if (nanos < 0 || nanos > 999_999_999) {
      fault(ErrorCode.INVALID_DATE, "its " + names[0] + " must be from 0 to less than a second");
      return 0;
    }
    return (int) nanos;
  }

  /** Returns a cursor over a member's text. */
  Cursor load(String text) {
    byte[] utf8 = text.getBytes(UTF_8);
    scan.spare.load(utf8, 0, Math.min(utf8.length, Cursor.MAX_LENGTH));
    return scan.spare;
  }

  void ignore(String... names) {
    for (String name : names) {
      left.remove(name);
    }
  }

  void fault(ErrorCode code, String cause) {
    if (!faulty) {
      scan.refuse(code, cause);
    }
    faulty = true;
  }

  /** Tells whether every member was taken without a fault; if not, the value has been refused. */
  boolean allUnderstood() {
    if (!left.isEmpty()) {
      String name = SafeText.quote(Collections.min(left.keySet()));
      fault(
          ErrorCode.UNRECOGNIZED,
          "its member "
              + name
              + " is not understood; point tsnorm.path at a member that holds the time");
    }
    return !faulty;
  }
}
