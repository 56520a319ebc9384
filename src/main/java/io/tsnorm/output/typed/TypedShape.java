package io.tsnorm.output.typed;

import io.tsnorm.config.OutputStyle;
import io.tsnorm.config.PipelineConfig;
import io.tsnorm.config.Problems;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.input.avro.AvroPayload;
import io.tsnorm.output.Framing;
import io.tsnorm.output.OutputShape;
import io.tsnorm.output.avro.Derivations;
import java.io.Writer;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Avro input keeps its fields and gains timestamps. JSON, CSV and kv fill the user's schema. */
public final class TypedShape implements OutputShape {
  /** Names the key that a field takes, where an alias would be the name of another field. */
  public static final String KEY_PROPERTY = "tsnorm.key";

  /** The name of the column that takes every further timestamp, as in the envelope. */
  public static final String OTHER_TIMES = "other_times";

  private final OutputStyle style;
  private final @Nullable UserSchema userSchema;
  private final Derivations<DerivedSchema> derivations;

  public TypedShape(PipelineConfig config, Problems problems) {
    for (SourceConfig source : config.sources()) {
      if (source.format().lendsSchema()) {
        DerivedSchema.check(source, config.style().columns(), problems);
      } else if (!source.format().fillsSchema()) {
        problems.add(
            "tsnorm.output.shape",
            "typed output needs json, csv, kv or avro input, but source %s is %s"
                .formatted(source.name(), source.format().id()));
      }
    }
    style = config.style();
    derivations =
        new Derivations<>(
            (source, input) -> new DerivedSchema(input, source, config.style().columns()));
    userSchema = userSchema(config, problems);
  }

  private static @Nullable UserSchema userSchema(PipelineConfig config, Problems problems) {
    List<SourceConfig> filling =
        config.sources().stream().filter(source -> source.format().fillsSchema()).toList();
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
    BiFunction<SourceConfig, Schema, DerivedSchema> derive = derivations.forOneThread();
    return event -> {
      Stamps stamps = new Stamps(event, style);
      if (event.payload() instanceof AvroPayload avro) {
        DerivedSchema derived = derive.apply(event.source(), avro.data().schema());
        byte[] encoded = derived.encode(avro.data().bytes(), avro.data().offset(), stamps);
        return framing.frame(derived.schema(), encoded, event.headers());
      }
      byte[] encoded = Objects.requireNonNull(filler).encode(event, stamps);
      return framing.frame(Objects.requireNonNull(fixedSchema()), encoded, event.headers());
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
    return input -> derivations.of(source, input).schema();
  }
}
