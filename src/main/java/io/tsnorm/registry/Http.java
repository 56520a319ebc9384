package io.tsnorm.registry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.tsnorm.text.Causes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Single HTTP exchanges, each bounded in time and size. Closing ends all waiting. */
final class Http implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  static final int MAX_REPLY_BYTES = 8 << 20;

  /** How to connect. The read timeout covers a whole exchange, to the last byte of the reply. */
  record Options(
      Duration connectTimeout,
      Duration readTimeout,
      @Nullable Tls tls,
      @Nullable InetSocketAddress proxy) {}

  /** A reply; its body is a missing node if it was not JSON. */
  record Reply(int status, JsonNode json) {}

  private final HttpClient client;
  private final Duration readTimeout;
  private final Map<Thread, CompletableFuture<?>> underWay = new ConcurrentHashMap<>();
  private final CountDownLatch closed = new CountDownLatch(1);

  Http(Options options) {
    HttpClient.Builder builder =
        HttpClient.newBuilder()
            // Some proxies mishandle the offer to upgrade a plain connection to HTTP/2.
            .version(HttpClient.Version.HTTP_1_1)
            // A redirect could carry the credentials to another host.
            .followRedirects(HttpClient.Redirect.NEVER)
            .connectTimeout(options.connectTimeout());
    if (options.tls() != null) {
      builder.sslContext(options.tls().context()).sslParameters(options.tls().parameters());
    }
    if (options.proxy() != null) {
      builder.proxy(ProxySelector.of(options.proxy()));
    }
    client = builder.build();
    readTimeout = options.readTimeout();
  }

  Reply send(HttpRequest request) throws IOException {
    requireOpen();
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    CompletableFuture<HttpResponse<Void>> exchange = client.sendAsync(request, collectInto(body));
    underWay.put(Thread.currentThread(), exchange);
    try {
      requireOpen();
      // The request's own timeout would stop counting once the headers have arrived.
      HttpResponse<Void> response = exchange.get(readTimeout.toMillis(), TimeUnit.MILLISECONDS);
      return new Reply(response.statusCode(), parse(body.toByteArray()));
    } catch (TimeoutException e) {
      throw new HttpTimeoutException(readTimeout.toMillis() + " ms");
    } catch (ExecutionException | CancellationException e) {
      requireOpen();
      Throwable why = e.getCause() instanceof UncheckedIOException u ? u.getCause() : e.getCause();
      throw why instanceof IOException cause ? cause : new IOException(why);
    } catch (InterruptedException e) {
      throw RegistryException.interrupted();
    } finally {
      underWay.remove(Thread.currentThread());
      exchange.cancel(true);
    }
  }

  /** Waits, unless this is closed or the thread is interrupted first. */
  void pause(Duration duration) {
    try {
      if (closed.await(duration.toNanos(), TimeUnit.NANOSECONDS)) {
        requireOpen();
      }
    } catch (InterruptedException e) {
      throw RegistryException.interrupted();
    }
  }

  /** Says what went wrong and what to check, in words that follow the server's name. */
  static String explain(IOException failure, String urlKey) {
    for (Throwable cause : Causes.of(failure)) {
      if (cause instanceof SSLException) {
        return "failed the TLS handshake ("
            + cause.getMessage()
            + "); check schema.registry.ssl.* and the scheme and host name in "
            + urlKey;
      }
      if (cause instanceof UnresolvedAddressException) {
        return "has a host name that does not resolve; check " + urlKey;
      }
    }
    if (failure instanceof ConnectException || failure instanceof HttpConnectTimeoutException) {
      return "accepts no connection; check that it is running, and " + urlKey;
    }
    if (failure instanceof HttpTimeoutException) {
      return "did not answer within " + failure.getMessage() + " (http.read.timeout.ms)";
    }
    return "broke off the exchange ("
        + failure.getMessage()
        + "); check "
        + urlKey
        + ", and schema.registry.ssl.keystore.* if it wants a client certificate";
  }

  @Override
  public void close() {
    closed.countDown();
    // Java 17 cannot close an HttpClient; its threads and connections go once it is unreachable.
    underWay.values().forEach(exchange -> exchange.cancel(true));
  }

  private void requireOpen() {
    if (closed.getCount() == 0) {
      throw RegistryException.unavailable("the Schema Registry client is closed");
    }
  }

  /** Gives up on a body that is far larger than any schema. */
  private static HttpResponse.BodyHandler<Void> collectInto(ByteArrayOutputStream body) {
    return HttpResponse.BodyHandlers.ofByteArrayConsumer(
        chunk -> {
          chunk.ifPresent(body::writeBytes);
          if (body.size() > MAX_REPLY_BYTES) {
            throw new UncheckedIOException(
                new IOException("the reply is larger than " + (MAX_REPLY_BYTES >> 20) + " MiB"));
          }
        });
  }

  private static JsonNode parse(byte[] body) {
    try {
      return JSON.readTree(body);
    } catch (IOException e) {
      return MissingNode.getInstance();
    }
  }
}
