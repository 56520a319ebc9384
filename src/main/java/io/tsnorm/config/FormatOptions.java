package io.tsnorm.config;

import io.tsnorm.text.SafeText;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The settings that only one format has. Null and empty mean not set, which is also what each
 * {@code of} gives for a source of another format.
 */
public sealed interface FormatOptions {
  /** The format that each of these settings belongs to. */
  Map<Setting, Format> OWNERS =
      Map.of(
          Setting.REGEX, Format.TEXT,
          Setting.CSV_COLUMNS, Format.CSV,
          Setting.CSV_DELIMITER, Format.CSV,
          Setting.INPUT_DESERIALIZER, Format.AVRO,
          Setting.INPUT_DESCRIPTOR, Format.PROTOBUF,
          Setting.INPUT_MESSAGE, Format.PROTOBUF);

  static FormatOptions read(Format format, Level level) {
    return switch (format) {
      case JSON, KV -> new None();
      case TEXT -> new LineOptions(level.parse(Setting.REGEX, Sources::expression));
      case CSV ->
          new CsvOptions(
              CsvOptions.columnsOf(level.get(Setting.CSV_COLUMNS)),
              level.parse(Setting.CSV_DELIMITER, CsvOptions::delimiterOf));
      case AVRO -> new AvroOptions(level.parse(Setting.INPUT_DESERIALIZER, text -> text));
      case PROTOBUF ->
          new ProtobufOptions(
              level.parse(Setting.INPUT_DESCRIPTOR, Path::of),
              level.parse(Setting.INPUT_MESSAGE, text -> text));
    };
  }

  /** Whether a class of the user's reads the records. */
  default boolean hasUsersClass() {
    return false;
  }

  /** For a format that has no settings of its own. */
  record None() implements FormatOptions {}

  /** For plain text. */
  record LineOptions(@Nullable String regex) implements FormatOptions {
    public static LineOptions of(SourceConfig source) {
      return source.options() instanceof LineOptions own ? own : new LineOptions(null);
    }
  }

  /** For CSV. */
  record CsvOptions(List<String> columns, @Nullable Character delimiter) implements FormatOptions {
    public static CsvOptions of(SourceConfig source) {
      return source.options() instanceof CsvOptions own ? own : new CsvOptions(List.of(), null);
    }

    /** Keeps empty names, which hold the place of columns that nobody reads. */
    private static List<String> columnsOf(String list) {
      return list.isEmpty()
          ? List.of()
          : Pattern.compile(",").splitAsStream(list).map(String::strip).toList();
    }

    private static Character delimiterOf(String text) {
      if (text.equalsIgnoreCase("tab") || text.equals("\\t")) {
        return '\t';
      }
      if (text.length() != 1 || "\"\r\n".contains(text)) {
        throw new IllegalArgumentException(
            SafeText.quote(text) + " is not a delimiter: give one character, or the word tab");
      }
      return text.charAt(0);
    }
  }

  /** For Avro. */
  record AvroOptions(@Nullable String deserializer) implements FormatOptions {
    public static AvroOptions of(SourceConfig source) {
      return source.options() instanceof AvroOptions own ? own : new AvroOptions(null);
    }

    @Override
    public boolean hasUsersClass() {
      return deserializer != null;
    }
  }

  /** For Protobuf. */
  record ProtobufOptions(@Nullable Path descriptor, @Nullable String message)
      implements FormatOptions {
    public static ProtobufOptions of(SourceConfig source) {
      return source.options() instanceof ProtobufOptions own
          ? own
          : new ProtobufOptions(null, null);
    }
  }
}
