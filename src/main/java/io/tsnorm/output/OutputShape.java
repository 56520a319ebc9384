package io.tsnorm.output;

import io.tsnorm.config.PipelineConfig;
import io.tsnorm.config.Problems;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.output.envelope.Envelope;
import io.tsnorm.output.inline.InlineShape;
import io.tsnorm.output.typed.TypedShape;
import java.util.function.UnaryOperator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** A shape of output records. All threads share it. */
public interface OutputShape {
  /** Returns the shape that the settings ask for, which can be used only if no problem is noted. */
  static OutputShape of(PipelineConfig config, Problems problems) {
    return switch (config.shape()) {
      case ENVELOPE -> new Envelope();
      case INLINE -> new InlineShape(config, problems);
      case TYPED -> new TypedShape(config, problems);
    };
  }

  /** Writes and frames records, on one thread. */
  interface Writer {
    /**
     * Returns the output record.
     *
     * @throws OutputException if the event cannot be written in this shape
     */
    Output write(Event event);
  }

  Writer newWriter(Framing framing);

  /** Returns the schema that is known before any record, if there is one. */
  @Nullable Schema fixedSchema();

  /** Whether its records name their schemas, which takes a registry or a user's serializer. */
  default boolean needsRegistry() {
    return true;
  }

  /** Whether it needs every value of the input, not only the timestamps. */
  default boolean needsWholeRecords() {
    return false;
  }

  /** Whether it replaces timestamps where they stood. */
  default boolean writesInPlace() {
    return false;
  }

  /**
   * Returns the schema that a source's records get for each input schema, or null if the input's
   * schema has no say. The function throws an {@link OutputException} if they get none.
   */
  default @Nullable UnaryOperator<Schema> derivedSchemas(SourceConfig source) {
    return null;
  }
}
