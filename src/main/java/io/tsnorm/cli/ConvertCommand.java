package io.tsnorm.cli;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.ReadOptions;
import io.tsnorm.encoding.TimestampConverter;
import io.tsnorm.encoding.TimestampException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.concurrent.Callable;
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
      required = true,
      description = "Such as rfc3339, unix-millis, filetime, ole or packed.")
  private String to = "";

  @Parameters(paramLabel = "VALUE", description = "The timestamp; an object or array as JSON.")
  private String value = "";

  @Override
  public Integer call() {
    TimestampConverter converter = converter(set.alone().readOptions());
    try {
      out().println(converter.convert(value, reference.instant()));
      return Main.DONE;
    } catch (TimestampException e) {
      err().say("tsnorm: " + e.code() + ": " + e.getMessage());
      return Main.FAILED;
    }
  }

  private TimestampConverter converter(ReadOptions options) {
    try {
      return TimestampConverter.of(
          from == null ? options : options.toBuilder().set("encoding", from).build(),
          Encoding.of(to));
    } catch (IllegalArgumentException e) {
      throw usageError(String.valueOf(e.getMessage()));
    }
  }

  /** What Tab offers after --from and --to. */
  private static final class EncodingIds implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Arrays.stream(Encoding.values()).map(Encoding::id).iterator();
    }
  }
}
