package io.tsnorm.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.tsnorm.encoding.ErrorCode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Reads JSON that is known to be sound into maps, lists, strings, booleans, {@link Numeral}s and
 * {@link Mark}s. Unlike Jackson's tree it keeps a number's digits and notices a repeated key, but
 * minds neither until a column needs that value. Not shared.
 */
final class JsonTree {
  // A factory remembers the keys that it has met. Replacing it now and then bounds that memory.
  private static final int BYTES_PER_FACTORY = 4 << 20;

  /** A number as it was written, which may be NaN or Infinity. */
  record Numeral(String text) {}

  /** The values that Java has no object for. */
  enum Mark {
    NULL,
    REPEATED_KEY
  }

  private final int maxValues;
  private JsonFactory factory = newFactory();
  private long bytesParsed;
  private int values;

  JsonTree(int maxValues) {
    this.maxValues = maxValues;
  }

  private static JsonFactory newFactory() {
    return JsonFactory.builder()
        .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
        .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
        .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
        .disable(JsonFactory.Feature.CHARSET_DETECTION)
        .streamReadConstraints(
            StreamReadConstraints.builder()
                .maxNestingDepth(Integer.MAX_VALUE)
                .maxNumberLength(Integer.MAX_VALUE)
                .maxNameLength(Integer.MAX_VALUE)
                .maxStringLength(Integer.MAX_VALUE)
                .build())
        .build();
  }

  Object parse(byte[] json) {
    values = 0;
    try (JsonParser parser = factory.createParser(json)) {
      return value(parser, parser.nextToken());
    } catch (IOException e) {
      // Reading a string checks its escapes more strictly than skipping it does.
      throw new OutputException(
          ErrorCode.MALFORMED_RECORD, "", "the JSON is malformed: " + e.getMessage());
    } finally {
      bytesParsed += json.length;
      if (bytesParsed > BYTES_PER_FACTORY) {
        factory = newFactory();
        bytesParsed = 0;
      }
    }
  }

  private Object value(JsonParser parser, JsonToken token) throws IOException {
    if (++values > maxValues) {
      throw new OutputException(
          ErrorCode.TOO_LARGE, "", "the record has more than " + maxValues + " values");
    }
    return switch (token) {
      case START_OBJECT -> object(parser);
      case START_ARRAY -> array(parser);
      case VALUE_STRING -> parser.getText();
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> new Numeral(parser.getText());
      case VALUE_TRUE, VALUE_FALSE -> token == JsonToken.VALUE_TRUE;
      default -> Mark.NULL;
    };
  }

  private Map<String, Object> object(JsonParser parser) throws IOException {
    Map<String, Object> members = new LinkedHashMap<>(4);
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      Object value = value(parser, parser.nextToken());
      Object earlier = members.put(key, value);
      if (earlier != null && !earlier.equals(value)) {
        members.put(key, Mark.REPEATED_KEY);
      }
    }
    return members;
  }

  private List<Object> array(JsonParser parser) throws IOException {
    List<Object> members = new ArrayList<>(0);
    for (JsonToken t = parser.nextToken(); t != JsonToken.END_ARRAY; t = parser.nextToken()) {
      members.add(value(parser, t));
    }
    return members;
  }

  /** Returns a value in a few words, for a message. */
  static String describe(Object value) {
    if (value instanceof Numeral number) {
      return number.text();
    }
    if (value instanceof Map || value instanceof List) {
      return value instanceof Map ? "an object" : "an array";
    }
    return value == Mark.NULL ? "null" : value.toString();
  }
}
