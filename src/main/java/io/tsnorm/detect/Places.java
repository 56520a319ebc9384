package io.tsnorm.detect;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.tsnorm.input.CsvLayout;
import io.tsnorm.pipeline.InputRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Lists the paths that a sample's records have, in the order they were first met. */
final class Places {
  static final int MAX_PATHS = 500;

  private static final int MAX_DEPTH = 12;
  private static final int MAX_MEMBERS = 20;
  private static final int MAX_NAME_LENGTH = 200;
  private static final Pattern PLAIN_KEY = Pattern.compile("[\\p{L}\\p{N}_@-]+");
  private static final Pattern PLAIN_HEADER = Pattern.compile("[\\w.-]{1,200}");
  private static final Pattern PLAIN_COLUMN = Pattern.compile("\\p{L}[\\p{L}\\p{N}_ ()/-]{0,99}");

  private final ObjectMapper json =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();
  private final Set<String> paths = new LinkedHashSet<>();
  private int structuredRecords;

  Places(Sample sample) {
    switch (sample.source().format()) {
      case JSON -> Sampler.texts(sample.records(), sample.source()).forEach(this::addJson);
      case AVRO ->
          sample.records().stream()
              .map(record -> Column.schemaOf(record, sample))
              .distinct()
              .forEach(schema -> add("", schema, new ArrayList<>()));
      case CSV -> addColumns(sample.layout());
      case TEXT -> {}
    }
    for (InputRecord record : sample.records()) {
      if (record.key() != null) {
        add("key:");
      }
      for (Header header : record.headers()) {
        add(PLAIN_HEADER.matcher(header.key()).matches() ? "header:" + header.key() : "");
      }
    }
  }

  List<String> paths() {
    return List.copyOf(paths);
  }

  /** Returns how many records are a JSON object or array. */
  int structuredRecords() {
    return structuredRecords;
  }

  private boolean add(String path) {
    if (!path.isEmpty() && paths.size() < MAX_PATHS) {
      paths.add(path);
    }
    return path.isEmpty() || paths.contains(path);
  }

  private void addJson(String text) {
    JsonNode root;
    try {
      root = json.readTree(text);
    } catch (IOException e) {
      // It has no paths. The trial run will count it among the dead letters.
      return;
    }
    if (root.isContainerNode()) {
      structuredRecords++;
      add("", root, 0);
    }
  }

  private void add(String path, JsonNode node, int depth) {
    if (!add(path) || depth == MAX_DEPTH) {
      return;
    }
    for (var member : node.properties()) {
      if (member.getKey().length() <= MAX_NAME_LENGTH) {
        add(below(path, member.getKey()), member.getValue(), depth + 1);
      }
    }
    for (int i = 0; node.isArray() && i < Math.min(node.size(), MAX_MEMBERS); i++) {
      // A record that is an array is a row, whose members are its columns.
      add(path + (depth == 0 ? "[" + i + "]" : "[*]"), node.get(i), depth + 1);
    }
  }

  private void add(String path, @Nullable Schema schema, List<Schema> enclosing) {
    if (schema == null
        || !add(path)
        || enclosing.contains(schema)
        || enclosing.size() > MAX_DEPTH) {
      return;
    }
    enclosing.add(schema);
    switch (schema.getType()) {
      case RECORD ->
          schema.getFields().forEach(f -> add(below(path, f.name()), f.schema(), enclosing));
      case UNION -> schema.getTypes().forEach(branch -> add(path, branch, enclosing));
      case ARRAY -> add(path + "[*]", schema.getElementType(), enclosing);
      default -> {}
    }
    enclosing.remove(enclosing.size() - 1);
  }

  /** Quotes a key unless it is plain. The brace is escaped, lest it be read as a placeholder. */
  private static String below(String path, String key) {
    if (PLAIN_KEY.matcher(key).matches()) {
      return path.isEmpty() ? key : path + "." + key;
    }
    return path + "[\"" + key.replaceAll("[\\\\\"{]", "\\\\$0") + "\"]";
  }

  private void addColumns(@Nullable CsvLayout layout) {
    if (layout == null) {
      return;
    }
    List<String> names = columnNames(layout);
    for (int i = 0; i < (names.isEmpty() ? layout.width() : names.size()); i++) {
      boolean named = i < names.size() && names.get(i).equals(layout.columns().get(i));
      add(named ? names.get(i) : Integer.toString(i + 1));
    }
  }

  /** Returns the columns' names, with a stand-in for each that a setting could not hold. */
  static List<String> columnNames(CsvLayout layout) {
    List<String> folded =
        layout.columns().stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
    List<String> names = new ArrayList<>();
    for (String name : layout.columns()) {
      boolean usable =
          names.size() < MAX_PATHS
              && PLAIN_COLUMN.matcher(name).matches()
              && Collections.frequency(folded, folded.get(names.size())) == 1;
      names.add(usable ? name : "_" + (names.size() + 1));
    }
    return names;
  }
}
