package io.tsnorm.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tsnorm.input.protobuf.RegisteredSchema;
import io.tsnorm.registry.SchemaText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** The sandbox registry's schemas, subjects and levels. The caller synchronizes. */
final class SchemaStore {
  private static final String AVRO = "AVRO";
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Stands for all subjects where a level is read or set. No subject has this name. */
  static final String GLOBAL = "";

  static final List<String> TYPES = List.of(AVRO, "JSON", SchemaText.PROTOBUF);

  record Reference(String name, String subject, int version) {}

  /** A parsed schema. Avro texts that differ only in layout have the same GUID. */
  record Content(
      UUID guid,
      String type,
      String text,
      List<Reference> references,
      JsonNode ruleSet,
      @Nullable Schema avro) {}

  record Version(String subject, int number, int id, Content content) {}

  private final List<Content> byId = new ArrayList<>();
  private final Map<UUID, Integer> ids = new HashMap<>();
  private final Map<String, List<Version>> subjects = new TreeMap<>();
  // How many of a subject's versions are deleted. They stay, for the schemas that refer to them.
  private final Map<String, Integer> deleted = new HashMap<>();
  private final Map<String, Compatibility> levels = new HashMap<>();

  /** Parses the body of a request that carries a schema. */
  Content parse(JsonNode request) {
    String type = request.path("schemaType").asText(AVRO);
    if (!TYPES.contains(type)) {
      throw new ApiError(ApiError.INVALID_SCHEMA, "The schema type must be one of " + TYPES);
    }
    List<Reference> references = new ArrayList<>();
    for (JsonNode node : request.path("references")) {
      String subject = node.path("subject").asText();
      int version = node.path("version").asInt(-1);
      references.add(new Reference(node.path("name").asText(), subject, version));
    }
    try {
      references.replaceAll(r -> new Reference(r.name(), r.subject(), referredTo(r).number()));
      Map<String, String> referred = new LinkedHashMap<>();
      collect(references, referred, new HashSet<>());
      String text = request.path("schema").asText("");
      Schema avro = null;
      switch (type) {
        case AVRO -> avro = parseAvro(text, referred);
        case SchemaText.PROTOBUF -> RegisteredSchema.parse(new SchemaText(text, referred));
        default -> checkJson(text);
      }
      String canonical = avro == null ? text : avro.toString();
      JsonNode ruleSet = request.path("ruleSet");
      String identity =
          (avro == null ? type : "") + canonical + references + (ruleSet.isObject() ? ruleSet : "");
      UUID guid = UUID.nameUUIDFromBytes(identity.getBytes(UTF_8));
      // Avro would write the referred types out in full, and so define them twice.
      return new Content(
          guid, type, references.isEmpty() ? canonical : text, references, ruleSet, avro);
    } catch (JsonProcessingException | RuntimeException e) {
      throw new ApiError(ApiError.INVALID_SCHEMA, "Invalid schema: " + e.getMessage());
    }
  }

  private static Schema parseAvro(String text, Map<String, String> referred) {
    Schema.Parser parser = new Schema.Parser();
    referred.values().forEach(parser::parse);
    return parser.parse(text);
  }

  private static void checkJson(String text) throws JsonProcessingException {
    JsonNode schema = JSON.readTree(text);
    if (!schema.isObject() && !schema.isBoolean()) {
      throw new IllegalArgumentException("a JSON Schema is an object or a boolean");
    }
  }

  Version register(String subject, Content content) {
    Optional<Version> existing = find(live(subject), content);
    if (existing.isPresent()) {
      return existing.get();
    }
    List<String> faults = faults(subject, content, live(subject));
    if (!faults.isEmpty()) {
      throw new ApiError(
          ApiError.INCOMPATIBLE,
          "The schema is not " + level(subject) + " compatible: " + String.join("; ", faults));
    }
    if (!ids.containsKey(content.guid())) {
      byId.add(content);
      ids.put(content.guid(), byId.size());
    }
    int id = idOf(content.guid());
    List<Version> versions = subjects.computeIfAbsent(subject, name -> new ArrayList<>());
    Version version = new Version(subject, versions.size() + 1, id, content(id));
    versions.add(version);
    return version;
  }

  Version lookUp(String subject, Content content) {
    return find(versions(subject, false), content).orElseThrow(SchemaStore::noSchema);
  }

  /** Of Protobuf and JSON Schema, only a change of the type is found. */
  List<String> faults(String subject, Content content, List<Version> earlier) {
    Compatibility level = level(subject);
    if (level != Compatibility.NONE
        && !earlier.isEmpty()
        && !earlier.get(earlier.size() - 1).content().type().equals(content.type())) {
      return List.of("the schema is of another type than the version before it");
    }
    return content.avro() == null
        ? List.of()
        : level.faults(
            content.avro(),
            earlier.stream().map(v -> v.content().avro()).filter(Objects::nonNull).toList());
  }

  Content content(int id) {
    if (id < 1 || id > byId.size()) {
      throw noSchema();
    }
    return byId.get(id - 1);
  }

  int idOf(UUID guid) {
    Integer id = ids.get(guid);
    if (id == null) {
      throw noSchema();
    }
    return id;
  }

  List<String> subjects() {
    return subjects.keySet().stream().filter(subject -> !live(subject).isEmpty()).toList();
  }

  /** Returns the versions that are not deleted; none for an unknown subject. */
  List<Version> live(String subject) {
    List<Version> all = subjects.getOrDefault(subject, List.of());
    return List.copyOf(all.subList(deleted.getOrDefault(subject, 0), all.size()));
  }

  List<Version> versions(String subject, boolean withDeleted) {
    List<Version> versions = withDeleted ? subjects.get(subject) : live(subject);
    if (versions == null || versions.isEmpty()) {
      throw new ApiError(ApiError.NO_SUBJECT, "Subject '" + subject + "' not found");
    }
    return versions;
  }

  /** Returns a version by its number, or the latest for -1. */
  Version version(String subject, int number, boolean withDeleted) {
    List<Version> versions = versions(subject, withDeleted);
    if (number == -1) {
      return versions.get(versions.size() - 1);
    }
    return versions.stream()
        .filter(version -> version.number() == number)
        .findFirst()
        .orElseThrow(() -> new ApiError(ApiError.NO_VERSION, "Version " + number + " not found"));
  }

  List<Version> delete(String subject) {
    List<Version> versions = versions(subject, false);
    deleted.merge(subject, versions.size(), Integer::sum);
    levels.remove(subject);
    return versions;
  }

  Compatibility level(String subject) {
    return levels.getOrDefault(subject, levels.getOrDefault(GLOBAL, Compatibility.BACKWARD));
  }

  boolean hasOwnLevel(String subject) {
    return levels.containsKey(subject);
  }

  void setLevel(String subject, Compatibility level) {
    levels.put(subject, level);
  }

  static ApiError noSchema() {
    return new ApiError(ApiError.NO_SCHEMA, "Schema not found");
  }

  /** Gathers texts by name, each after those that it refers to. */
  private void collect(List<Reference> references, Map<String, String> texts, Set<String> seen) {
    for (Reference reference : references) {
      if (seen.add(reference.name())) {
        Content content = referredTo(reference).content();
        collect(content.references(), texts, seen);
        texts.put(reference.name(), content.text());
      }
    }
  }

  private Version referredTo(Reference reference) {
    return version(reference.subject(), reference.version(), true);
  }

  private static Optional<Version> find(List<Version> versions, Content content) {
    return versions.stream().filter(v -> v.content().guid().equals(content.guid())).findFirst();
  }
}
