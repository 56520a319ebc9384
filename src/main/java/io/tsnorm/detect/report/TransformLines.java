package io.tsnorm.detect.report;

import static io.tsnorm.detect.sample.KnownSettings.TOP;
import static java.util.stream.Collectors.joining;

import io.tsnorm.config.TransformConfig;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rewrites the job's settings file as the lines of a connector that uses the transform. */
final class TransformLines {
  private static final String PREFIX = "transforms.time.";
  private static final String HEAD =
      "transforms=time\n" + PREFIX + "type=io.tsnorm.connect.Normalize$Value\n\n";

  // A comment has a space after its mark, and a setting that is only offered has none.
  private static final Pattern SETTING =
      Pattern.compile("(#?)" + Pattern.quote(TOP) + "([^=]+)=(.*)", Pattern.DOTALL);
  private static final Pattern TAKES_PATHS = Pattern.compile("(.*\\.)?path|find\\.except");
  // The first branch steps over a quoted key, which may hold anything.
  private static final Pattern PAYLOAD =
      Pattern.compile("(\\[\".*?\"])|(^|[,+] *)" + TransformConfig.VALUE + "(?:\\.|(?=\\[))");

  private TransformLines() {}

  /** Takes whether the records are in Connect's envelope, which a transform never sees. */
  static String of(String properties, boolean areEnveloped) {
    return HEAD + properties.lines().map(line -> rewrite(line, areEnveloped)).collect(joining());
  }

  private static String rewrite(String line, boolean areEnveloped) {
    Matcher setting = SETTING.matcher(line);
    if (!setting.matches()) {
      return line + "\n";
    }
    String key = setting.group(2);
    String value = setting.group(3);
    // An empty path undoes that of another settings file, and a connector has only one.
    if (!TransformConfig.takes(key) || line.equals(TOP + "path=")) {
      return "";
    }
    if (areEnveloped && TAKES_PATHS.matcher(key).matches()) {
      value = PAYLOAD.matcher(value).replaceAll("$1$2");
    }
    return inAscii(setting.group(1) + PREFIX + key + "=" + value) + "\n";
  }

  /** A worker reads its files as Latin-1. */
  private static String inAscii(String line) {
    return line.chars()
        .mapToObj(c -> c < 128 ? Character.toString(c) : "\\u%04x".formatted(c))
        .collect(joining());
  }
}
