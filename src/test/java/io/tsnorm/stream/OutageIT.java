package io.tsnorm.stream;

import static io.tsnorm.testing.Records.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.tsnorm.sandbox.Sandbox;
import io.tsnorm.testing.Records;
import io.tsnorm.testing.TestJob;
import io.tsnorm.testing.TsnormProcess;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.avro.Schema;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Outages are waited out, and are never the record's fault. */
class OutageIT {
  private static final Sandbox SANDBOX = Sandbox.start(0, 0);

  private enum Mood {
    HEALTHY,
    DOWN,
    SLOW,
    REFUSING
  }

  private final TestJob job =
      new TestJob(SANDBOX.broker().bootstrapServers(), SANDBOX.registry().url());
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpClient client = HttpClient.newHttpClient();
  private HttpServer gateway;
  private volatile Mood mood = Mood.HEALTHY;

  @BeforeEach
  void putAGatewayBeforeTheRegistry() throws IOException {
    gateway = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    gateway.setExecutor(threads);
    gateway.createContext("/", this::forward);
    gateway.start();
    job.createTopic(job.input, 2)
        .set("tsnorm.input.format", "avro")
        .set("schema.registry.url", "http://127.0.0.1:" + gateway.getAddress().getPort())
        .set("http.read.timeout.ms", "1000")
        .set("max.retries", "0");
  }

  @AfterEach
  void close() {
    job.close();
    gateway.stop(0);
    threads.shutdownNow();
  }

  @AfterAll
  static void closeSandbox() {
    SANDBOX.close();
  }

  @Test
  void knownSchemasFlowWhileTheRestWaitInOrder() {
    mood = Mood.REFUSING;
    try (TsnormProcess process = new TsnormProcess("run", job.file())) {
      process.awaitLog("Waiting for the schema registry").awaitLog("401");
      mood = Mood.HEALTHY;
      send(0, "first", "known");
      List<String> delivered = new ArrayList<>(job.keys(job.output, 1));

      for (Mood trouble : List.of(Mood.DOWN, Mood.SLOW, Mood.REFUSING)) {
        int warnings = count(process, "Waiting for the schema registry");
        mood = trouble;
        send(0, trouble + " before", "known");
        send(0, trouble + " new", "new in " + trouble);
        send(0, trouble + " behind", "known");
        TestJob.soon().until(() -> count(process, "Waiting for the schema registry") > warnings);
        send(1, trouble + " elsewhere", "known");
        delivered.addAll(List.of(trouble + " before", trouble + " elsewhere"));
        assertThat(job.keys(job.output, delivered.size()))
            .containsExactlyInAnyOrderElementsOf(delivered);

        mood = Mood.HEALTHY;
        delivered.addAll(List.of(trouble + " new", trouble + " behind"));
        assertThat(job.keys(job.output, delivered.size()))
            .containsExactlyInAnyOrderElementsOf(delivered);
      }
      assertThat(count(process, "No longer waiting for the schema registry")).isEqualTo(4);
    }
    assertThat(job.read(job.letters)).isEmpty();
  }

  @Test
  void stoppingDuringAnOutageCommitsNothingThatWaits() {
    job.start();
    send(0, "first", "known");
    job.awaitRecords(job.output, 1);
    mood = Mood.DOWN;
    send(0, "before", "known");
    send(0, "waiting", "new before a stop");
    job.awaitRecords(job.output, 2);
    job.stop();
    mood = Mood.HEALTHY;
    job.start();

    assertThat(job.keys(job.output, 3)).containsExactlyInAnyOrder("first", "before", "waiting");
    assertThat(job.read(job.letters)).isEmpty();
  }

  @Test
  void underTheStreamsProtocolTheThreadWaitsPastItsTransaction() {
    job.set("group.protocol", "streams").set("transaction.timeout.ms", "1000");
    try (TsnormProcess process = new TsnormProcess("run", job.file())) {
      send(0, "first", "known");
      job.awaitRecords(job.output, 1);
      mood = Mood.DOWN;
      send(0, "before", "known");
      send(0, "waiting", "new under the streams protocol");
      process.awaitLog("Waiting for the schema registry");
      TestJob.soon()
          .until(
              () ->
                  TestJob.get(job.admin().listTransactions().all()).stream()
                      .noneMatch(open -> open.state() == TransactionState.ONGOING));
      mood = Mood.HEALTHY;

      assertThat(job.keys(job.output, 3)).containsExactlyInAnyOrder("first", "before", "waiting");
      assertThat(job.read(job.letters)).isEmpty();
    }
  }

  @Test
  void resumesUnaidedAfterABrokerRestart() {
    try (TsnormProcess process = new TsnormProcess("run", job.file())) {
      send(0, "before", "known");
      job.awaitRecords(job.output, 1);
      SANDBOX.broker().stop();
      try {
        process.awaitLog("Waiting for the broker");
      } finally {
        SANDBOX.broker().restart();
      }
      send(0, "after", "known");

      assertThat(job.keys(job.output, 2)).containsExactlyInAnyOrder("before", "after");
      assertThat(job.read(job.letters)).isEmpty();
      assertThat(process.terminate()).isZero();
    }
  }

  private static int count(TsnormProcess process, String text) {
    return (int) process.log().lines().filter(line -> line.contains(text)).count();
  }

  private void send(int partition, String key, String edition) {
    Schema schema = Records.eventSchema(edition);
    byte[] value =
        Records.avroEvent(job.register(job.input, schema), schema, "2020-04-29T04:48:15Z");
    TestJob.get(job.send(new ProducerRecord<>(job.input, partition, bytes(key), value)));
  }

  private void forward(HttpExchange exchange) throws IOException {
    try (exchange) {
      switch (mood) {
        case DOWN -> throw new IOException("hang up");
        case SLOW -> Thread.sleep(20_000);
        case REFUSING -> exchange.sendResponseHeaders(401, -1);
        default -> {
          byte[] body = exchange.getRequestBody().readAllBytes();
          HttpRequest request =
              HttpRequest.newBuilder(
                      URI.create(SANDBOX.registry().url() + exchange.getRequestURI()))
                  .method(exchange.getRequestMethod(), HttpRequest.BodyPublishers.ofByteArray(body))
                  .build();
          HttpResponse<byte[]> reply =
              client.send(request, HttpResponse.BodyHandlers.ofByteArray());
          exchange.sendResponseHeaders(reply.statusCode(), reply.body().length);
          exchange.getResponseBody().write(reply.body());
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
