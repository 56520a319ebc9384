package io.tsnorm.registry;

import io.tsnorm.encoding.SafeText;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import javax.security.auth.login.AppConfigurationEntry;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.jspecify.annotations.Nullable;

/** The {@code basic.auth.*} and {@code bearer.auth.*} settings. */
final class AuthSettings {
  private static final String BASIC_SOURCE = "basic.auth.credentials.source";
  private static final String USER_INFO = "basic.auth.user.info";
  private static final String BEARER_SOURCE = "bearer.auth.credentials.source";
  private static final String TOKEN = "bearer.auth.token";
  private static final String ISSUER = "bearer.auth.issuer.endpoint.url";
  private static final String CLIENT_ID = "bearer.auth.client.id";
  private static final String CLIENT_SECRET = "bearer.auth.client.secret";
  private static final String SCOPE = "bearer.auth.scope";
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

  private @Nullable String fixedHeader;
  private OAuthTokens.@Nullable Grant grant;

  AuthSettings(RegistryKeys keys, List<Endpoint> servers) {
    String source = source(keys);
    switch (source) {
      case "USER_INFO" -> fixedHeader = Credentials.basic(userInfo(keys));
      case "SASL_INHERIT" -> fixedHeader = Credentials.basic(saslUserInfo(keys));
      case "STATIC_TOKEN" -> fixedHeader = "Bearer " + token(keys);
      case "OAUTHBEARER" -> grant = grant(keys);
      default -> {}
    }
    SOURCE_OF.forEach(
        (key, owner) -> {
          if (keys.text(key) != null && !owner.equals(source) && !source.isEmpty()) {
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
    String bearer = choice(keys, BEARER_SOURCE, List.of("STATIC_TOKEN", "OAUTHBEARER"));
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
    String jaas = keys.exactly(SaslConfigs.SASL_JAAS_CONFIG);
    List<AppConfigurationEntry> entries;
    try {
      Map<String, Password> config =
          jaas == null ? Map.of() : Map.of(SaslConfigs.SASL_JAAS_CONFIG, new Password(jaas));
      entries = JaasContext.loadClientContext(config).configurationEntries();
    } catch (RuntimeException e) {
      // Kafka's message may quote part of the password.
      entries = List.of();
    }
    String user = JaasContext.configEntryOption(entries, "username", null);
    String password = JaasContext.configEntryOption(entries, "password", null);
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

  private static OAuthTokens.@Nullable Grant grant(RegistryKeys keys) {
    String neededBy = BEARER_SOURCE + "=OAUTHBEARER";
    String issuer = keys.required(ISSUER, neededBy);
    String client = keys.required(CLIENT_ID, neededBy);
    String authorization = Credentials.basic(client + ":" + keys.required(CLIENT_SECRET, neededBy));
    Duration buffer = Duration.ofSeconds(keys.number(EXPIRY_BUFFER, 300, 0, 3600));
    try {
      return issuer.isEmpty()
          ? null
          : new OAuthTokens.Grant(
              Endpoint.parse(issuer), new Password(authorization), keys.text(SCOPE), buffer);
    } catch (IllegalArgumentException e) {
      keys.problem(ISSUER, String.valueOf(e.getMessage()));
      return null;
    }
  }
}
