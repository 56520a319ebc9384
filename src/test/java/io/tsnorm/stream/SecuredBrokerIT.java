package io.tsnorm.stream;

import static io.tsnorm.testing.Records.event;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tsnorm.cli.Cli;
import io.tsnorm.sandbox.EmbeddedBroker;
import io.tsnorm.testing.TestJob;
import io.tsnorm.testing.TsnormProcess;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The job and the commands against SASL, with exactly the ACLs that the manual lists. */
class SecuredBrokerIT {
  private static final String MODULE =
      "org.apache.kafka.common.security.plain.PlainLoginModule required ";
  private static final String SECRET = "pw-7f3a9";

  private static EmbeddedBroker broker;
  private static String saslAddress;

  private final TestJob job =
      new TestJob(broker.bootstrapServers(), TestJob.sharedSandbox().registry().url())
          .set("bootstrap.servers", saslAddress)
          .set("security.protocol", "SASL_PLAINTEXT")
          .set("sasl.mechanism", "PLAIN");

  @BeforeAll
  static void startBroker() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      saslAddress = "127.0.0.1:" + free.getLocalPort();
    }
    broker =
        EmbeddedBroker.start(
            0,
            Map.of(
                "listeners",
                "SASL_PLAINTEXT://" + saslAddress,
                "advertised.listeners",
                "SASL_PLAINTEXT://" + saslAddress,
                "sasl.enabled.mechanisms",
                "PLAIN",
                "listener.name.sasl_plaintext.plain.sasl.jaas.config",
                MODULE + "user_job=\"" + SECRET + "\";",
                "authorizer.class.name",
                "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                "super.users",
                "User:ANONYMOUS"));
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  @AfterEach
  void close() {
    job.close();
  }

  @Test
  void theDocumentedAclsAreEnough() throws IOException {
    job.createTopic(job.input, 1);
    TestJob.get(job.admin().createAcls(documentedAcls()).all());
    job.send("good", event("2020-04-29T04:48:15Z"));
    job.send("wall", event("2020-04-29 04:48:15"));
    logInWith("${env:KAFKA_PASSWORD}");

    try (TsnormProcess run =
        new TsnormProcess(
            Map.of("KAFKA_PASSWORD", SECRET),
            "io.tsnorm.cli.Main",
            "run",
            job.file(),
            "--set",
            "log.level=debug",
            "--set",
            "log.kafka.level=info")) {
      run.awaitLog("Running: ");
      job.awaitRecords(job.letters, 1);
      assertThat(run.terminate()).isZero();
      assertThat(run.log()).doesNotContain(SECRET, "AuthorizationException");
    }

    logInWith(SECRET);
    job.set("tsnorm.zone", "UTC");
    for (String command :
        List.of(
            "check",
            "dlq summary",
            "dlq show",
            "dlq replay",
            "tail",
            "detect --topic " + job.input)) {
      Cli result = job.cli(command.split(" "));
      assertThat(result.exit()).as(command + ": " + result).isZero();
      assertThat(result.toString()).doesNotContain(SECRET);
    }
    assertThat(job.keys(job.output, 2)).containsExactly("good", "wall");
  }

  @Test
  void anOutputOfItsOwnWaitsForEachGrant() throws IOException {
    String output = "utc." + job.input;
    job.createTopic(job.input, 1)
        .set("tsnorm.output.topic", "utc.${topic}")
        .send("k", event("2020-04-29T04:48:15Z"));
    TestJob.get(job.admin().createAcls(documentedAcls()).all());
    logInWith(SECRET);
    job.start();

    TestJob.soon().until(() -> job.running().health().text().matches(".*utc[.].*grant the ACLs.*"));
    grantOnOutputs(AclOperation.CREATE, AclOperation.DESCRIBE_CONFIGS, AclOperation.READ);
    TestJob.soon().until(() -> job.running().health().text().contains("no WRITE permission"));
    grantOnOutputs(AclOperation.WRITE);

    assertThat(job.keys(output, 1)).containsExactly("k");
    assertThat(job.cli("tail").out()).contains(output);
  }

  private void grantOnOutputs(AclOperation... operations) {
    ResourcePattern outputs = new ResourcePattern(ResourceType.TOPIC, "utc.", PatternType.PREFIXED);
    TestJob.get(
        job.admin()
            .createAcls(
                Stream.of(operations)
                    .map(
                        operation ->
                            new AclBinding(
                                outputs,
                                new AccessControlEntry(
                                    "User:job", "*", operation, AclPermissionType.ALLOW)))
                    .toList())
            .all());
  }

  @Test
  void aWrongPasswordIsFatalAndNotShown() {
    logInWith("wrong-" + SECRET);

    Cli check = job.cli("check");

    assertThat(check.exit()).isOne();
    assertThat(check.out()).contains("Authentication failed", "sasl.").doesNotContain(SECRET);
    assertThatThrownBy(() -> TestJob.get(job.start()))
        .hasMessageContaining("Authentication failed");
  }

  @Test
  void aMissingAclIsNamedRatherThanTakenForAMissingTopic() {
    job.createTopic(job.input, 1);
    logInWith(SECRET);

    assertThat(job.cli("check").out())
        .contains(job.input, "grant the ACLs")
        .doesNotContain("not exist");
    assertThatThrownBy(() -> TestJob.get(job.start())).hasMessageContaining("grant the ACLs");
  }

  private void logInWith(String password) {
    job.set("sasl.jaas.config", MODULE + "username=\"job\" password=\"" + password + "\";");
  }

  /** Reads rows such as: | topic | `INPUT` | `Read`, `DescribeConfigs` | ... */
  private List<AclBinding> documentedAcls() throws IOException {
    Matcher row =
        Pattern.compile(
                "(?m)^\\| (topic|group|transactional id) \\| `([^`]+)`( \\(prefix\\))? \\| ([^|]+) \\|")
            .matcher(Files.readString(Path.of("docs/operations.md")));
    List<AclBinding> acls = new ArrayList<>();
    while (row.find()) {
      String name =
          row.group(2)
              .replace("INPUT", job.input)
              .replace("OUTPUT", job.output)
              .replace("DEAD_LETTERS", job.letters)
              .replace("APPLICATION_ID", job.id);
      ResourcePattern resource =
          new ResourcePattern(
              named(ResourceType.values(), row.group(1)),
              name,
              row.group(3) == null ? PatternType.LITERAL : PatternType.PREFIXED);
      for (String operation : row.group(4).split(", ")) {
        AclOperation allowed = named(AclOperation.values(), operation);
        acls.add(
            new AclBinding(
                resource,
                new AccessControlEntry("User:job", "*", allowed, AclPermissionType.ALLOW)));
      }
    }
    return acls;
  }

  private static <E extends Enum<E>> E named(E[] values, String text) {
    return List.of(values).stream()
        .filter(value -> value.name().replace("_", "").equalsIgnoreCase(text.replaceAll("\\W", "")))
        .findFirst()
        .orElseThrow();
  }
}
