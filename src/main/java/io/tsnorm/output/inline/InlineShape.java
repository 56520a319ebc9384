package io.tsnorm.output.inline;

import io.tsnorm.config.Format;
import io.tsnorm.config.OutputStyle;
import io.tsnorm.config.PipelineConfig;
import io.tsnorm.config.Problems;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.extract.FlagNames;
import io.tsnorm.json.JsonRewriter;
import io.tsnorm.output.Event;
import io.tsnorm.output.Framing;
import io.tsnorm.output.Output;
import io.tsnorm.output.OutputShape;
import io.tsnorm.registry.RegistryConfig;
import io.tsnorm.type.InlineCheck;
import java.io.Writer;
import java.util.function.UnaryOperator;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/** JSON stays JSON, and Avro stays Avro. Only the timestamps change. */
public final class InlineShape implements OutputShape {
  private final OutputStyle style;
  // Null unless a source has Avro, so that JSON runs without Avro's jar.
  private final @Nullable InlineAvro avro;

  public InlineShape(PipelineConfig config, Problems problems) {
    style = config.style();
    boolean readsAvro = config.sources().stream().anyMatch(source -> source.format().lendsSchema());
    avro = readsAvro ? new InlineAvro(style) : null;
    config.sources().forEach(source -> check(source, problems));
    if (readsAvro) {
      RegistryConfig.requireSubjectsByTopic(config.clientSettings(), problems);
    } else if (config.serializer() != null) {
      problems.add("tsnorm.output.serializer", "is for Avro, and inline output of JSON is JSON");
    }
  }

  private void check(SourceConfig source, Problems problems) {
    Format format = source.format();
    String newField = source.find().newField();
    if (format.isFlat() && newField != null) {
      LineJson.check(source, newField, style.columns(), problems);
    } else if (format.isRewritable()) {
      InlineCheck.check(source, style, problems);
    } else {
      problems.add(
          "tsnorm.output.shape",
          "inline output needs json or avro input, but source %s is %s%s"
              .formatted(
                  source.name(),
                  format.id(),
                  format.isFlat()
                      ? "; to write its lines as JSON, set " + InlineCheck.NEW_FIELD
                      : ""));
    }
    if (newField != null && format.lendsSchema() && !newField.matches("[A-Za-z_]\\w*")) {
      problems.add(InlineCheck.NEW_FIELD, "must be letters, digits and _ to name a field in Avro");
    }
  }

  @Override
  public Writer newWriter(Framing framing) {
    JsonRewriter json = new JsonRewriter(style);
    Writer binary = avro == null ? null : avro.newWriter(json, framing);
    return event -> {
      Format format = event.source().format();
      if (binary != null && format.lendsSchema()) {
        return binary.write(event);
      }
      byte[] value =
          format.isFlat()
              ? LineJson.of(event, json)
              : json.rewrite(event.payload().bytes(), event.times());
      return new Output(value, headersOf(event), null);
    };
  }

  @Override
  public @Nullable Schema fixedSchema() {
    return null;
  }

  @Override
  public boolean needsRegistry() {
    return avro != null;
  }

  @Override
  public boolean writesInPlace() {
    return true;
  }

  @Override
  public @Nullable UnaryOperator<Schema> derivedSchemas(SourceConfig source) {
    return avro != null && source.format().lendsSchema() ? avro.schemasFor(source) : null;
  }

  /** Returns the headers to send. Flags that an earlier job has set do not hold for this one. */
  static Headers headersOf(Event event) {
    Headers headers = event.headers();
    int flags = event.times().flags();
    if (flags == 0 && headers.lastHeader(FlagNames.HEADER) == null) {
      return headers;
    }
    Headers own = new RecordHeaders(headers.toArray()).remove(FlagNames.HEADER);
    return flags == 0 ? own : own.add(FlagNames.HEADER, FlagNames.of(flags));
  }
}
