package io.tsnorm.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.tsnorm.config.FieldPath;
import io.tsnorm.config.Problems;
import io.tsnorm.config.Settings;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.extract.Finder;
import io.tsnorm.extract.Limits;
import io.tsnorm.extract.Lookup;
import io.tsnorm.extract.Matches;
import io.tsnorm.input.InputFormat;
import io.tsnorm.input.json.JsonFault;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Holds the scanner against Jackson: the same verdict, and the same tokens at the same bytes. */
final class JacksonOracle {
  private static final JsonFactory JACKSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
          .streamReadConstraints(StreamReadConstraints.builder().maxNumberLength(1 << 20).build())
          .build();
  private static final SourceConfig SOURCE =
      Settings.load(List.of(), List.of("path=ts,a,a.b,é,a[1].b", "field.x.path=a[*]"))
          .pipeline(new Problems())
          .sources()
          .get(0);

  private final Finder finder = InputFormat.finderOf(SOURCE, false);
  private final JsonTree tree = new JsonTree();
  private final JsonScanner scanner = new JsonScanner(tree);

  /** Returns whether this valid UTF-8 is JSON, and throws if the two disagree on anything. */
  boolean agreedVerdict(byte[] json) {
    Matches matches = new Matches(finder);
    int end = scanner.scan(json, 0, matches.top());
    List<String> ours = null;
    if (end == json.length) {
      ours = new ArrayList<>();
      list(JsonTree.ROOT, "", ours);
    } else if (JsonFault.explain(json, end, "").getMessage().equals("the JSON is malformed")) {
      throw new AssertionError("no reason for " + new String(json, StandardCharsets.UTF_8));
    }
    Map<String, List<String>> scalars = new HashMap<>();
    List<String> theirs = jacksons(json, scalars);
    require(Objects.equals(ours, theirs), json, ours + " but Jackson has " + theirs);
    if (ours != null) {
      requireFound("ts", scalars.get("/ts"), json, matches);
      requireFound("é", scalars.get("/é"), json, matches);
    }
    return ours != null;
  }

  private void requireFound(String path, List<String> texts, byte[] json, Matches matches) {
    if (texts == null || texts.size() > 1 || texts.get(0) == null || texts.get(0).isBlank()) {
      return;
    }
    byte[] expected = texts.get(0).getBytes(StandardCharsets.UTF_8);
    Lookup.Found found =
        new Lookup(
                finder.routes(),
                FieldPath.parse(path),
                Set.of(),
                SOURCE.time().onDuplicate(),
                false)
            .get(matches, List.of());
    require(
        expected.length > Limits.TIMESTAMP_BYTES
            || (found != null
                && found.value().toString().equals(new String(expected, StandardCharsets.UTF_8))),
        json,
        path + " is " + found);
  }

  private void list(int token, String role, List<String> into) {
    boolean isObject = tree.kind(token) == JsonTree.Kind.OBJECT;
    if (!isObject && tree.kind(token) != JsonTree.Kind.ARRAY) {
      into.add(role + tree.text(token) + "@" + tree.start(token));
      return;
    }
    into.add("open@" + tree.start(token));
    int index = 0;
    for (int member = token + 1; member < tree.after(token); member = tree.after(member)) {
      list(member, isObject && index++ % 2 == 0 ? "key " : "", into);
    }
    into.add("close@" + (tree.end(token) - 1));
  }

  /** Returns null if it refuses. Also gathers the values of each top-level key. */
  private static List<String> jacksons(byte[] json, Map<String, List<String>> scalars) {
    List<String> tokens = new ArrayList<>();
    try (JsonParser parser = JACKSON.createParser(json)) {
      do {
        JsonToken token = parser.nextToken();
        if (token == null) {
          return null;
        }
        long start = parser.currentTokenLocation().getByteOffset();
        String text =
            token.isStructStart() ? "open" : token.isStructEnd() ? "close" : parser.getText();
        tokens.add((token == JsonToken.FIELD_NAME ? "key " : "") + text + "@" + start);
        if (token.isScalarValue() || token.isStructStart()) {
          boolean hasText = token.isScalarValue() && token != JsonToken.VALUE_NULL;
          scalars
              .computeIfAbsent(
                  parser.getParsingContext().pathAsPointer().toString(), p -> new ArrayList<>())
              .add(hasText ? text : null);
        }
      } while (!parser.getParsingContext().inRoot());
      return parser.nextToken() == null ? tokens : null;
    } catch (IOException e) {
      // Jackson takes half a surrogate pair in a value but not in a key. RFC 8259 allows both.
      if (String.valueOf(e.getMessage()).contains("surrogate")) {
        throw new Undecided();
      }
      return null;
    }
  }

  private static void require(boolean holds, byte[] json, String fault) {
    if (!holds) {
      throw new AssertionError(new String(json, StandardCharsets.UTF_8) + ": " + fault);
    }
  }

  /** Jackson is no oracle for this document. */
  static final class Undecided extends RuntimeException {}
}
