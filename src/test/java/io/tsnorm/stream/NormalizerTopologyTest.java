package io.tsnorm.stream;

import static io.tsnorm.testing.Records.bytes;
import static io.tsnorm.testing.Records.code;
import static io.tsnorm.testing.Records.event;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.tsnorm.avro.NormalizedEvent;
import io.tsnorm.sandbox.EmbeddedRegistry;
import io.tsnorm.testing.Records;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Properties;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class NormalizerTopologyTest {
  private final Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
  private final EmbeddedRegistry registry = EmbeddedRegistry.start(0);
  private final Properties settings = new Properties();
  private TopologyTestDriver driver;

  @AfterEach
  void close() {
    if (driver != null) {
      driver.close();
    }
    registry.close();
  }

  @Test
  void routesGoodBadAndTombstone() {
    start();
    pipe(event("2020-04-29T04:48:15Z"), now);
    pipe(event("yesterday"), now);
    pipe(null, now);

    assertThat(read("out"))
        .satisfiesExactly(
            good -> assertThat(Records.instant(decode(good))).isEqualTo("2020-04-29T04:48:15Z"),
            tombstone -> assertThat(tombstone.value()).isNull());
    assertThat(read("dlq")).map(letter -> code(letter.headers())).containsExactly("UNRECOGNIZED");
  }

  @Test
  void theOutputCanBeNamedAfterTheInput() {
    settings.put("tsnorm.output.topic", "utc.${topic}");
    start();
    pipe(event("2020-04-29T04:48:15Z"), now);

    assertThat(driver.producedTopicNames()).containsExactly("utc.in");
    assertThat(NormalizerTopology.streamsConfig(settings))
        .containsEntry("producer.retry.backoff.ms", "5");
    settings.put("retry.backoff.ms", "70");
    assertThat(NormalizerTopology.streamsConfig(settings))
        .containsEntry("producer.retry.backoff.ms", "70");
  }

  @Test
  void countsTheKeysThatTheSchemaLeavesOut() {
    settings.put("tsnorm.output.shape", "typed");
    settings.put("tsnorm.output.schema", "config/examples/typed-orders.avsc");
    settings.put("tsnorm.field.shipped.path", "items[*].shipped");
    start();

    pipe("{\"ts\":1588135695,\"id\":1,\"total\":2,\"a\":1,\"b\":2}", now);
    pipe("{\"ts\":1588135695,\"refused\":true}", now);

    assertThat(driver.metrics().values())
        .filteredOn(metric -> metric.metricName().name().equals("dropped-keys-total"))
        .singleElement()
        .satisfies(metric -> assertThat(metric.metricValue()).isEqualTo(2.0));
  }

  @Test
  void theRecordTimestampIsTheReferenceToTheMillisecond() {
    settings.put("tsnorm.on.missing", "record-time");
    start();
    pipe("{}", Instant.EPOCH);
    pipe("{}", now);

    List<TestRecord<byte[], byte[]>> output = read("out");
    assertThat(output).map(r -> Records.instant(decode(r))).containsExactly(Instant.EPOCH, now);
    assertThat(output).map(TestRecord::getRecordTime).containsExactly(Instant.EPOCH, now);
  }

  @Test
  void eventTimeStampsTheRecordUnlessABrokerWouldRefuseIt() {
    settings.put("tsnorm.output.record.timestamp", "event");
    start();
    Instant sent = now.minusSeconds(5);
    pipe(event("2020-04-29T04:48:15.1239Z"), sent);
    pipe(event("1969-12-31T23:59:59Z"), sent);
    pipe(event(now.plus(Duration.ofHours(2)).toString()), sent);

    assertThat(read("out"))
        .map(TestRecord::getRecordTime)
        .containsExactly(Instant.parse("2020-04-29T04:48:15.123Z"), sent, sent);
  }

  @Test
  void downstreamApplicationsGetTheEventTime() {
    start();
    pipe(event("2020-04-29T06:48:15.1239+02:00"), now);
    pipe(event("1960-01-01T00:00:00Z"), now);
    NormalizedEvent specific = new NormalizedEvent();
    specific.setTime(new io.tsnorm.avro.Timestamp());
    specific.getTime().setUtc(Instant.ofEpochMilli(77));

    assertThat(read("out")).map(r -> extract(decode(r))).containsExactly(1_588_135_695_123L, 0L);
    assertThat(extract(specific)).isEqualTo(77);
    assertThat(extract(null)).as("a tombstone without a timestamp").isZero();
  }

  @Test
  void reportsMistakesOfEveryKindTogether() {
    settings.put("tsnorm.zone", "Mars/Olympus");
    settings.put("commit.interval.ms", "soon");
    settings.put("producer.acks", 7);
    settings.put("sasl.jaas.config", "Module required password=two s3cret;");
    settings.put("processing.exception.handler", Object.class);
    settings.put("basic.auth.credentials.source", "USER_INFO");

    assertThatIllegalArgumentException()
        .isThrownBy(this::start)
        .withMessageContainingAll(
            "tsnorm.zone:",
            "commit.interval.ms:",
            "producer.acks:",
            "sasl.jaas.config:",
            "processing.exception.handler:",
            "basic.auth.user.info")
        .withMessageNotContaining("s3cret");
  }

  private void start() {
    settings.put("application.id", "test");
    settings.put("bootstrap.servers", List.of("127.0.0.1:9"));
    settings.put("schema.registry.url", registry.url());
    settings.put("tsnorm.input.topics", "in");
    settings.putIfAbsent("tsnorm.output.topic", "out");
    settings.put("tsnorm.dead.letter.topic", "dlq");
    settings.put("tsnorm.path", "ts");
    driver =
        new TopologyTestDriver(
            NormalizerTopology.build(settings), NormalizerTopology.streamsConfig(settings));
  }

  private void pipe(String value, Instant timestamp) {
    driver
        .createInputTopic("in", new ByteArraySerializer(), new ByteArraySerializer())
        .pipeInput(bytes("k"), bytes(value), timestamp);
  }

  private List<TestRecord<byte[], byte[]>> read(String topic) {
    return driver
        .createOutputTopic(topic, new ByteArrayDeserializer(), new ByteArrayDeserializer())
        .readRecordsToList();
  }

  private static GenericRecord decode(TestRecord<byte[], byte[]> record) {
    return Records.decode(NormalizedEvent.getClassSchema(), record.value());
  }

  private static long extract(Object value) {
    return new EventTimeExtractor().extract(new ConsumerRecord<>("out", 0, 0, null, value), 5);
  }
}
