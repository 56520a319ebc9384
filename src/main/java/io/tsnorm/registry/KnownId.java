package io.tsnorm.registry;

import com.fasterxml.jackson.databind.JsonNode;
import io.tsnorm.registry.RestApi.Answer;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.jspecify.annotations.Nullable;

/** A schema id in use, and what the registry said it stands for. */
final class KnownId {
  private final int id;
  private final String subject;

  // Only of an output, whose meaning may have to be worked out.
  private final @Nullable Schema schema;

  // Null until the registry has shown the id: a replica may lag, and Karapace hides what it denies.
  private volatile @Nullable String meaning;

  KnownId(int id, String subject, @Nullable Schema schema, @Nullable JsonNode reply) {
    this.id = id;
    this.subject = subject;
    this.schema = schema;
    meaning = reply == null ? null : meaningOf(reply);
  }

  /** Asks the registry again, and returns what has become of the id; null if nothing shows. */
  @Nullable String change(SchemaFetcher fetcher) {
    Answer answer = fetcher.recheck(id, subject);
    boolean isOurs = schema != null;
    String name = (isOurs ? "the output's schema id " : "the input's schema id ") + id;
    return switch (answer.outcome()) {
      case OK -> isSame(answer.json(), fetcher) ? null : name + " now stands for another schema";
      // An input schema that was deleted still describes the records that name it.
      case MISSING -> isOurs && meaning != null ? name + " is gone" : null;
      default -> null;
    };
  }

  private boolean isSame(JsonNode reply, SchemaFetcher fetcher) {
    if (meaning == null && schema != null && isEncodedAlike(reply, schema, fetcher)) {
      meaning = meaningOf(reply);
    }
    return meaningOf(reply).equals(meaning);
  }

  /** Our own text is no measure, since a registry may rewrite what it is given. */
  private boolean isEncodedAlike(JsonNode reply, Schema ours, SchemaFetcher fetcher) {
    try {
      String name = "schema " + id;
      Rules.refuseForWriting(reply.path("ruleSet"), name);
      return SchemaNormalization.toParsingForm(fetcher.parse(reply, name))
          .equals(SchemaNormalization.toParsingForm(ours));
    } catch (RegistryException e) {
      e.throwIfOutage();
      return false;
    }
  }

  private static String meaningOf(JsonNode reply) {
    return reply.path("schema").asText() + reply.path("references") + reply.path("ruleSet");
  }
}
