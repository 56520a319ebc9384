package io.tsnorm.input.json;

import io.tsnorm.config.SourceConfig;
import io.tsnorm.extract.InputException;
import io.tsnorm.extract.Match;
import io.tsnorm.input.InputRecord;
import io.tsnorm.input.Payload;
import io.tsnorm.input.RecordReader;
import io.tsnorm.input.TextDecoder;
import io.tsnorm.json.JsonScanner;
import io.tsnorm.json.JsonTree;
import org.jspecify.annotations.Nullable;

/** Decodes a value to UTF-8, and scans it. */
final class JsonReader implements RecordReader {
  private final TextDecoder decoder;
  private final String keyPrefix;
  private final @Nullable JsonTree tree;
  private final JsonScanner scanner;

  JsonReader(SourceConfig source, boolean keepsWhole) {
    decoder = new TextDecoder(source);
    keyPrefix = source.keyPrefix();
    tree = keepsWhole ? new JsonTree() : null;
    scanner = new JsonScanner(tree);
  }

  @Override
  public Payload read(InputRecord record, byte[] value, Match top) {
    byte[] json = textOf(value, decoder, keyPrefix);
    int end = scanner.scan(json, 0, top);
    if (end != json.length) {
      throw JsonFault.explain(json, end, keyPrefix);
    }
    return new JsonPayload(json, tree);
  }

  /** Returns the value as UTF-8 with no frame. */
  static byte[] textOf(byte[] value, TextDecoder decoder, String keyPrefix) {
    byte[] text = JsonFrame.drop(value);
    // Unframed JSON starts with two zero bytes only as big-endian UTF-32.
    if (text.length > 5 && text[0] == 0 && text[1] == 0 && !isUtf32(text)) {
      throw InputException.malformed(
          "the value is not JSON; if it is Avro or Protobuf, set %sinput.format=avro or protobuf"
              .formatted(keyPrefix));
    }
    return decoder.decode(text);
  }

  private static boolean isUtf32(byte[] value) {
    return value.length % 4 == 0 && value[4] == 0 && value[5] == 0 && value[6] == 0;
  }
}
