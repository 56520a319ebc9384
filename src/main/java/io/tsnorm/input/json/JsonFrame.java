package io.tsnorm.input.json;

import io.tsnorm.json.JsonTokens;
import java.util.Arrays;

/** The prefix that Confluent's JSON Schema serializers write. The JSON after it needs no schema. */
final class JsonFrame {
  private static final int ID_LENGTH = 5;
  private static final int GUID_LENGTH = 17;

  private JsonFrame() {}

  /** Returns the value less its prefix, or the value itself if it has none. */
  static byte[] drop(byte[] value) {
    int length = value.length == 0 || value[0] < 0 || value[0] > 1 ? 0 : lengthOf(value);
    return length == 0 ? value : Arrays.copyOfRange(value, length, value.length);
  }

  // Big-endian UTF-16 starts with a zero too, but a character follows, where an id is small.
  // UTF-32 has a zero where the document would start.
  private static int lengthOf(byte[] value) {
    int length = value[0] == 0 ? ID_LENGTH : GUID_LENGTH;
    if (value.length <= length || (length == ID_LENGTH && (value[1] < 0 || value[1] >= '\t'))) {
      return 0;
    }
    int first = JsonTokens.at(value, JsonTokens.space(value, length));
    return first == '{' || first == '[' ? length : 0;
  }
}
