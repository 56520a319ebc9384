package io.tsnorm.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A server's URL, split from the credentials in it so that it can be printed.
 *
 * @param url scheme, host, port and path
 * @param userInfo the decoded {@code user:password}, if the URL had one
 */
record Endpoint(String url, @Nullable String userInfo) {
  private static final int MAX_PORT = 65_535;

  /** Parses a URL. The exception's message never quotes it, since it may hold a password. */
  static Endpoint parse(String text) {
    URI uri;
    try {
      uri = new URI(text);
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(
          "is not a valid URL; percent-encode special characters in a user name or password");
    }
    String scheme = String.valueOf(uri.getScheme()).toLowerCase(Locale.ROOT);
    if (!scheme.equals("http") && !scheme.equals("https")) {
      throw new IllegalArgumentException("must start with http:// or https://");
    }
    // An @ in the path is the end of a password that holds a slash.
    if (uri.getHost() == null || uri.getPort() > MAX_PORT || uri.getRawPath().contains("@")) {
      throw new IllegalArgumentException(
          "has no valid host and port; a host name cannot hold an underscore, and special"
              + " characters in a user name or password must be percent-encoded");
    }
    if (uri.getRawQuery() != null || uri.getRawFragment() != null) {
      throw new IllegalArgumentException("cannot have a query (?) or a fragment (#)");
    }
    String port = uri.getPort() < 0 ? "" : ":" + uri.getPort();
    String userInfo = uri.getRawUserInfo();
    return new Endpoint(
        scheme + "://" + uri.getHost() + port + uri.getRawPath(),
        userInfo == null ? null : URLDecoder.decode(userInfo.replace("+", "%2B"), UTF_8));
  }

  /** Percent-encodes a path segment or a query value. Colons stay, as contexts need them. */
  static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20").replace("%3A", ":");
  }

  /** Appends a path that starts with a slash, keeping the base path. */
  URI resolve(String path) {
    return URI.create(url.replaceFirst("/+$", "") + path);
  }

  @Override
  public String toString() {
    return url;
  }
}
