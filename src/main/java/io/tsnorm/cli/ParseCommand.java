package io.tsnorm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.cli.print.ReadingJson;
import io.tsnorm.cli.print.Screen;
import io.tsnorm.encoding.Flag;
import io.tsnorm.encoding.ReadOptions;
import io.tsnorm.encoding.Reading;
import io.tsnorm.encoding.TimestampException;
import io.tsnorm.encoding.TimestampReader;
import io.tsnorm.text.SafeText;
import io.tsnorm.text.Suggest;
import io.tsnorm.time.OffsetInstant;
import io.tsnorm.time.Offsets;
import io.tsnorm.time.Zone;
import io.tsnorm.time.ZoneDatabase;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code tsnorm parse}: one result for each value. */
@Command(name = "parse", description = "Reads timestamps and shows what they mean.")
final class ParseCommand extends Subcommand implements Callable<Integer> {
  // Far more than a value may have, so a longer line is still refused and memory stays bounded.
  private static final int MAX_LINE = 4096;
  private static final int MAX_SHOWN = 1500;

  @Mixin private SetOption set = new SetOption();
  @Mixin private ReferenceOption reference = new ReferenceOption();

  @Option(names = "--json", description = "Print one line of JSON for each value.")
  private boolean json;

  @Option(
      names = "--zone-out",
      paramLabel = "ZONE",
      description = "Also show the time in this zone. Ignored with --json.")
  private @Nullable String zoneOutName;

  @Parameters(paramLabel = "VALUE", description = "Default: one a line from stdin, in UTF-8.")
  private List<String> values = new ArrayList<>();

  private @Nullable Zone zoneOut;
  private int shown;
  private boolean anyRefused;

  static ParseCommand of(PlainArguments plain) {
    ParseCommand command = new ParseCommand();
    command.values = plain.words;
    command.json = plain.json;
    command.set = plain.set;
    command.reference = plain.reference;
    return command;
  }

  @Override
  public Integer call() throws IOException {
    return run(out());
  }

  int run(Screen out) throws IOException {
    ReadOptions options = set.alone().readOptions();
    zoneOut = zoneOutName == null ? null : zoneOut(zoneOutName, options.zoneRules());
    TimestampReader reader = TimestampReader.of(options);
    for (String value : values) {
      show(reader, value, out);
    }
    if (values.isEmpty()) {
      InputStream in = new BufferedInputStream(System.in);
      for (String line = readLine(in); line != null; line = readLine(in)) {
        show(reader, line, out);
        // checkError flushes, so that a person sees each answer and a closed pipe ends the run.
        if ((in.available() == 0 || shown % 1000 == 0) && out.checkError()) {
          return Main.FAILED;
        }
      }
    }
    return anyRefused || out.checkError() ? Main.FAILED : Main.DONE;
  }

  private static @Nullable String readLine(InputStream in) throws IOException {
    int c = in.read();
    if (c < 0) {
      return null;
    }
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (; c >= 0 && c != '\n'; c = in.read()) {
      if (line.size() < MAX_LINE) {
        line.write(c);
      }
    }
    String text = line.toString(UTF_8);
    return text.endsWith("\r") ? text.substring(0, text.length() - 1) : text;
  }

  private void show(TimestampReader reader, String value, Screen out) {
    if (shown++ > 0 && !json) {
      out.println();
    }
    try {
      Reading reading = reader.read(value, reference.instant());
      if (json) {
        out.println(ReadingJson.reading(reading));
      } else {
        describe(reading, out);
      }
    } catch (TimestampException e) {
      anyRefused = true;
      if (json) {
        out.println(ReadingJson.refusal(e.code(), "time", e.getMessage()));
      } else {
        out.say(e.code() + ": " + SafeText.escape(e.getMessage(), MAX_SHOWN));
      }
    }
  }

  private void describe(Reading reading, Screen out) {
    OffsetInstant time = reading.time();
    out.say("", SafeText.escape(reading.original(), MAX_SHOWN));
    out.say("  UTC       ", time.toInstant().toString());
    out.say(
        "  sender    ",
        (reading.flags().contains(Flag.OFFSET_UNKNOWN)
            ? "offset unknown"
            : local(time, time.offsetSeconds())));
    if (zoneOut != null) {
      out.say(
          "  here      ",
          local(time, zoneOut.rules().getOffset(time.toInstant()).getTotalSeconds())
              + " ("
              + zoneOut
              + ")");
    }
    StringJoiner flags = new StringJoiner(" ").setEmptyValue("none");
    for (Flag flag : reading.flags()) {
      flags.add(flag.name());
    }
    String packed = ReadingJson.packedHex(time);
    out.say("  encoding  ", reading.encoding().id());
    out.say("  flags     ", flags.toString());
    out.say("  packed    ", (packed == null ? "none: outside its range" : "0x" + packed));
  }

  private static String local(OffsetInstant time, int offset) {
    String clock = new OffsetInstant(time.epochSecond() + offset, time.nano(), 0).localText();
    return clock.replace('T', ' ').replace('Z', ' ') + Offsets.shortText(offset);
  }

  private Zone zoneOut(String name, ZoneDatabase rules) {
    return rules
        .find(name)
        .orElseThrow(
            () ->
                usageError(
                    "Invalid value for option '--zone-out': unknown zone "
                        + SafeText.quote(name)
                        + Suggest.nearest(name, rules.names())
                            .map(nearest -> "; did you mean " + nearest + "?")
                            .orElse("")));
  }
}
