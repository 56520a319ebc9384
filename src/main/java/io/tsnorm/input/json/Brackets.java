package io.tsnorm.input.json;

import java.util.Arrays;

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
    for (int i = start; i < json.length; ) {
      long word = i <= json.length - Long.BYTES ? (long) LONGS.get(json, i) : lastWord(json, i);
      // Each byte becomes the number of quotes up to it.
      long quotes = (between(word, '"', '"') + inString) * ONES;
      inString = quotes >>> 56 & 1;
      int next = i + Long.BYTES;
      // But for one bit, [ \ ] are { | }.
      for (long marks = between(word | ONES * 0x20, '{', '}'); marks != 0; marks &= marks - 1) {
        int shift = Long.numberOfTrailingZeros(marks);
        int mark = (int) (word >>> shift) & 0xff;
        if (mark == '\\') {
          inString = 1;
          next = i + shift / 8 + 2;
          break;
        }
        // A bar gives 0.
        depth += (quotes >>> shift & 1) == 0 ? '|' - (mark | 0x20) : 0;
        if (depth == 0) {
          return i + shift / 8 + 1;
        }
      }
      i = next;
    }
    return JsonTokens.TORN;
  }

  private static long lastWord(byte[] json, int from) {
    return (long) LONGS.get(Arrays.copyOfRange(json, from, from + Long.BYTES), 0);
  }

  /** Returns 1 in each byte that is one of these ASCII characters, and 0 in the others. */
  private static long between(long word, char first, char last) {
    long low = word & LOW_BITS;
    return ((low + ONES * (0x80 - first)) & ~(low + ONES * (0x7f - last)) & ~word) >>> 7 & ONES;
  }
}
