package io.tsnorm.sandbox;

import static io.tsnorm.sandbox.RestCalls.record;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EmbeddedRegistryTest {
  private static final String A = "{'name':'a','type':'int'}";
  private static final String B = "{'name':'b','type':'int'}";
  private static final String B_WITH_DEFAULT = "{'name':'b','type':'int','default':0}";

  private final EmbeddedRegistry registry = EmbeddedRegistry.start(0);
  private final RestCalls rest = new RestCalls(registry);

  @AfterEach
  void stop() {
    registry.close();
  }

  @Test
  void aSchemaHasOneIdWhateverItsLayoutOrSubject() throws Exception {
    JsonNode first = rest.register("s", record("R", A));
    rest.register("s", record("R", A, B_WITH_DEFAULT));
    assertThat(rest.register("s", record("R", A).replace(",", " , "))).isEqualTo(first);
    assertThat(rest.register("x%2Fy+z", record("R", A)).path("id").asInt()).isEqualTo(1);

    assertThat(rest.get("/subjects")).hasToString("[\"s\",\"x/y+z\"]");
    assertThat(rest.get("/subjects/s/versions")).hasToString("[1,2]");
    assertThat(rest.get("/subjects/s/versions/latest").path("id").asInt()).isEqualTo(2);
    assertThat(rest.post("/subjects/s", record("R", A)).json()).isEqualTo(first);
    assertThat(rest.get("/schemas/ids/1/subjects")).hasToString("[\"s\",\"x/y+z\"]");
    assertThat(rest.get("/schemas/ids/2/versions").at("/0/version").asInt()).isEqualTo(2);
    assertThat(rest.get("/schemas/guids/" + first.path("guid").asText()))
        .isEqualTo(rest.get("/schemas/ids/1"));
    assertThat(rest.get("/subjects/s/versions/1/schema"))
        .isEqualTo(rest.get("/schemas/ids/1/schema"))
        .hasToString(record("R", A).replace('\'', '"'));
  }

  // The subject holds {a}, then {a, b with a default}; each candidate is judged against both.
  @ParameterizedTest
  @CsvSource({
    "NONE, true, true",
    "BACKWARD, true, true",
    "BACKWARD_TRANSITIVE, false, true",
    "FORWARD, true, false",
    "FULL, true, false",
    "FULL_TRANSITIVE, false, false"
  })
  void appliesEachLevel(String level, boolean requiringB, boolean droppingA) throws Exception {
    rest.register("s", record("R", A));
    rest.register("s", record("R", A, B_WITH_DEFAULT));
    rest.send("PUT", "/config/s", "{\"compatibility\":\"" + level + "\"}");
    assertThat(rest.get("/config/s").path("compatibilityLevel").asText()).isEqualTo(level);

    JsonNode check = rest.post("/compatibility/subjects/s/versions", record("R", A, B)).json();
    assertThat(check.path("is_compatible").asBoolean()).isEqualTo(requiringB);
    assertThat(rest.post("/subjects/s/versions", record("R", B_WITH_DEFAULT)).status())
        .isEqualTo(droppingA ? 200 : 409);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          GET  | /subjects/none/versions  | ''                      | 404 | 40401
          GET  | /subjects/s/versions/9   | ''                      | 404 | 40402
          GET  | /schemas/ids/9           | ''                      | 404 | 40403
          GET  | /schemas/guids/x         | ''                      | 404 | 40403
          POST | /subjects/s              | {"schema":"[]"}         | 404 | 40403
          GET  | /config/s                | ''                      | 404 | 40408
          POST | /subjects/s/versions     | {"schema":"[]"}         | 409 | 40901
          POST | /subjects/s/versions     | {"schema":"{}"}         | 422 | 42201
          POST | /subjects/s/versions     | {"schemaType":"JSON"}   | 422 | 42201
          POST | /subjects/s/versions     | ''                      | 422 | 42201
          GET  | /subjects/s/versions/0   | ''                      | 422 | 42202
          PUT  | /config                  | {"compatibility":"UP"}  | 422 | 42203
          POST | /subjects/s/versions     | {torn                   | 400 | 400
          GET  | /associations/resources  | ''                      | 404 | 404
          """)
  void usesConfluentsErrorCodes(String method, String path, String body, int status, int code)
      throws Exception {
    rest.register("s", record("R", A));
    RestCalls.Reply reply = rest.send(method, path, body);
    assertThat(reply.status()).isEqualTo(status);
    assertThat(reply.json().path("error_code").asInt()).isEqualTo(code);
  }

  @Test
  void aDeletedSubjectStartsAfreshAndKeepsItsIds() throws Exception {
    rest.register("s", record("R", A));
    assertThat(rest.send("DELETE", "/subjects/s", "").json()).hasToString("[1]");
    assertThat(rest.get("/subjects")).isEmpty();
    assertThat(rest.register("s", "'string'").path("version").asInt()).isEqualTo(2);
    assertThat(rest.get("/subjects/s/versions/1?deleted=true").path("id").asInt()).isEqualTo(1);
  }

  @Test
  void keepsItsPortAndSchemasOverARestart() throws Exception {
    rest.register("s", record("R", A));
    String url = registry.url();
    assertThatThrownBy(() -> EmbeddedRegistry.start(URI.create(url).getPort()))
        .hasMessageContaining("the registry cannot listen on " + URI.create(url).getAuthority());

    registry.stop();
    assertThatThrownBy(() -> rest.get("/subjects")).isInstanceOf(IOException.class);
    registry.restart();

    assertThat(registry.url()).isEqualTo(url);
    assertThat(rest.get("/subjects")).hasToString("[\"s\"]");
    assertThat(registry.requestCount()).isEqualTo(2);
  }
}
