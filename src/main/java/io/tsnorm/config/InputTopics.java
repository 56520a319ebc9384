package io.tsnorm.config;

import io.tsnorm.text.SafeText;
import java.util.List;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** Where a source's records come from: the topics that it lists, or those that match a pattern. */
public record InputTopics(SourceConfig source, List<String> names, @Nullable Pattern pattern) {

  static final String NOT_A_NAME = "is not a topic name: up to 249 letters, digits, . _ and -";

  /** Sources do not inherit their topics. */
  static InputTopics read(SourceConfig source, Level top) {
    Level own = top.inner(List.of(source.keyPrefix())).innermost(1);
    if (own.has(Setting.INPUT_TOPICS) && own.has(Setting.INPUT_PATTERN)) {
      own.problem(Setting.INPUT_PATTERN, "cannot stand beside input.topics; keep one");
    }
    List<String> names = own.parse(Setting.INPUT_TOPICS, InputTopics::namesOf);
    return new InputTopics(
        source,
        names == null ? List.of() : names,
        own.parse(Setting.INPUT_PATTERN, InputTopics::patternOf));
  }

  boolean includes(String topic) {
    return names.contains(topic) || (pattern != null && pattern.matcher(topic).matches());
  }

  private static List<String> namesOf(String list) {
    return Level.split(list).stream().map(InputTopics::topicName).distinct().toList();
  }

  static boolean isTopicName(String name) {
    return name.matches("[\\w.-]{1,249}") && !name.matches("\\.\\.?");
  }

  static String topicName(String name) {
    if (!isTopicName(name)) {
      throw new IllegalArgumentException(SafeText.quote(name) + " " + NOT_A_NAME);
    }
    return name;
  }

  private static Pattern patternOf(String text) {
    try {
      return Pattern.compile(text);
    } catch (PatternSyntaxException e) {
      throw new IllegalArgumentException(
          SafeText.quote(text) + " is not a regular expression: " + e.getDescription(), e);
    }
  }
}
