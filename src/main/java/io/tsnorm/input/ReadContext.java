package io.tsnorm.input;

import io.tsnorm.registry.RegistryClient;
import io.tsnorm.registry.SchemaId;
import io.tsnorm.registry.SchemaText;
import java.util.Map;
import java.util.function.BiFunction;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * What a reader needs from around it.
 *
 * @param schemas gives an Avro schema by its id and the topic
 * @param texts gives a schema of any other type
 * @param usersSettings for a deserializer of the user's; null to read without one
 * @param keepsWhole whether the payload is to give every value, not only those that paths find
 */
public record ReadContext(
    BiFunction<SchemaId, String, Schema> schemas,
    SchemaText.Source texts,
    @Nullable Map<String, String> usersSettings,
    boolean keepsWhole) {
  /** For records that need no schema. Making it loads nothing of Avro's. */
  public static final ReadContext NONE = new ReadContext(noSchemas(), null, false);

  /** For reading that has no schemas but Avro's. */
  public ReadContext(
      BiFunction<SchemaId, String, Schema> schemas,
      @Nullable Map<String, String> usersSettings,
      boolean keepsWhole) {
    this(schemas, (id, topic, type) -> noSchema(id), usersSettings, keepsWhole);
  }

  /** Returns this context with the schemas of a registry. */
  public ReadContext with(RegistryClient registry) {
    return new ReadContext(
        registry::schemaWithoutRules, registry::schemaText, usersSettings, keepsWhole);
  }

  /** Returns a context with the same schemas. */
  public ReadContext with(@Nullable Map<String, String> otherSettings, boolean keepsAll) {
    return new ReadContext(schemas, texts, otherSettings, keepsAll);
  }

  @SuppressWarnings("UnnecessaryLambda") // Written in place, it would load the class that it gives.
  private static <T> BiFunction<SchemaId, String, T> noSchemas() {
    return (id, topic) -> noSchema(id);
  }

  @SuppressWarnings("TypeParameterUnusedInFormals") // It never returns.
  private static <T> T noSchema(SchemaId id) {
    throw new IllegalStateException("no registry is set to give schema " + id);
  }
}
