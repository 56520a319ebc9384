package io.tsnorm.input.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.tsnorm.extract.InputException;
import io.tsnorm.extract.Limits;
import io.tsnorm.json.JsonTokens;
import io.tsnorm.text.Utf8;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/**
 * Says why the scanner refused a value. For a fault of the syntax, Jackson has the better words.
 */
public final class JsonFault {
  // What follows these in Jackson's messages is about Jackson's own settings.
  private static final List<String> MESSAGE_TAILS =
      List.of(" (for ", " (not recognized", ": enable `", " (consider", " (enable", "(JSON String");

  private JsonFault() {}

  /** Takes what {@link JsonScanner#scan} returned. */
  public static InputException explain(byte[] json, int end, String keyPrefix) {
    if (end == JsonTokens.TOO_DEEP) {
      return InputException.overLimit(Limits.DEPTH, "levels of nesting");
    }
    int start = JsonTokens.space(json, 0);
    if (start == json.length) {
      return InputException.malformed("the value is empty, which is not JSON");
    }
    boolean isContainer = json[start] == '{' || json[start] == '[';
    boolean isClosed = isContainer || json[start] == '"';
    if (end == JsonTokens.TORN && isClosed) {
      return InputException.malformed("the JSON is cut short after " + json.length + " bytes");
    }
    if (end < json.length && (isClosed || Utf8.isSpace(json[end - 1]))) {
      return InputException.malformed("the JSON is followed by more text at byte " + end);
    }
    return InputException.malformed(
        isContainer
            ? inJacksonsWords(json)
            : "the value is not JSON; if it is meant to be text, csv or avro, set "
                + keyPrefix
                + "input.format");
  }

  private static String inJacksonsWords(byte[] json) {
    try (JsonParser parser = Jackson.FACTORY.createParser(json)) {
      parser.nextToken();
      parser.skipChildren();
    } catch (JsonProcessingException e) {
      String cause = e.getOriginalMessage();
      for (String tail : MESSAGE_TAILS) {
        int at = cause.indexOf(tail);
        cause = at < 0 ? cause : cause.substring(0, at) + (tail.startsWith("(") ? "a value" : "");
      }
      long near = e.getLocation() == null ? 0 : Math.max(0, e.getLocation().getByteOffset());
      return "the JSON is malformed near byte " + near + ": " + cause;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return "the JSON is malformed";
  }

  /** A class of its own, so that Jackson is loaded only once there is such a fault. */
  private static final class Jackson {
    static final JsonFactory FACTORY =
        JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
            .disable(JsonFactory.Feature.CHARSET_DETECTION)
            // Long numbers and strings are only skipped. Names are remembered, so they keep a cap.
            .streamReadConstraints(
                StreamReadConstraints.builder()
                    .maxNumberLength(Integer.MAX_VALUE)
                    .maxStringLength(Integer.MAX_VALUE)
                    .maxNameLength(Limits.TIMESTAMP_BYTES)
                    .build())
            .build();
  }
}
