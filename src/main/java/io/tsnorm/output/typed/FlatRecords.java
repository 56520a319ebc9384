package io.tsnorm.output.typed;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.tsnorm.extract.InputException;
import io.tsnorm.input.FlatPayload;
import io.tsnorm.json.JsonTree;
import java.io.ByteArrayOutputStream;

/** Presents a CSV row or a line of pairs as a JSON object of strings, so that one filler serves. */
final class FlatRecords {
  private final JsonTree tree = new JsonTree();

  /** Returns a tree that is good until the next call. */
  JsonTree treeOf(FlatPayload payload) {
    ByteArrayOutputStream json = new ByteArrayOutputStream(2 * payload.bytes().length);
    json.write('{');
    payload.forEachField(
        (name, text) -> {
          if (json.size() > 1) {
            json.write(',');
          }
          quote(name, json);
          json.write(':');
          quote(text, json);
        });
    json.write('}');
    tree.read(json.toByteArray());
    return tree;
  }

  private static void quote(String text, ByteArrayOutputStream json) {
    // A control character takes six bytes as JSON, so the record's own size is no bound.
    if (json.size() + (long) text.length() + 5 * controlsIn(text) > Filling.MAX_BYTES) {
      throw InputException.overLimit(Filling.MAX_BYTES, "bytes once its text is escaped");
    }
    json.write('"');
    json.writeBytes(JsonStringEncoder.getInstance().quoteAsUTF8(text));
    json.write('"');
  }

  private static long controlsIn(String text) {
    long count = 0;
    for (int i = 0; i < text.length(); i++) {
      count += text.charAt(i) < ' ' ? 1 : 0;
    }
    return count;
  }
}
