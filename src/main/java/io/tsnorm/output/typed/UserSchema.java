package io.tsnorm.output.typed;

import io.tsnorm.config.FormatOptions.CsvOptions;
import io.tsnorm.config.OutputStyle;
import io.tsnorm.config.Problems;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.output.avro.TimestampRecord;
import io.tsnorm.text.SafeText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The schema in {@code output.schema}, with what filling it needs. It does not change once read.
 */
final class UserSchema {
  static final String KEY = "tsnorm.output.schema";

  private final Schema schema;
  private final RecordWriter root;
  private final Map<String, SourceColumns> bySource = new HashMap<>();

  private UserSchema(
      Schema schema,
      List<SourceConfig> sources,
      List<OutputStyle.Column> columns,
      Problems problems) {
    this.schema = schema;
    SchemaCompiler compiler = new SchemaCompiler(schema, sources, columns, problems);
    root = compiler.compile();
    for (SourceConfig source : sources) {
      bySource.put(source.name(), compiler.columnsOf(source));
      if (source.format().hasColumns()
          && CsvOptions.of(source).columns().isEmpty()
          && root.needsNamedColumns()) {
        problems.add(
            source.keyPrefix() + "csv.columns",
            "is needed to fill "
                + KEY
                + " by name; or give each field its column's number as an alias");
      }
    }
  }

  /** Reads the file for the sources that will fill it; null after noting a problem. */
  static @Nullable UserSchema read(
      Path file, List<SourceConfig> sources, List<OutputStyle.Column> columns, Problems problems) {
    String name = SafeText.escape(file.toString(), 200);
    try {
      Schema schema = parse(Files.readString(file));
      if (schema.getType() != Schema.Type.RECORD) {
        problems.add(KEY, name + " must declare a record, not " + schema.getName());
        return null;
      }
      return new UserSchema(schema, sources, columns, problems);
    } catch (NoSuchFileException e) {
      problems.add(KEY, name + ": no such file");
    } catch (IOException e) {
      problems.add(KEY, name + " cannot be read as UTF-8: " + e.getMessage());
    } catch (RuntimeException e) {
      // Avro's parser reports some mistakes as NullPointerException and its like.
      String cause = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
      String hint = cause.contains("Timestamp") ? "; ours is named io.tsnorm.avro.Timestamp" : "";
      problems.add(KEY, name + " is not an Avro schema: " + cause + hint);
    }
    return null;
  }

  /** Our Timestamp and PackedTimestamp may be named without being declared. */
  private static Schema parse(String file) {
    String text = file.startsWith("\uFEFF") ? file.substring(1) : file;
    try {
      return new Schema.Parser().parse(text);
    } catch (RuntimeException alone) {
      if (!String.valueOf(alone.getMessage()).contains(TimestampRecord.SCHEMA.getNamespace())) {
        throw alone;
      }
      Schema.Parser parser = new Schema.Parser();
      parser.parse(TimestampRecord.SCHEMA.toString());
      return parser.parse(text);
    }
  }

  Schema schema() {
    return schema;
  }

  RecordWriter root() {
    return root;
  }

  SourceColumns columnsOf(SourceConfig source) {
    return Objects.requireNonNull(bySource.get(source.name()));
  }
}
