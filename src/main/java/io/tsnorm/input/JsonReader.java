package io.tsnorm.input;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import io.tsnorm.config.SourceConfig;
import java.io.IOException;
import java.util.List;

/** Finds values in JSON in one pass, which also checks the whole document. */
final class JsonReader implements TextReader {
  // A parser remembers every key that it has met. Replacing it now and then bounds that memory.
  private static final int BYTES_PER_PARSER = 4 << 20;

  // What follows these in Jackson's messages is about Jackson's own settings.
  private static final List<String> MESSAGE_TAILS =
      List.of(" (for ", " (not recognized", ": enable `", " (consider", " (enable", "(JSON String");

  private final Matches matches;
  private final TextDecoder decoder;
  private final String keyPrefix;
  private JsonCursor cursor = new JsonCursor();
  private long bytesParsed;

  JsonReader(SourceConfig source, Matches matches) {
    this.matches = matches;
    decoder = new TextDecoder(source);
    keyPrefix = source.keyPrefix();
  }

  @Override
  public byte[] read(byte[] value) {
    // JSON starts with a zero byte only as big-endian UTF-16 or UTF-32, whose start is no schema
    // id.
    if (value.length > 5 && value[0] == 0 && value[1] == 0 && !isUtf32(value)) {
      throw InputException.malformed(
          "the value is not JSON; if it is Avro, set " + keyPrefix + "input.format=avro");
    }
    byte[] json = decoder.decode(value);
    if (skipSpace(json, 0) == json.length) {
      throw InputException.malformed("the value is empty, which is not JSON");
    }
    try {
      cursor.start(json);
      walk(json, cursor.nextToken(), matches.root);
      cursor.finishToken();
      int end = skipSpace(json, cursor.position());
      if (end < json.length) {
        throw InputException.malformed("the JSON is followed by more text at byte " + end);
      }
      return json;
    } catch (StreamConstraintsException e) {
      throw InputException.overLimit(Limits.DEPTH, "levels of nesting");
    } catch (IOException e) {
      throw InputException.malformed(describe(e, json));
    } finally {
      bytesParsed += json.length;
      if (bytesParsed > BYTES_PER_PARSER) {
        cursor = new JsonCursor();
        bytesParsed = 0;
      }
    }
  }

  private static boolean isUtf32(byte[] value) {
    return value.length % 4 == 0 && value[4] == 0 && value[5] == 0 && value[6] == 0;
  }

  /** Recurses only as deep as the paths go; Jackson skips the rest in a loop. */
  private void walk(byte[] json, JsonToken token, PathNode node) throws IOException {
    if (!token.isStructStart()) {
      if (node.ends.length > 0) {
        matches.found(node, scalar(json, token));
      }
      return;
    }
    int start = cursor.position() - 1;
    if (token == JsonToken.START_OBJECT && node.wantsNames()) {
      walkObject(json, node);
    } else if (token == JsonToken.START_ARRAY && node.wantsMembers()) {
      walkArray(json, node);
    } else {
      cursor.skipChildren();
    }
    if (node.ends.length > 0) {
      matches.found(node, Value.text(json, start, cursor.position() - start));
    }
  }

  private void walkObject(byte[] json, PathNode node) throws IOException {
    for (String name = cursor.nextFieldName(); name != null; name = cursor.nextFieldName()) {
      PathNode child = node.visit(name);
      JsonToken token = cursor.nextToken();
      if (child != null) {
        walk(json, token, child);
      } else if (token.isStructStart()) {
        cursor.skipChildren();
      }
    }
  }

  private void walkArray(byte[] json, PathNode node) throws IOException {
    matches.enterArray(node);
    int index = 0;
    for (JsonToken t = cursor.nextToken(); t != JsonToken.END_ARRAY; t = cursor.nextToken()) {
      PathNode child = matches.enterMember(node, index++);
      if (child != null) {
        walk(json, t, child);
      } else {
        cursor.skipChildren();
      }
    }
  }

  private Value scalar(byte[] json, JsonToken token) throws IOException {
    if (token == JsonToken.VALUE_NULL) {
      return Value.NULL;
    }
    if (token == JsonToken.VALUE_STRING) {
      // A string without escapes is used where it lies. Jackson still checks it, as it skips it.
      int start = cursor.position();
      for (int i = start; i < json.length && json[i] != '\\'; i++) {
        if (json[i] == '"') {
          return Value.text(json, start, i - start);
        }
      }
    }
    return Value.text(cursor.getText());
  }

  private static int skipSpace(byte[] json, int from) {
    int i = from;
    while (i < json.length && Utf8.isSpace(json[i])) {
      i++;
    }
    return i;
  }

  private String describe(IOException failure, byte[] json) {
    String cause =
        failure instanceof JsonProcessingException e ? e.getOriginalMessage() : failure.toString();
    if (cause.startsWith("Unexpected end-of-input")) {
      return "the JSON is cut short after " + json.length + " bytes";
    }
    byte first = json[skipSpace(json, 0)];
    if (first != '{' && first != '[') {
      return "the value is not JSON; if it is meant to be text, csv or avro, set "
          + keyPrefix
          + "input.format";
    }
    for (String tail : MESSAGE_TAILS) {
      int at = cause.indexOf(tail);
      cause = at < 0 ? cause : cause.substring(0, at) + (tail.startsWith("(") ? "a value" : "");
    }
    return "the JSON is malformed near byte " + Math.max(0, cursor.position() - 1) + ": " + cause;
  }
}
