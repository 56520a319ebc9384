package io.tsnorm.extract;

import io.tsnorm.config.FieldPath;
import io.tsnorm.text.SafeText;
import io.tsnorm.type.OutputException;
import io.tsnorm.type.Plan;
import org.jspecify.annotations.Nullable;

/**
 * What a retyped value becomes in a schema of Kafka Connect's, be that JSON or a {@code Schema}.
 *
 * @param fallback its default, or null if it has none that is a time and can be written
 */
public record ConnectLeaf(boolean isOptional, @Nullable Stamp fallback) {
  /** Takes the old type's default, or null if it has none. */
  public static ConnectLeaf of(
      Plan plan, boolean wasOptional, @Nullable Value written, TimeText times) {
    // Connect reads null as the default, which would make an instant of a placeholder.
    Stamp fallback =
        written == null || plan.asksForNulls() ? null : Edits.readDefault(plan, written);
    return new ConnectLeaf(
        wasOptional || plan.allowsNoTime(),
        fallback != null && canWrite(fallback, times) ? fallback : null);
  }

  private static boolean canWrite(Stamp stamp, TimeText times) {
    try {
      return times.connectJson(stamp).length > 0;
    } catch (OutputException e) {
      return false;
    }
  }

  /**
   * Checks that a value which gave no timestamp may become null.
   *
   * @throws OutputException if it may not
   */
  public void requireNullFor(Match match) {
    if (fallback != null || !isOptional) {
      throw OutputException.mismatch(
              "",
              fallback == null
                  ? "is required, and one of its values gives no timestamp"
                  : "is empty, and Connect would read a null there as the field's default; to drop that default, set on.invalid=skip or null.values for the field")
          .under(match.step() instanceof FieldPath.Name key ? SafeText.escape(key.name(), 80) : "");
    }
  }
}
