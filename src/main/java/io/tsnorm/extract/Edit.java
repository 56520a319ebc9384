package io.tsnorm.extract;

import io.tsnorm.type.Plan;
import io.tsnorm.type.Target;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What inline output writes in place of one value.
 *
 * @param plan null unless a schema declares the value, and a path takes all the values of its type
 * @param stamp what the whole value becomes. Where that is retyped, null empties it
 * @param words the timestamps that are pieces of its text
 */
public record Edit(Match match, @Nullable Plan plan, @Nullable Stamp stamp, List<Stamp> words) {
  public boolean isRetyped() {
    return plan != null && plan.isRetyped();
  }

  /** Returns what each of its timestamps adds to the names of the columns that a schema gains. */
  public List<String> columnSuffixes() {
    return plan == null ? List.of() : plan.columnSuffixes();
  }

  /** Returns the timestamp that the columns of that suffix describe. */
  public @Nullable Stamp stampFor(String suffix) {
    if (isRetyped()) {
      return stamp;
    }
    return words.stream()
        .filter(each -> Target.suffixOf(each.field()).equals(suffix))
        .findFirst()
        .orElse(null);
  }

  /** Returns the text of a value that has to become null, which only a column can keep. */
  public @Nullable String emptied() {
    boolean isEmptied = isRetyped() && stamp == null && match.value().kind() != Value.Kind.NULL;
    return isEmptied ? match.value().whole() : null;
  }
}
