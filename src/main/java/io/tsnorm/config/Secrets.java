package io.tsnorm.config;

import java.util.regex.Pattern;

/** Decides what of a setting may be printed. It errs toward hiding. */
public final class Secrets {
  static final String MASK = "[hidden]";

  private static final Pattern SECRET_KEY =
      Pattern.compile(
          "(?i).*(pass|pwd|secret|token|credential(?!s\\.source)|jaas|user\\.?info|private"
              + "|keystore|certificate|header|authorization|assertion|\\.key\\.|key(\\.id)?$).*");
  private static final Pattern SECRET_INSIDE = Pattern.compile("(?i)(password|secret|token)\\s*=");
  // Up to the last @, since people leave @, slashes and commas in passwords unescaped.
  private static final Pattern URL_USER_INFO = Pattern.compile("(?s)(^|://)(?:(?!://).)*@");
  private static final Pattern URL_QUERY = Pattern.compile("\\?[^,]*");

  private Secrets() {}

  /** Whether a client setting's whole value must stay out of anything printed. */
  public static boolean isSecret(String key, String value) {
    return SECRET_KEY.matcher(key).matches() || SECRET_INSIDE.matcher(value).find();
  }

  static String mask(String key, String value) {
    if (key.startsWith(Setting.PREFIX)) {
      return value;
    }
    if (isSecret(key, value)) {
      return MASK;
    }
    String plain = URL_USER_INFO.matcher(value).replaceAll("$1" + MASK + "@");
    return plain.contains("://") ? URL_QUERY.matcher(plain).replaceAll("?" + MASK) : plain;
  }
}
