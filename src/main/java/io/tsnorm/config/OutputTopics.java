package io.tsnorm.config;

import io.tsnorm.text.SafeText;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Names the output topic of each input topic.
 *
 * @param template as in {@code output.topic}; empty if that is not set, which only a job minds
 */
public record OutputTopics(String template) {
  static final String INPUT = "${topic}";

  static String check(String template) {
    if (template.indexOf(INPUT) != template.lastIndexOf(INPUT)) {
      throw new IllegalArgumentException("may hold " + INPUT + " only once");
    }
    if (template.equals(INPUT)) {
      throw new IllegalArgumentException(
          "is the input itself, so the job would read its own records for ever; write utc."
              + INPUT);
    }
    if (!InputTopics.isTopicName(template.replace(INPUT, "x"))) {
      throw new IllegalArgumentException(SafeText.quote(template) + " " + InputTopics.NOT_A_NAME);
    }
    return template;
  }

  /** Whether each input has an output of its own. */
  public boolean isPerInput() {
    return template.contains(INPUT);
  }

  /** Returns the output that all inputs share, which is known before any of them. */
  public Optional<String> shared() {
    return isPerInput() ? Optional.empty() : Optional.of(template);
  }

  public String of(String input) {
    return template.replace(INPUT, input);
  }

  /** Returns the one input that would have this output, or null. */
  public @Nullable String inputOf(String output) {
    int start = template.indexOf(INPUT);
    int end = start + output.length() - (template.length() - INPUT.length());
    if (start < 0 || end <= start) {
      return null;
    }
    String input = output.substring(start, end);
    return of(input).equals(output) ? input : null;
  }
}
