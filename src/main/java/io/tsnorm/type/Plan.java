package io.tsnorm.type;

import io.tsnorm.type.Type.Shape;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What inline output does to a part of a schema that paths lead to or through. A recursive type
 * gives a cycle. It does not change once the {@link Planner} has returned it.
 */
public final class Plan {
  /** The field that a record gains for its main timestamp. */
  public record NewField(String name, boolean isOptional) {}

  private final Type type;
  private final List<Target> readers;
  private final List<String> columnSuffixes;
  final List<@Nullable Plan> parts = new ArrayList<>();
  boolean changes;
  @Nullable NewField newField;

  Plan(Type type, List<Target> readers, List<String> columnSuffixes) {
    this.type = type;
    this.readers = readers;
    this.columnSuffixes = columnSuffixes;
  }

  public Type type() {
    return type;
  }

  /** Whether every value here is a timestamp, and gets a timestamp's type. */
  public boolean isRetyped() {
    return !readers.isEmpty();
  }

  /** Whether it is retyped, or something below it is retyped or gets columns. */
  public boolean changes() {
    return changes;
  }

  /** Returns null unless this is the top of a record, and {@code output.field} is set. */
  public @Nullable NewField newField() {
    return newField;
  }

  /** Returns the plan for one of {@link Type#parts}, or null if no path goes there. */
  public @Nullable Plan part(int index) {
    return index >= 0 && index < parts.size() ? parts.get(index) : null;
  }

  /** Returns what each timestamp here adds to the field's name in the names of its columns. */
  public List<String> columnSuffixes() {
    return columnSuffixes;
  }

  /** Returns the path by whose settings a retyped value's default is read. */
  public Target reader() {
    return readers.get(0);
  }

  /** Whether only stars have found this retyped value. */
  public boolean isOnlySearched() {
    return readers.stream().allMatch(target -> target.selector().searches());
  }

  /** Whether a value here, null aside, can give no timestamp in a record that passes. */
  public boolean allowsNoTime() {
    boolean canBeBlank =
        type.branches().stream()
            .anyMatch(branch -> branch.shape() == Shape.STRING || branch.shape() == Shape.BYTES);
    return readers.stream().allMatch(target -> target.allowsNoTime(canBeBlank));
  }

  /** Whether the settings name values here that are to give no timestamp. */
  public boolean asksForNulls() {
    return readers.stream().allMatch(target -> target.allowsNoTime(true))
        && readers.stream()
            .map(Target::field)
            .anyMatch(field -> field.skipsInvalid() || !field.nullValues().isEmpty());
  }
}
