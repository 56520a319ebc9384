package io.tsnorm.output;

import io.tsnorm.encoding.Flag;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.Collectors;

/** Flags as one text, for a column or a header: their names, separated by commas. */
public final class FlagNames {
  /** The header in which an inline record carries the flags of all its timestamps. */
  public static final String HEADER = "__tsnorm.flags";

  // Filled on first use. A race only makes an equal array twice.
  private static final AtomicReferenceArray<byte[]> TEXTS =
      new AtomicReferenceArray<>(1 << Flag.values().length);

  private FlagNames() {}

  /** Returns the text in ASCII. The array is shared, and must not be changed. */
  public static byte[] of(int bits) {
    byte[] text = TEXTS.get(bits);
    if (text == null) {
      text =
          Flag.setOf(bits).stream()
              .map(Flag::name)
              .collect(Collectors.joining(","))
              .getBytes(StandardCharsets.US_ASCII);
      TEXTS.set(bits, text);
    }
    return text;
  }
}
