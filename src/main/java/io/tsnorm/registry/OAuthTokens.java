package io.tsnorm.registry;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.apache.kafka.common.config.types.Password;
import org.jspecify.annotations.Nullable;

/** Bearer tokens from OAuth's client credentials grant (RFC 6749, section 4.4). */
final class OAuthTokens implements Credentials {
  // For an issuer that states no lifetime. A token that ends sooner is renewed when it is refused.
  private static final long DEFAULT_LIFETIME_SECONDS = 3600;
  private static final long MAX_LIFETIME_SECONDS = 86_400;

  /** Where and how to ask for a token, and how long before its end to ask for the next. */
  record Grant(Endpoint issuer, Password authorization, @Nullable String scope, Duration buffer) {}

  private final Grant grant;
  private final Http http;
  private final LongSupplier nanoTime;
  private @Nullable String header;
  private long renewAt;
  private long expiresAt;

  OAuthTokens(Grant grant, Http http, LongSupplier nanoTime) {
    this.grant = grant;
    this.http = http;
    this.nanoTime = nanoTime;
  }

  @Override
  public synchronized String authorization(Endpoint server) {
    long now = nanoTime.getAsLong();
    String current = header;
    if (current != null && now - renewAt < 0) {
      return current;
    }
    try {
      return fetch(now);
    } catch (RegistryException e) {
      // The buffer exists to ride out a short outage of the issuer.
      if (current != null && nanoTime.getAsLong() - expiresAt < 0) {
        return current;
      }
      throw e;
    }
  }

  @Override
  public synchronized boolean renew(String refused) {
    if (refused.equals(header)) {
      header = null;
    }
    return true;
  }

  private String fetch(long now) {
    JsonNode reply = askIssuer();
    String token = reply.path("access_token").asText("");
    if (!Credentials.isToken(token)) {
      throw failure("sent no usable access_token; check bearer.auth.issuer.endpoint.url");
    }
    long seconds = reply.path("expires_in").asLong(DEFAULT_LIFETIME_SECONDS);
    long lifetime = TimeUnit.SECONDS.toNanos(Math.max(0, Math.min(seconds, MAX_LIFETIME_SECONDS)));
    expiresAt = now + lifetime;
    renewAt = expiresAt - Math.min(grant.buffer().toNanos(), lifetime / 2);
    header = "Bearer " + token;
    return header;
  }

  private JsonNode askIssuer() {
    String scope = grant.scope() == null ? "" : "&scope=" + Endpoint.encode(grant.scope());
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(grant.issuer().url()))
            .header("Authorization", grant.authorization().value())
            .header("Accept", "application/json")
            .header("Content-Type", "application/x-www-form-urlencoded")
            .POST(HttpRequest.BodyPublishers.ofString("grant_type=client_credentials" + scope))
            .build();
    Http.Reply reply;
    try {
      reply = http.send(request);
    } catch (IOException e) {
      throw failure(Http.explain(e, "bearer.auth.issuer.endpoint.url"));
    }
    if (reply.status() != 200) {
      // Only the standard error word is shown: a description may repeat the credentials.
      String error = reply.json().path("error").asText("");
      throw failure(
          "answered HTTP "
              + reply.status()
              + (error.matches("[a-z_]{1,40}") ? " (" + error + ")" : "")
              + "; check bearer.auth.client.id, .client.secret, .scope and .issuer.endpoint.url");
    }
    return reply.json();
  }

  private RegistryException failure(String what) {
    return RegistryException.unavailable(
        "no token for the Schema Registry: the OAuth issuer at " + grant.issuer() + " " + what);
  }
}
