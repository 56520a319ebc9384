package io.tsnorm.encoding;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;

/** Internal: finds what a mistyped name meant. It is public only because settings need it too. */
public final class Suggest {
  private Suggest() {}

  /**
   * Returns the candidate fewest edits away, if that is few for the word's length; else the
   * shortest that ends in the word, as {@code Europe/Berlin} does for {@code berlin}.
   */
  public static Optional<String> nearest(String word, Collection<String> candidates) {
    String typed = word.toLowerCase(Locale.ROOT);
    int fewest = Math.min(4, Math.max(1, typed.length() / 3)) + 1;
    String nearest = null;
    String ending = null;
    for (String candidate : candidates) {
      String name = candidate.toLowerCase(Locale.ROOT);
      int edits = Math.abs(name.length() - typed.length()) < fewest ? edits(typed, name) : fewest;
      if (edits < fewest) {
        fewest = edits;
        nearest = candidate;
      }
      if (typed.length() >= 3
          && name.endsWith(typed)
          && (ending == null || candidate.length() < ending.length())) {
        ending = candidate;
      }
    }
    return Optional.ofNullable(nearest != null ? nearest : ending);
  }

  // Levenshtein's distance, in which swapping two neighbours also counts as one edit.
  private static int edits(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
