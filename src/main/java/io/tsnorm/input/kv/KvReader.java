package io.tsnorm.input.kv;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Selector;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.extract.InputException;
import io.tsnorm.extract.Matches;
import io.tsnorm.extract.PathNode;
import io.tsnorm.extract.Value;
import io.tsnorm.input.InputRecord;
import io.tsnorm.input.Payload;
import io.tsnorm.input.RecordReader;
import io.tsnorm.input.TextDecoder;
import io.tsnorm.text.SafeText;
import java.util.Arrays;

/** Reads a record that is a line of pairs, and notes the values of the keys that paths name. */
final class KvReader implements RecordReader, PairSink {
  private static final int SHOWN_BYTES = 200;

  private final Matches matches;
  private final boolean searches;
  private final PathNode root;
  private final TextDecoder decoder;

  // By slot: the key, or nothing for a path that does not point into the value.
  private final byte[][] keys;

  KvReader(SourceConfig source, Matches matches) {
    this.matches = matches;
    searches = matches.searches();
    root = matches.root();
    decoder = new TextDecoder(source);
    keys = matches.selectors().stream().map(s -> keyOf(s).getBytes(UTF_8)).toArray(byte[][]::new);
  }

  private static String keyOf(Selector selector) {
    if (selector.root() != FieldPath.Root.VALUE
        || selector.steps().isEmpty()
        || selector.searches()) {
      return "";
    }
    return selector.steps().size() == 1 && selector.steps().get(0) instanceof FieldPath.Name name
        ? name.name()
        : selector.text();
  }

  @Override
  public Payload read(InputRecord record, byte[] value) {
    byte[] line = decoder.decode(value);
    PlainPairs.walk(line, this);
    return new KvPayload(line);
  }

  @Override
  public void pair(byte[] line, int keyFrom, int keyTo, int from, int to, Form form) {
    if (!searches) {
      root.visit(line, keyFrom, keyTo); // for naming a near miss
    }
    for (int slot = 0; slot < keys.length; slot++) {
      byte[] key = keys[slot];
      if (key.length == keyTo - keyFrom
          && Arrays.equals(key, 0, key.length, line, keyFrom, keyTo)) {
        matches.add(slot, valueOf(line, from, to, form));
      }
    }
    if (searches) {
      String key = new String(line, keyFrom, keyTo - keyFrom, UTF_8);
      matches.offer(key, () -> valueOf(line, from, to, form));
    }
  }

  static InputException unclosed(byte[] line, int from, int to) {
    return InputException.malformed(
        "the line ends before the closing quote of "
            + SafeText.quote(new String(line, from, Math.min(to - from, SHOWN_BYTES), UTF_8)));
  }

  private static Value valueOf(byte[] line, int from, int to, Form form) {
    // A line that was cut short elsewhere is still of use, but half a timestamp may read.
    if (form == Form.UNCLOSED) {
      throw unclosed(line, from, to);
    }
    for (int i = from; i < to && form == Form.ESCAPED; i++) {
      if (line[i] == '\\') {
        byte[] plain = Syntax.unescape(line, from, to);
        return Value.text(plain, 0, plain.length);
      }
    }
    return Value.text(line, from, to - from);
  }
}
