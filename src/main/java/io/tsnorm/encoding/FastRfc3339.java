package io.tsnorm.encoding;

import io.tsnorm.time.Civil;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Reads everyday RFC 3339 eight bytes at a time, with no branch that depends on the fraction's
 * length or the kind of offset. It never refuses a value: whatever is wrong or rare (second 60,
 * -00:00, ten fraction digits) it leaves to its plain twin, {@link Iso8601#readRfc3339}.
 *
 * <p>Eight bytes XOR their layout, such as {@code 00:00:00}, leave each digit's value in its byte
 * and zero for each right separator. Adding 127 less the most that a byte may hold then sets its
 * top bit if it holds more. The first byte of the text is the lowest of the number.
 */
final class FastRfc3339 {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long TOP_BITS = 0x8080_8080_8080_8080L;

  private static final long DATE = bytes("0000-00-");
  private static final long DATE_ROOM = room("9999-19-");
  private static final long CLOCK = bytes("00:00:00");
  private static final long CLOCK_ROOM = room("29:59:59");
  private static final long OFFSET = bytes("00:00");
  private static final long OFFSET_ROOM = room("29:59");
  private static final long DIGITS = bytes("00000000");
  private static final long DIGITS_ROOM = room("99999999");

  private FastRfc3339() {}

  static boolean read(byte[] utf8, int start, int length, Scan scan) {
    if (length < 20 || length > 35) {
      return false;
    }
    long date = (long) LONGS.get(utf8, start) ^ DATE;
    long clock = (long) LONGS.get(utf8, start + 11) ^ CLOCK;
    long dayAndT = (long) LONGS.get(utf8, start + 8);
    long dayDigits = (dayAndT ^ DIGITS) & 0xffff;
    int t = (int) (dayAndT >>> 16) & 0xff;
    if (((excess(date, DATE_ROOM) | excess(clock, CLOCK_ROOM) | excess(dayDigits, DIGITS_ROOM))
                & TOP_BITS)
            != 0
        || ((t | 0x20) != 't' && t != ' ')) {
      return false;
    }

    long tail = (long) LONGS.get(utf8, start + length - 8);
    int hasOffset = -(((int) (tail >>> 56) | 0x20) ^ 'z') >> 31; // all ones, or zero after Z
    long zone = ((tail >>> 24) ^ OFFSET) & hasOffset;
    int sign = (((int) (tail >>> 16) & 0xff) - '+') & hasOffset; // '-' gives 2
    int count = length - 21 - (hasOffset & 5); // of fraction digits; -1 without a point
    if (count < -1 || count == 0 || count > 9) {
      return false;
    }

    int hasFraction = ~(count >> 31);
    int hasNinth = (8 - count) >> 31;
    int firstEight = count + hasNinth;
    long fraction =
        (((long) LONGS.get(utf8, start + 12 + firstEight) ^ DIGITS) >>> (-8 * firstEight))
            & hasFraction;
    long ninth = ((utf8[start + 19 + count] & 0xff) ^ '0') & hasNinth;
    int wrong = ((utf8[start + 19] ^ '.') & hasFraction) | (sign & ~2);
    long tooBig =
        excess(zone, OFFSET_ROOM) | excess(fraction, DIGITS_ROOM) | excess(ninth, DIGITS_ROOM);
    if (((tooBig & TOP_BITS) | wrong) != 0) {
      return false;
    }
    int nano = eightDigits(fraction) * 10 + (int) ninth;
    return accept(
        pairs(date), pair(pairs(dayDigits), 0), pairs(clock), nano, pairs(zone), sign, scan);
  }

  private static boolean accept(
      long date, int day, long clock, int nano, long zone, int sign, Scan scan) {
    int year = pair(date, 0) * 100 + pair(date, 2);
    int month = pair(date, 5);
    int hour = pair(clock, 0);
    int size = pair(zone, 0) * 3600 + pair(zone, 3) * 60;
    if (hour > 23 || size >= 86_400 || size < sign || !Civil.isDate(year, month, day)) {
      return false;
    }
    int offset = size * (1 - sign);
    int time = hour * 3600 + pair(clock, 3) * 60 + pair(clock, 6);
    long epochSecond = Civil.epochDay(year, month, day) * 86_400L + (time - offset);
    return scan.acceptIfValid(epochSecond, nano, offset, 0, Encoding.RFC3339);
  }

  private static long excess(long digits, long room) {
    return (digits + room) | digits;
  }

  // Each byte becomes the two-digit number that starts there.
  private static long pairs(long digits) {
    return digits * 10 + (digits >>> 8);
  }

  private static int pair(long pairs, int index) {
    return (int) (pairs >>> (index * 8)) & 0xff;
  }

  // Joins pairs into fours and fours into eight, as Daniel Lemire describes.
  private static int eightDigits(long digits) {
    long fours = ((pairs(digits) & 0x00ff_00ff_00ff_00ffL) * (100 * 65_536 + 1)) >>> 16;
    return (int) (((fours & 0x0000_ffff_0000_ffffL) * ((10_000L << 32) + 1)) >>> 32);
  }

  private static long bytes(String layout) {
    long bytes = 0;
    for (int i = 0; i < layout.length(); i++) {
      bytes |= (long) layout.charAt(i) << (i * 8);
    }
    return bytes;
  }

  private static long room(String largest) {
    long room = 0;
    for (int i = 0; i < largest.length(); i++) {
      int c = largest.charAt(i);
      room |= (Cursor.isDigit(c) ? 127L - (c - '0') : 127L) << (i * 8);
    }
    return room;
  }
}
