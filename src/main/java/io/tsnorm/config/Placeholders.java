package io.tsnorm.config;

import io.tsnorm.text.SafeText;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Fills in {@code ${env:NAME}}, {@code ${env:NAME:-DEFAULT}}, {@code ${file:PATH:KEY}} and the
 * placeholders of any Kafka config provider that the settings declare. The first three are done
 * here, because Kafka needs them declared, and leaves what it cannot resolve as it is.
 */
final class Placeholders {
  static final String PROVIDERS = "config.providers";
  private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{([\\w.-]+)(?::([^}]*))?}");

  private static final String OR_ELSE = ":-";

  private final Map<String, String> settings;
  private final Map<String, String> environment;
  private final List<String> declared;
  private final Problems problems;

  Placeholders(Map<String, String> settings, Map<String, String> environment, Problems problems) {
    this.environment = environment;
    this.settings = settings;
    this.declared = Level.split(settings.getOrDefault(PROVIDERS, ""));
    this.problems = problems;
  }

  /** Returns what the placeholders in these values ask for, such as the names of variables. */
  static Set<String> wordsIn(Collection<String> values) {
    Set<String> words = new HashSet<>();
    for (String value : values) {
      Matcher found = PLACEHOLDER.matcher(value);
      while (found.find()) {
        if (found.group(2) != null) {
          words.addAll(List.of(found.group(2).split(":", -1)));
        }
      }
    }
    return words;
  }

  /** Returns the value filled in, or null after noting a problem. */
  @Nullable String resolve(String key, String value) {
    StringBuilder out = new StringBuilder();
    Matcher found = PLACEHOLDER.matcher(value);
    while (found.find()) {
      // This one is filled in for each input topic.
      boolean stays =
          found.group().equals(OutputTopics.INPUT) && key.equals(Setting.OUTPUT_TOPIC.fullKey());
      String text = stays ? found.group() : lookUp(found.group(), found.group(1), found.group(2));
      if (text == null) {
        problems.add(key, unresolved(found));
        return null;
      }
      found.appendReplacement(out, Matcher.quoteReplacement(text));
    }
    return found.appendTail(out).toString();
  }

  private @Nullable String lookUp(String whole, String provider, @Nullable String argument) {
    if (argument == null) {
      return null;
    }
    if (hasDefault(provider, argument)) {
      int end = argument.indexOf(OR_ELSE);
      String name = argument.substring(0, end);
      String otherwise = argument.substring(end + OR_ELSE.length());
      if (otherwise.contains("${")) {
        return null;
      }
      String value = lookUp("${env:" + name + "}", provider, name);
      return value == null || value.isEmpty() ? otherwise : value;
    }
    if (declared.contains(provider)) {
      return KafkaProviders.resolve(whole, settings);
    }
    return switch (provider) {
      case "env" -> environment.get(argument);
      case "file" -> fromFile(argument);
      default -> null;
    };
  }

  private static boolean hasDefault(String provider, @Nullable String argument) {
    return provider.equals("env") && argument != null && argument.contains(OR_ELSE);
  }

  private static @Nullable String fromFile(String pathAndKey) {
    int colon = pathAndKey.lastIndexOf(':');
    if (colon < 0) {
      return null;
    }
    try {
      // Its problems would quote its keys, and a secrets file's lines may be anything.
      return SettingsFile.read(Path.of(pathAndKey.substring(0, colon)), new Problems())
          .get(pathAndKey.substring(colon + 1));
    } catch (InvalidPathException e) {
      return null;
    }
  }

  private String unresolved(Matcher found) {
    if (hasDefault(found.group(1), found.group(2))) {
      return "the default in ${env:NAME:-DEFAULT} cannot hold another placeholder";
    }
    if (found.group().equals(OutputTopics.INPUT)) {
      return OutputTopics.INPUT + " can stand only in " + Setting.OUTPUT_TOPIC.fullKey();
    }
    String shown = SafeText.escape(found.group(), 200);
    boolean hasArgument = found.group(2) != null;
    if (hasArgument && declared.contains(found.group(1))) {
      return shown + " was not resolved by its provider; check " + PROVIDERS;
    }
    return switch (hasArgument ? found.group(1) : "") {
      case "env" -> shown + " is not set in the environment";
      case "file" -> shown + " is unresolved: the file cannot be read, or lacks that key";
      // Not shown, since it may be a piece of a password.
      default -> "holds an unknown placeholder; write ${env:NAME} or ${file:PATH:KEY}";
    };
  }
}
