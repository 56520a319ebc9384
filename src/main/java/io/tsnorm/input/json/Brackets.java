package io.tsnorm.input.json;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Finds the end of an object or array eight bytes at a time, by its brackets and quotes alone. It
 * is right about sound JSON, and checks nothing. Strings are told from the rest by a running parity
 * of the quotes, as in Geoff Langdale's and Daniel Lemire's simdjson.
 */
final class Brackets {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0101010101010101L;
  private static final long LOW_BITS = 0x7f7f7f7f7f7f7f7fL;

  private Brackets() {}

  /** Returns the index after the bracket that closes this one, or {@link JsonTokens#TORN}. */
  static int endOf(byte[] json, int start) {
    int depth = 0;
    // 1 inside a string, else 0.
    long inString = 0;
    int i = start;
    while (i < json.length) {
      long word = i <= json.length - Long.BYTES ? (long) LONGS.get(json, i) : ONES * '\\';
      if (equal(word, '\\') != 0) {
        // Near an escape or the end, one byte at a time.
        byte next = json[i];
        i += next == '\\' ? 2 : 1;
        inString ^= next == '"' ? 1 : 0;
        depth += inString == 0 ? levels(next) : 0;
        if (depth == 0) {
          return i;
        }
        continue;
      }
      // Each byte becomes the number of quotes up to it.
      long quotes = (equal(word, '"') + inString) * ONES;
      inString = quotes >>> 56 & 1;
      // Square and curly brackets differ in one bit.
      long folded = word | ONES * 0x20;
      long brackets = (equal(folded, '{') | equal(folded, '}')) & ~quotes;
      for (; brackets != 0; brackets &= brackets - 1) {
        int at = i + (Long.numberOfTrailingZeros(brackets) >>> 3);
        depth += levels(json[at]);
        if (depth == 0) {
          return at + 1;
        }
      }
      i += Long.BYTES;
    }
    return JsonTokens.TORN;
  }

  private static int levels(byte c) {
    return (c | 0x20) == '{' ? 1 : (c | 0x20) == '}' ? -1 : 0;
  }

  /** Returns 1 in each byte that is this character, and 0 in the others. */
  private static long equal(long word, char c) {
    long differs = word ^ ONES * c;
    return ~(((differs & LOW_BITS) + LOW_BITS) | differs) >>> 7 & ONES;
  }
}
