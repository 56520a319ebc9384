package io.tsnorm.cli;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.config.OutputStyle;
import io.tsnorm.config.Settings;
import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.ReadOptions;
import io.tsnorm.encoding.TimestampConverter;
import io.tsnorm.encoding.TimestampException;
import io.tsnorm.encoding.TimestampReader;
import io.tsnorm.extract.Stamp;
import io.tsnorm.extract.TimeText;
import io.tsnorm.type.OutputException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code tsnorm convert}: one value from one encoding to another. */
@Command(
    name = "convert",
    description =
        "Converts a timestamp to another encoding. Wall times are in the zone set, else in UTC.")
final class ConvertCommand extends Subcommand implements Callable<Integer> {
  @Mixin private SetOption set = new SetOption();
  @Mixin private ReferenceOption reference = new ReferenceOption();

  @Option(
      names = "--from",
      completionCandidates = EncodingIds.class,
      paramLabel = "ENCODING",
      description = "The value's encoding (default: auto).")
  private @Nullable String from;

  @Option(
      names = "--to",
      completionCandidates = EncodingIds.class,
      paramLabel = "ENCODING",
      description =
          "Such as rfc3339, unix-millis, filetime, ole or packed. Not needed with --set output.pattern=PATTERN.")
  private @Nullable String to;

  @Parameters(paramLabel = "VALUE", description = "The timestamp; an object or array as JSON.")
  private String value = "";

  @Override
  public Integer call() {
    UnaryOperator<String> converter = converter();
    try {
      out().println(converter.apply(value));
      return Main.DONE;
    } catch (TimestampException e) {
      err().say("tsnorm: " + e.code() + ": " + e.getMessage());
      return Main.FAILED;
    } catch (OutputException e) {
      err().say("tsnorm: " + ErrorCode.OUT_OF_RANGE + ": " + e.getMessage());
      return Main.FAILED;
    }
  }

  private UnaryOperator<String> converter() {
    ReadOptions given = set.alone().readOptions();
    try {
      ReadOptions options = from == null ? given : given.toBuilder().set("encoding", from).build();
      Encoding encoding = to == null ? null : Encoding.of(to);
      OutputStyle style = styleFor(encoding);
      if (style != null) {
        return text -> asInlineOutput(text, options, style);
      }
      if (encoding == null) {
        throw usageError("Missing required option: '--to=ENCODING'");
      }
      TimestampConverter converter = TimestampConverter.of(options, encoding);
      return text -> converter.convert(text, reference.instant());
    } catch (IllegalArgumentException e) {
      throw usageError(String.valueOf(e.getMessage()));
    }
  }

  private @Nullable OutputStyle styleFor(@Nullable Encoding encoding) {
    OutputStyle style = set.alone().chosenStyle();
    if (encoding == null || (style == null && encoding != Encoding.PATTERN)) {
      return style;
    }
    List<String> overrides = new ArrayList<>(set.overrides());
    overrides.add("output.encoding=" + encoding.id());
    return Settings.load(List.of(), overrides).chosenStyle();
  }

  private String asInlineOutput(String text, ReadOptions options, OutputStyle style) {
    ReadOptions.Builder reading = options.toBuilder().set("max.ahead", "").set("max.behind", "");
    TimestampReader reader =
        TimestampReader.of((options.hasZone() ? reading : reading.set("zone", "UTC")).build());
    Stamp stamp = Stamp.of(FieldConfig.MAIN, reader.read(text, reference.instant()));
    return new String(new TimeText(style).text(stamp), StandardCharsets.UTF_8);
  }

  /** What Tab offers after --from and --to. */
  private static final class EncodingIds implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Arrays.stream(Encoding.values()).map(Encoding::id).iterator();
    }
  }
}
