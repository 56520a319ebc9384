package io.tsnorm.config;

import io.tsnorm.text.SafeText;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Collects mistakes in the settings, so that the user sees them all at once. */
public final class Problems {
  // A set, because a setting that several sources inherit is checked once for each.
  private final Set<Problem> found = new LinkedHashSet<>();
  private final Map<String, String> variables = new HashMap<>();
  private boolean suggestsVariables;

  private record Problem(String key, String message) {}

  /** Notes what is wrong with the setting {@code key}, and how to mend it. */
  public void add(String key, String message) {
    found.add(new Problem(SafeText.escape(key, 200), SafeText.escape(message, 1000)));
  }

  void addAll(Problems others) {
    found.addAll(others.found);
    variables.putAll(others.variables);
    suggestsVariables |= others.suggestsVariables;
  }

  /**
   * Has each problem name the variable that its key came from.
   *
   * @param alsoIfMissing whether a required key that is missing names the variable to set
   */
  void nameVariables(Map<String, String> byKey, boolean alsoIfMissing) {
    variables.putAll(byKey);
    suggestsVariables = alsoIfMissing;
  }

  /** Whether the key has a problem already, which a second message would only blur. */
  public boolean mentions(String key) {
    return found.stream().anyMatch(problem -> problem.key().equals(key));
  }

  public List<String> list() {
    return found.stream().map(this::line).toList();
  }

  private String line(Problem problem) {
    String variable = variables.get(problem.key());
    if (variable == null && suggestsVariables && problem.message().startsWith("is required")) {
      variable = Variables.nameOf(problem.key());
    }
    String origin = variable == null ? "" : " (" + SafeText.escape(variable, 200) + ")";
    return problem.key() + origin + ": " + problem.message();
  }

  public void throwIfAny() {
    if (!found.isEmpty()) {
      throw new SettingsException(list());
    }
  }
}
