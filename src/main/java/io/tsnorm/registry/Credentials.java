package io.tsnorm.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** Supplies the {@code Authorization} header. */
interface Credentials {
  /** Returns the header's value for a request to {@code server}, or null to send none. */
  @Nullable String authorization(Endpoint server);

  /** Notes that the registry refused a value, and returns whether a different one can be had. */
  default boolean renew(String refused) {
    return false;
  }

  static String basic(String userInfo) {
    return "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8));
  }

  /** Whether the text can follow {@code Bearer} in a header. */
  static boolean isToken(String text) {
    return !text.isEmpty() && text.chars().allMatch(c -> c > ' ' && c <= '~');
  }
}
