package io.tsnorm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.broker.JobSettings;
import io.tsnorm.cli.print.OutputPrinter;
import io.tsnorm.cli.print.Screen;
import io.tsnorm.cli.print.TimeTable;
import io.tsnorm.config.InputTopics;
import io.tsnorm.config.JobConfig;
import io.tsnorm.config.Settings;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.delivery.Letter;
import io.tsnorm.file.RecordFile;
import io.tsnorm.sandbox.Sandbox;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "demo",
    description =
        "Runs the real job on a throwaway broker, over sample events or FILE, and shows what came out.")
final class DemoCommand extends Subcommand implements Callable<Integer> {
  private static final int MAX_RECORDS = 10_000;

  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "JSON lines. The timestamp is in \"ts\" unless --set path=... says otherwise.")
  private @Nullable String file;

  @Mixin private SetOption set = new SetOption();

  @Override
  public Integer call() throws IOException {
    // Mistakes in the settings or the file should not wait for a broker to start.
    InputTopics input =
        job("127.0.0.1:9", "http://127.0.0.1:9", List.of()).pipeline().inputs().get(0);
    List<DemoRun.Event> events = file == null ? samples() : read(file, input);
    err().say("Starting a broker, a schema registry and the job...");
    DemoRun run = new DemoRun(events);
    try (StopSignal signal = new StopSignal(run::cancel);
        Sandbox sandbox = Sandbox.start(0, 0)) {
      // A file's records are UTF-8 by now, whatever its code page was.
      JobConfig job =
          job(
              sandbox.broker().bootstrapServers(),
              sandbox.registry().url(),
              List.of("input.charset="));
      show(job, events, run.through(job));
      signal.stoppedCleanly();
    }
    return Main.DONE;
  }

  private JobConfig job(String broker, String registry, List<String> last) throws IOException {
    List<String> settings =
        new ArrayList<>(
            file == null ? resource("demo.properties") : List.of("input.topics=events", "path=ts"));
    settings.addAll(List.of("output.topic=normalized", "dead.letter.topic=dead-letters"));
    settings.addAll(set.overrides());
    settings.addAll(last);
    // Last, so that no override can point the demo at a real cluster.
    settings.add("application.id=demo");
    settings.add("bootstrap.servers=" + broker);
    settings.add("schema.registry.url=" + registry);
    return JobSettings.check(Settings.load(List.of(), settings));
  }

  /** Each line is a topic, a space and an event. */
  private static List<DemoRun.Event> samples() throws IOException {
    return resource("demo-events.txt").stream()
        .map(line -> line.split(" ", 2))
        .map(parts -> new DemoRun.Event(parts[0], parts[0], parts[1].getBytes(UTF_8)))
        .toList();
  }

  private List<DemoRun.Event> read(String name, InputTopics input) {
    SourceConfig source = input.source();
    if (!source.format().isDocument()
        || input.names().isEmpty()
        || source.split() != SourceConfig.Split.NONE) {
      throw usageError(
          "demo sends JSON to one topic; for other formats, sources and batches, use try");
    }
    List<DemoRun.Event> events = new ArrayList<>();
    try (InputStream in = FileArgument.open(this, name)) {
      RecordFile records = RecordFile.open(in, source);
      for (RecordFile.Entry entry = records.next(); entry != null; entry = records.next()) {
        if (events.size() == MAX_RECORDS) {
          err().say("Sending the first " + MAX_RECORDS + " records; try reads them all.");
          break;
        }
        events.add(
            new DemoRun.Event(
                String.valueOf(entry.position()), input.names().get(0), entry.value()));
      }
    } catch (IOException e) {
      throw FileArgument.unreadable(name, e);
    }
    return events;
  }

  private void show(
      JobConfig job, List<DemoRun.Event> events, List<ConsumerRecord<byte[], byte[]>> results) {
    Screen out = out();
    TimeTable table = TimeTable.on(out, file == null ? "SOURCE" : "LINE", file == null ? 7 : 5);
    int letters = 0;
    try (OutputPrinter printer = new OutputPrinter(job.pipeline(), out)) {
      for (int i = 0; i < results.size(); i++) {
        DemoRun.Event event = events.get(i);
        Letter letter = Letter.read(results.get(i));
        if (letter == null) {
          printer.row(event.label(), results.get(i), table);
        } else {
          letters++;
          String value =
              letter.value().isEmpty() ? new String(event.value(), UTF_8) : letter.value();
          table.refusal(event.label(), value, letter.code(), letter.message());
        }
      }
    }
    out.println();
    out.say(
        "%s records in: %s normalized, %s dead-lettered."
            .formatted(events.size(), results.size() - letters, letters));
    if (file != null && letters > 0) {
      out.say(
          "Add settings as in --set path=meta.created, or let tsnorm detect FILE propose them.");
    }
  }

  private static List<String> resource(String name) throws IOException {
    try (InputStream in = DemoCommand.class.getResourceAsStream(name)) {
      return new String(Objects.requireNonNull(in).readAllBytes(), UTF_8).lines().toList();
    }
  }
}
