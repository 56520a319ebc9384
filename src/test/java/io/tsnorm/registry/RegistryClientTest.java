package io.tsnorm.registry;

import static io.tsnorm.registry.Clients.assertFails;
import static io.tsnorm.registry.Clients.client;
import static io.tsnorm.registry.RegistryException.Kind.REJECTED;
import static io.tsnorm.registry.RegistryException.Kind.UNAVAILABLE;
import static io.tsnorm.sandbox.RestCalls.record;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tsnorm.registry.RegistryClient.WriterSchema;
import io.tsnorm.sandbox.EmbeddedRegistry;
import io.tsnorm.sandbox.RestCalls;
import java.util.UUID;
import org.apache.avro.Schema;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The client against the sandbox registry. */
class RegistryClientTest {
  private static final String MANUAL = "auto.register.schemas=false";
  private static final String A = "{'name':'a','type':'int'}";
  private static final String OURS = record("shop.Order", A);
  private static final String WIDER =
      record("shop.Order", A, "{'name':'b','type':'int','default':0}");
  private static final String OTHER = record("shop.Order", "{'name':'a','type':'string'}");

  private final EmbeddedRegistry registry = EmbeddedRegistry.start(0);
  private final RestCalls rest = new RestCalls(registry);

  @AfterEach
  void stop() {
    registry.close();
  }

  @ParameterizedTest
  @CsvSource({
    "'', out-value",
    "io.confluent.kafka.serializers.subject.TopicNameStrategy, out-value",
    "io.confluent.kafka.serializers.subject.RecordNameStrategy, shop.Order",
    "io.confluent.kafka.serializers.subject.AssociatedNameStrategy, out-value",
    "TopicRecordNameStrategy, out-shop.Order"
  })
  void registersOnceUnderTheStrategysSubject(String strategy, String subject) throws Exception {
    RegistryClient client = client(registry.url(), "value.subject.name.strategy=" + strategy);
    assertThat(client.writerSchema("out", parse(OURS))).isEqualTo(new WriterSchema(1, parse(OURS)));
    long requests = registry.requestCount();
    client.writerSchema("out", parse(OURS));
    assertThat(registry.requestCount()).isEqualTo(requests);
    assertThat(rest.get("/subjects")).hasToString("[\"" + subject + "\"]");
  }

  @Test
  void verifyChangesNothingAndAgreesWithRegistering() throws Exception {
    RegistryClient client = client(registry.url());
    client.ping();
    client.verify("out", parse(OURS));
    assertThat(rest.get("/subjects")).isEmpty();

    rest.register("out-value", OURS);
    client.verify("out", parse(OURS));
    client.verify("out", parse(WIDER));
    assertFails(REJECTED, () -> client.verify("out", parse(OTHER)))
        .contains("incompatible", "\"out-value\"", "TYPE_MISMATCH");
    assertFails(REJECTED, () -> client.writerSchema("out", parse(OTHER)))
        .contains("incompatible", "\"out-value\"", "TYPE_MISMATCH");
    assertThat(rest.get("/subjects/out-value/versions")).hasToString("[1]");
  }

  @Test
  void withoutAutoRegistrationTheSchemaMustBeThere() throws Exception {
    rest.register("out-value", WIDER);
    RegistryClient client = client(registry.url(), MANUAL);
    assertFails(REJECTED, () -> client.writerSchema("out", parse(OURS)))
        .contains("not registered", "auto.register.schemas");
    assertFails(REJECTED, () -> client.verify("elsewhere", parse(WIDER)));
    assertThat(client.writerSchema("out", parse(WIDER)).id()).isEqualTo(1);
  }

  @Test
  void writesWithTheLatestVersionOrAGivenId() throws Exception {
    rest.register("out-value", OURS);
    rest.register("out-value", WIDER);
    assertThat(writerSchema("use.latest.version=true"))
        .isEqualTo(new WriterSchema(2, parse(WIDER)));
    assertThat(writerSchema("use.schema.id=2")).isEqualTo(new WriterSchema(2, parse(WIDER)));
    assertFails(REJECTED, () -> writerSchema("use.schema.id=3")).contains("no schema 3");
  }

  @Test
  void theChosenSchemaMustHoldOurRecordsUnlessTheCheckIsOff() throws Exception {
    assertFails(REJECTED, () -> writerSchema("use.latest.version=true")).contains("no version");
    rest.register("out-value", OTHER);
    assertFails(REJECTED, () -> writerSchema("use.latest.version=true")).contains("/fields/0");
    assertFails(REJECTED, () -> writerSchema("use.schema.id=1")).contains("use.schema.id");

    RegistryClient lax =
        client(registry.url(), MANUAL, "use.schema.id=1", "id.compatibility.strict=false");
    assertThat(lax.writerSchema("out", parse(OURS)).schema()).isEqualTo(parse(OTHER));
  }

  @Test
  void aChosenSchemaThatCountsTimeOtherwiseIsNeverUsed() throws Exception {
    String layout =
        record(
            "R",
            "{'name':'at','type':['null',{'type':'array','items':{'type':'long','logicalType':'timestamp-%s'}}]}");
    rest.register("out-value", layout.formatted("millis"));
    RegistryClient lax =
        client(registry.url(), MANUAL, "use.schema.id=1", "id.compatibility.strict=false");

    assertThat(lax.writerSchema("out", parse(layout.formatted("millis"))).id()).isOne();
    assertFails(REJECTED, () -> lax.writerSchema("out", parse(layout.formatted("micros"))))
        .contains("\"at\" is timestamp-millis there, and timestamp-micros in the output");
  }

  @Test
  void resolvesSharedAndNestedReferencesByIdAndByGuid() throws Exception {
    String base = "{'name':'base','type':'Base'}";
    rest.register("Base", record("Base", A));
    rest.register("Left", record("Left", base), "Base");
    rest.register("Right", record("Right", base), "Base");
    String top = record("Top", "{'name':'l','type':'Left'}", "{'name':'r','type':'Right'}");
    JsonNode registered = rest.register("in-value", top, "Left", "Right");

    RegistryClient client = client(registry.url());
    Schema schema = client.schema(SchemaId.of(registered.path("id").asInt()), "in");

    assertThat(schema.getField("r").schema().getField("base").schema())
        .isEqualTo(parse(record("Base", A)));
    UUID guid = UUID.fromString(registered.path("guid").asText());
    assertThat(client.schema(SchemaId.of(guid), "in")).isEqualTo(schema);
  }

  @Test
  void knownSchemasOutlastAnOutageAndOthersFollowAfterIt() throws Exception {
    rest.register("in-value", OURS);
    rest.register("in-value", WIDER);
    RegistryClient client = client(registry.url());
    client.schema(SchemaId.of(1), "in");

    registry.stop();
    assertThat(client.isKnown(SchemaId.of(1), "in")).isTrue();
    assertThat(client.schema(SchemaId.of(1), "in")).isEqualTo(parse(OURS));
    assertFails(UNAVAILABLE, () -> client.schema(SchemaId.of(2), "in"));

    registry.restart();
    assertThat(client.schema(SchemaId.of(2), "in")).isEqualTo(parse(WIDER));
  }

  @Test
  void aWrongBasePathIsAnOutage() {
    RegistryClient client = client(registry.url() + "/wrong");
    assertFails(UNAVAILABLE, client::ping).contains("path");
    assertFails(UNAVAILABLE, () -> client.schema(SchemaId.of(1), "in"));
    assertFails(UNAVAILABLE, () -> client.verify("out", parse(OURS)));
  }

  private WriterSchema writerSchema(String mode) {
    return client(registry.url(), MANUAL, mode).writerSchema("out", parse(OURS));
  }

  private static Schema parse(String schema) {
    return new Schema.Parser().parse(schema.replace('\'', '"'));
  }
}
