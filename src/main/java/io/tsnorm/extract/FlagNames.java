package io.tsnorm.extract;

import io.tsnorm.encoding.Flag;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.Collectors;

/** Flags as one text, for a column or a header: their names, separated by commas. */
public final class FlagNames {
  /** The header in which an inline record carries the flags of all its timestamps. */
  public static final String HEADER = "__tsnorm.flags";

  // Filled on first use. A race only makes an equal text twice.
  private static final AtomicReferenceArray<String> TEXTS =
      new AtomicReferenceArray<>(1 << Flag.values().length);

  private FlagNames() {}

  public static String text(int bits) {
    String text = TEXTS.get(bits);
    if (text == null) {
      text = Flag.setOf(bits).stream().map(Flag::name).collect(Collectors.joining(","));
      TEXTS.set(bits, text);
    }
    return text;
  }

  /** Returns the text in ASCII. */
  public static byte[] of(int bits) {
    return text(bits).getBytes(StandardCharsets.ISO_8859_1);
  }

  /** Returns the bits of the flags that a text names. */
  public static int parse(String text) {
    List<String> names = List.of(text.split(",", -1));
    return Arrays.stream(Flag.values())
        .filter(flag -> names.contains(flag.name()))
        .mapToInt(Flag::bit)
        .sum();
  }
}
