package io.tsnorm.cli;

import io.tsnorm.broker.ClientKeys;
import io.tsnorm.broker.KafkaChecks;
import io.tsnorm.config.Problems;
import io.tsnorm.config.Settings;
import io.tsnorm.detect.Detector;
import io.tsnorm.detect.report.Proposal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "detect",
    description = "Samples a file or a topic, and prints the settings that read its timestamps.")
final class DetectCommand extends Subcommand implements Callable<Integer> {
  @Parameters(
      arity = "0..1",
      paramLabel = "FILE|CONFIG",
      description =
          "The records (- is stdin); with --topic, the settings that reach the broker, unless TSNORM_ variables do.")
  private String file = "";

  @Option(names = "--topic", paramLabel = "T", description = "Sample this topic's latest records.")
  private @Nullable String topic;

  @Option(
      names = "--schema",
      paramLabel = "FILE.avsc",
      description = "Also write an Avro schema of the sample there, and propose typed output.")
  private @Nullable Path schema;

  @Option(
      names = "--connect",
      description = "Print a connector's lines for the Kafka Connect transform instead.")
  private boolean connect;

  @Mixin private SetOption set = new SetOption();
  @Mixin private ReferenceOption reference = new ReferenceOption();

  @Override
  public Integer call() {
    Proposal proposal = topic == null ? ofFile() : ofTopic(topic);
    out().print(proposal.properties());
    out().flush();
    err().say(proposal.summary());
    return proposal.works() ? Main.DONE : Main.FAILED;
  }

  private Proposal ofFile() {
    if (file.isEmpty()) {
      throw usageError("name a FILE of records, or a --topic");
    }
    Detector detector = detector();
    try (InputStream in = FileArgument.open(this, file)) {
      return detector.ofFile(in, reference.instant());
    } catch (IOException e) {
      throw FileArgument.unreadable(file, e);
    }
  }

  private Proposal ofTopic(String name) {
    List<Path> files = file.isEmpty() ? List.of() : List.of(Path.of(file));
    Settings settings = set.over(files, ClientKeys.all(), err());
    Problems problems = new Problems();
    // The file need not say yet how to read records, but what it does say has to be sound.
    settings.log(problems);
    KafkaChecks.checkClients(settings.clientSettings(), problems);
    problems.throwIfAny();
    return detector().ofTopic(settings.clientSettings(), name);
  }

  private Detector detector() {
    Map<String, String> given = given();
    if (connect) {
      given.putIfAbsent("tsnorm.output.shape", "inline");
      if (schema != null || !"inline".equalsIgnoreCase(given.get("tsnorm.output.shape"))) {
        throw usageError("--connect implies inline output; leave out --schema and output.shape");
      }
      return Detector.forTransform(given);
    }
    if (schema != null) {
      if (!given.getOrDefault("tsnorm.output.shape", "typed").equalsIgnoreCase("typed")
          || given.containsKey("tsnorm.output.schema")) {
        throw usageError(
            "--schema sets output.shape=typed and output.schema itself; leave those out");
      }
      if (isArgument(schema)) {
        throw usageError("--schema would overwrite " + file);
      }
      given.remove("tsnorm.output.shape");
    }
    return new Detector(given, schema);
  }

  private boolean isArgument(Path other) {
    try {
      return !file.isEmpty() && Files.isSameFile(other, Path.of(file));
    } catch (IOException e) {
      // One of the two does not exist.
      return false;
    }
  }

  /** Returns our own keys among the --set options, which answer questions in advance. */
  private Map<String, String> given() {
    Settings settings = set.alone();
    Problems problems = new Problems();
    settings.log(problems);
    problems.throwIfAny();
    Map<String, String> given = new TreeMap<>(settings.describe(Map.of()));
    // A default that is spelled out is an answer too, as find=paths is.
    given.keySet().removeIf(key -> !settings.has(key));
    return given;
  }
}
