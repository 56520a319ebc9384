package io.tsnorm.output.inline;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.config.OutputStyle.Column;
import io.tsnorm.extract.Stamp;
import io.tsnorm.input.json.JsonTree;
import io.tsnorm.output.FlagNames;
import io.tsnorm.type.OutputException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Adds {@code output.columns} to one JSON text, each right after its timestamp's member. */
final class JsonColumns {
  private final List<Column> columns;
  private final Splice splice;
  // By the start of a value: its timestamps, by what their columns' names add to its key.
  private final Map<Integer, Map<String, Stamp>> wanted = new HashMap<>();

  JsonColumns(List<Column> columns, Splice splice) {
    this.columns = columns;
    this.splice = splice;
  }

  void add(int valueStart, String suffix, Stamp stamp) {
    wanted.computeIfAbsent(valueStart, start -> new LinkedHashMap<>()).putIfAbsent(suffix, stamp);
  }

  /**
   * Adds the columns to the splice.
   *
   * @throws OutputException if an object has one of their names already
   */
  void write() {
    JsonTree tree = JsonTree.of(splice.text());
    for (int token = JsonTree.ROOT; token < tree.after(JsonTree.ROOT); token++) {
      if (tree.kind(token) == JsonTree.Kind.OBJECT) {
        writeObject(tree, token);
      }
    }
  }

  private void writeObject(JsonTree tree, int object) {
    Set<String> names = new HashSet<>();
    for (int key = object + 1; key < tree.after(object); key = tree.after(key + 1)) {
      Map<String, Stamp> stamps = wanted.get(tree.start(key + 1));
      if (stamps != null) {
        splice.replace(tree.end(key + 1), tree.end(key + 1), members(tree, key, stamps, names));
      }
    }
    for (int key = object + 1;
        key < tree.after(object) && !names.isEmpty();
        key = tree.after(key + 1)) {
      if (names.contains(tree.text(key))) {
        throw OutputException.columnTaken().under(tree.text(key));
      }
    }
  }

  private byte[] members(JsonTree tree, int key, Map<String, Stamp> stamps, Set<String> names) {
    // The key as it is written, less its closing quote.
    String open =
        new String(tree.bytes(), tree.start(key), tree.end(key) - tree.start(key) - 1, UTF_8);
    StringBuilder members = new StringBuilder();
    stamps.forEach(
        (suffix, stamp) -> {
          for (Column column : columns) {
            names.add(column.nameBeside(tree.text(key) + suffix));
            members.append(',').append(column.nameBeside(open + suffix)).append("\":");
            members.append(valueOf(column, stamp));
          }
        });
    return members.toString().getBytes(UTF_8);
  }

  private static String valueOf(Column column, Stamp stamp) {
    return switch (column) {
      case OFFSET -> Integer.toString(stamp.offsetSeconds());
      case PACKED -> stamp.packs() ? quoted(HexFormat.of().toHexDigits(stamp.packed())) : "null";
      case FLAGS -> quoted(new String(FlagNames.of(stamp.flags()), US_ASCII));
      case ORIGINAL -> Splice.quote(stamp.originalText());
    };
  }

  private static String quoted(String content) {
    return "\"" + content + "\"";
  }
}
