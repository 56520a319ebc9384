package io.tsnorm.output.typed;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.tsnorm.config.OutputStyle;
import io.tsnorm.config.PipelineConfig;
import io.tsnorm.config.Problems;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.config.SourceConfig.Format;
import io.tsnorm.input.avro.AvroPayload;
import io.tsnorm.output.Event;
import io.tsnorm.output.Framing;
import io.tsnorm.output.Output;
import io.tsnorm.output.OutputException;
import io.tsnorm.output.OutputShape;
import java.io.Writer;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Avro input keeps its fields and gains timestamps. JSON, CSV and kv fill the user's schema. */
public final class TypedShape implements OutputShape {
  private static final int MAX_DERIVED = 1000;

  /** One of the two is null. */
  private record Derivation(@Nullable DerivedSchema derived, @Nullable OutputException refusal) {}

  private record Key(String source, Schema input) {}

  private final OutputStyle style;
  private final @Nullable UserSchema userSchema;
  private final Cache<Key, Derivation> derivations =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(MAX_DERIVED).build();

  public TypedShape(PipelineConfig config, Problems problems) {
    for (SourceConfig source : config.sources()) {
      if (source.format() == Format.AVRO) {
        DerivedSchema.check(source, config.style().columns(), problems);
      } else if (!fillsSchema(source)) {
        problems.add(
            "tsnorm.output.shape",
            "typed output needs json, csv, kv or avro input, but source %s is %s"
                .formatted(source.name(), source.format().id()));
      }
    }
    style = config.style();
    userSchema = userSchema(config, problems);
  }

  /** Whether typed output takes this source's schema from {@code output.schema}. */
  public static boolean fillsSchema(SourceConfig source) {
    return source.format() == Format.JSON
        || source.format() == Format.CSV
        || source.format() == Format.KV;
  }

  private static @Nullable UserSchema userSchema(PipelineConfig config, Problems problems) {
    List<SourceConfig> filling = config.sources().stream().filter(TypedShape::fillsSchema).toList();
    if (config.outputSchema() == null) {
      if (!filling.isEmpty() && !problems.mentions(UserSchema.KEY)) {
        problems.add(
            UserSchema.KEY,
            "is required: the .avsc file that typed output fills from JSON, CSV or kv");
      }
      return null;
    }
    if (filling.isEmpty()) {
      problems.add(
          UserSchema.KEY,
          "is only for JSON, CSV and kv input; for Avro input the schema is derived");
      return null;
    }
    return UserSchema.read(config.outputSchema(), filling, config.style().columns(), problems);
  }

  @Override
  public Writer newWriter(Framing framing) {
    SchemaFiller filler = userSchema == null ? null : new SchemaFiller(userSchema);
    return new Writer() {
      private @Nullable Key lastKey;
      private @Nullable DerivedSchema last;

      @Override
      public Output write(Event event) {
        Stamps stamps = new Stamps(event, style.chosenPrecision());
        if (event.payload() instanceof AvroPayload avro) {
          Key key = new Key(event.source().name(), avro.data().schema());
          if (last == null || !key.equals(lastKey)) {
            last = derive(event.source(), key.input());
            lastKey = key;
          }
          byte[] encoded = last.encode(avro.data().bytes(), avro.data().offset(), stamps);
          return framing.frame(last.schema(), encoded, event.headers());
        }
        byte[] encoded = Objects.requireNonNull(filler).encode(event, stamps);
        return framing.frame(Objects.requireNonNull(fixedSchema()), encoded, event.headers());
      }
    };
  }

  @Override
  public @Nullable Schema fixedSchema() {
    return userSchema == null ? null : userSchema.schema();
  }

  @Override
  public boolean needsWholeRecords() {
    return true;
  }

  @Override
  public UnaryOperator<Schema> derivedSchemas(SourceConfig source) {
    return input -> derive(source, input).schema();
  }

  private DerivedSchema derive(SourceConfig source, Schema input) {
    Derivation derivation =
        derivations.get(
            new Key(source.name(), input),
            key -> {
              try {
                return new Derivation(new DerivedSchema(input, source, style.columns()), null);
              } catch (OutputException e) {
                return new Derivation(null, e);
              }
            });
    if (derivation.refusal() != null) {
      throw derivation.refusal();
    }
    return Objects.requireNonNull(derivation.derived());
  }
}
