package io.tsnorm.cli;

import io.tsnorm.encoding.ReadOptions;
import io.tsnorm.encoding.TimestampException;
import io.tsnorm.encoding.TimestampReader;
import io.tsnorm.text.SafeText;
import java.time.Instant;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The {@code --reference} option. */
final class ReferenceOption {
  @Option(
      names = "--reference",
      paramLabel = "INSTANT",
      converter = Converter.class,
      description = "Stands in for the Kafka record timestamp (default: now).")
  private Instant instant = Instant.now();

  Instant instant() {
    return instant;
  }

  /** Takes the option's value as picocli would. Returns false if it is no instant. */
  boolean set(String text) {
    try {
      instant = read(text);
      return true;
    } catch (TimestampException e) {
      return false;
    }
  }

  private static Instant read(String text) {
    return TimestampReader.of(ReadOptions.defaults()).read(text).time().toInstant();
  }

  private static final class Converter implements ITypeConverter<Instant> {
    @Override
    public Instant convert(String text) {
      try {
        return read(text);
      } catch (TimestampException e) {
        throw new TypeConversionException(
            SafeText.quote(text) + " is not an instant such as 2024-05-04T10:00:00Z");
      }
    }
  }
}
