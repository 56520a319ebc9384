package io.tsnorm.extract;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a timestamp stands in its record.
 *
 * @param matches the value that it was read from, and any others of a key that stands again
 * @param breadth 0 if its path names the value, 1 for a path with {@code [*]}, and 2 for a search
 * @param words its range in the text of those values, or null if it is the whole of them
 */
public record Place(List<Match> matches, int breadth, @Nullable Value words) {
  public Match last() {
    return matches.get(matches.size() - 1);
  }
}
