package io.tsnorm.registry;

import io.tsnorm.text.SafeText;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import org.apache.kafka.common.config.types.Password;
import org.jspecify.annotations.Nullable;

/** The {@code basic.auth.*} and {@code bearer.auth.*} settings. */
final class AuthSettings {
  static final String ISSUER = "bearer.auth.issuer.endpoint.url";
  static final String CLIENT_ID = "bearer.auth.client.id";
  static final String CLIENT_SECRET = "bearer.auth.client.secret";
  static final String SCOPE = "bearer.auth.scope";
  static final String POOL = "bearer.auth.identity.pool.id";

  private static final String BASIC_SOURCE = "basic.auth.credentials.source";
  private static final String USER_INFO = "basic.auth.user.info";
  private static final String BEARER_SOURCE = "bearer.auth.credentials.source";
  private static final String INHERITED_OAUTH = "SASL_OAUTHBEARER_INHERIT";
  private static final String TOKEN = "bearer.auth.token";
  private static final String EXPIRY_BUFFER = "bearer.auth.cache.expiry.buffer.seconds";

  /** The source that each key belongs to. */
  private static final Map<String, String> SOURCE_OF =
      new TreeMap<>(
          Map.of(
              USER_INFO, "USER_INFO",
              TOKEN, "STATIC_TOKEN",
              ISSUER, "OAUTHBEARER",
              CLIENT_ID, "OAUTHBEARER",
              CLIENT_SECRET, "OAUTHBEARER",
              SCOPE, "OAUTHBEARER",
              EXPIRY_BUFFER, "OAUTHBEARER"));

  final @Nullable String identityPool;
  private @Nullable String fixedHeader;
  private OAuthTokens.@Nullable Grant grant;

  AuthSettings(RegistryKeys keys, List<Endpoint> servers) {
    String source = source(keys);
    BrokerLogin inherited = source.equals(INHERITED_OAUTH) ? new BrokerLogin(keys) : null;
    identityPool = optional(POOL, keys, inherited);
    switch (source) {
      case "USER_INFO" -> fixedHeader = Credentials.basic(userInfo(keys));
      case "SASL_INHERIT" -> fixedHeader = Credentials.basic(saslUserInfo(keys));
      case "STATIC_TOKEN" -> fixedHeader = "Bearer " + token(keys);
      case "OAUTHBEARER", INHERITED_OAUTH -> grant = grant(keys, inherited);
      default -> {}
    }
    String family = inherited == null ? source : "OAUTHBEARER";
    SOURCE_OF.forEach(
        (key, owner) -> {
          if (keys.text(key) != null && !owner.equals(family) && !source.isEmpty()) {
            keys.problem(key, "belongs to the credentials source " + owner + ", not " + source);
          }
        });
    if (isSet() && servers.stream().anyMatch(server -> server.userInfo() != null)) {
      keys.problem("url", "holds credentials, but their source is " + source + "; keep one");
    }
  }

  /** Whether the settings give credentials other than in a URL. */
  boolean isSet() {
    return fixedHeader != null || grant != null;
  }

  @Nullable Endpoint issuer() {
    return grant == null ? null : grant.issuer();
  }

  Credentials credentials(Http http, LongSupplier nanoTime) {
    if (grant != null) {
      return new OAuthTokens(grant, http, nanoTime);
    }
    return server -> server.userInfo() == null ? fixedHeader : Credentials.basic(server.userInfo());
  }

  /** Returns the source that is named, else the one implied by the other keys; "" if invalid. */
  private static String source(RegistryKeys keys) {
    String basic = choice(keys, BASIC_SOURCE, List.of("URL", "USER_INFO", "SASL_INHERIT"));
    String bearer =
        choice(keys, BEARER_SOURCE, List.of("STATIC_TOKEN", "OAUTHBEARER", INHERITED_OAUTH));
    if (basic != null && bearer != null) {
      keys.problem(BEARER_SOURCE, "cannot be combined with " + BASIC_SOURCE + "; keep one");
      return "";
    }
    if (basic != null) {
      return basic;
    }
    if (bearer != null) {
      return bearer;
    }
    return SOURCE_OF.entrySet().stream()
        .filter(entry -> keys.text(entry.getKey()) != null)
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse("URL");
  }

  private static @Nullable String choice(RegistryKeys keys, String key, List<String> allowed) {
    String value = keys.text(key);
    if (value == null) {
      return null;
    }
    String source = value.toUpperCase(Locale.ROOT);
    if (allowed.contains(source)) {
      return source;
    }
    // Only a word is echoed: a secret is easily put under the wrong one of these keys.
    String shown = value.matches("[A-Z_]{1,30}") ? ", not " + SafeText.quote(value) : "";
    keys.problem(key, "must be one of " + String.join(", ", allowed) + shown);
    return "";
  }

  private static String userInfo(RegistryKeys keys) {
    String userInfo = keys.required(USER_INFO, BASIC_SOURCE + "=USER_INFO");
    if (!userInfo.isEmpty() && !userInfo.contains(":")) {
      keys.problem(USER_INFO, "must have the form user:password");
    }
    return userInfo;
  }

  private static String saslUserInfo(RegistryKeys keys) {
    BrokerLogin login = new BrokerLogin(keys);
    String user = login.option("username");
    String password = login.option("password");
    if (user == null || password == null) {
      keys.problem(
          BASIC_SOURCE, "SASL_INHERIT needs a valid sasl.jaas.config with username and password");
    }
    return user + ":" + password;
  }

  private static String token(RegistryKeys keys) {
    String token = keys.required(TOKEN, BEARER_SOURCE + "=STATIC_TOKEN");
    if (!token.isEmpty() && !Credentials.isToken(token)) {
      keys.problem(TOKEN, "must be the token alone, in ASCII and without spaces");
    }
    return token;
  }

  private static OAuthTokens.@Nullable Grant grant(
      RegistryKeys keys, @Nullable BrokerLogin inherited) {
    String issuer = required(ISSUER, keys, inherited);
    String client = required(CLIENT_ID, keys, inherited);
    String secret = required(CLIENT_SECRET, keys, inherited);
    Password authorization = new Password(Credentials.basic(client + ":" + secret));
    String scope = optional(SCOPE, keys, inherited);
    Duration buffer = Duration.ofSeconds(keys.number(EXPIRY_BUFFER, 300, 0, 3600));
    try {
      return issuer.isEmpty()
          ? null
          : new OAuthTokens.Grant(Endpoint.parse(issuer), authorization, scope, buffer);
    } catch (IllegalArgumentException e) {
      String origin = keys.text(ISSUER) == null ? "as inherited from the broker's settings, " : "";
      keys.problem(ISSUER, origin + e.getMessage());
      return null;
    }
  }

  private static @Nullable String optional(
      String key, RegistryKeys keys, @Nullable BrokerLogin inherited) {
    String own = keys.text(key);
    return own != null || inherited == null ? own : inherited.inPlaceOf(key);
  }

  private static String required(String key, RegistryKeys keys, @Nullable BrokerLogin inherited) {
    String value = optional(key, keys, inherited);
    if (value != null && !value.isEmpty()) {
      return value;
    }
    String source =
        inherited == null
            ? "OAUTHBEARER"
            : INHERITED_OAUTH + ", since the sasl. settings hold none";
    return keys.required(key, BEARER_SOURCE + "=" + source);
  }
}
