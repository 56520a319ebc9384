package io.tsnorm.json;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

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
    // The quotes so far, laid over each other. Inside a string, an odd number of bits is set.
    long before = 0;
    for (int i = start; i < json.length; i += Long.BYTES) {
      long word = i <= json.length - Long.BYTES ? (long) LONGS.get(json, i) : lastWord(json, i);
      long quotes = between(word, '"', '"');
      // But for one bit, [ \ ] are { | }.
      for (long marks = between(word | ONES * 0x20, '{', '}'); marks != 0; marks &= marks - 1) {
        int at = i + (Long.numberOfTrailingZeros(marks) >>> 3);
        long quotesBefore = quotes & (Long.lowestOneBit(marks) - 1);
        if (json[at] == '\\') {
          // The next word starts after the escaped character.
          quotes = quotesBefore;
          i = at + 2 - Long.BYTES;
          break;
        }
        if (Long.bitCount(before ^ quotesBefore) % 2 == 0) {
          depth += '|' - (json[at] | 0x20);
          if (depth == 0) {
            return at + 1;
          }
        }
      }
      before ^= quotes;
    }
    return JsonTokens.TORN;
  }

  private static long lastWord(byte[] json, int from) {
    return (long) LONGS.get(Arrays.copyOfRange(json, from, from + Long.BYTES), 0);
  }

  /** Returns the top bit of each byte that is one of these ASCII characters. */
  private static long between(long word, char first, char last) {
    long low = word & LOW_BITS;
    return (low + ONES * (0x80 - first)) & ~(low + ONES * (0x7f - last)) & ~(word | LOW_BITS);
  }
}
