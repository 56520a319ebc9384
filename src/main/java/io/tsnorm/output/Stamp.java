package io.tsnorm.output;

import io.tsnorm.config.OutputStyle;
import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.Flag;
import io.tsnorm.encoding.Reading;
import io.tsnorm.extract.Place;
import io.tsnorm.time.OffsetInstant;
import io.tsnorm.time.Packed;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * One timestamp of a record, read and ready to be written. Unlike a {@link Reading} it makes no
 * copy of the original text, which is a range of UTF-8 bytes.
 *
 * @param member the indexes of an array's member, such as {@code [0]}, or empty
 * @param place where it stood, if the shape has asked
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and a copy is what it avoids.
public record Stamp(
    String field,
    String member,
    long epochSecond,
    int nano,
    int offsetSeconds,
    Encoding encoding,
    int flags,
    byte[] original,
    int originalOffset,
    int originalLength,
    @Nullable Place place) {

  public String name() {
    return member.isEmpty() ? field : field + member;
  }

  /**
   * Returns the whole units since 1970, on a clock that is so many seconds ahead of UTC.
   *
   * @throws ArithmeticException if they do not fit a long
   */
  public long count(int nanosPerUnit, int aheadSeconds) {
    long second = epochSecond + aheadSeconds;
    long perSecond = 1_000_000_000 / nanosPerUnit;
    // Before 1970, count back from the next second, lest the product overflow where the sum fits.
    int carry = second < 0 ? 1 : 0;
    return Math.addExact(
        Math.multiplyExact(second + carry, perSecond), nano / nanosPerUnit - carry * perSecond);
  }

  /** Whether the time and its offset are in the range of the packed form. */
  public boolean packs() {
    return Packed.fits(epochSecond, nano, offsetSeconds);
  }

  public long packed() {
    return Packed.pack(epochSecond, nano, offsetSeconds);
  }

  /** Returns it without the finer digits, which moves it toward the past. */
  public Stamp cutTo(OutputStyle.Precision precision) {
    return with(precision.cut(nano), flags);
  }

  Stamp with(Flag flag) {
    return with(nano, flags | flag.bit());
  }

  private Stamp with(int otherNano, int otherFlags) {
    return new Stamp(
        field,
        member,
        epochSecond,
        otherNano,
        offsetSeconds,
        encoding,
        otherFlags,
        original,
        originalOffset,
        originalLength,
        place);
  }

  public Reading toReading() {
    return new Reading(
        new OffsetInstant(epochSecond, nano, offsetSeconds),
        encoding,
        Flag.setOf(flags),
        new String(original, originalOffset, originalLength, StandardCharsets.UTF_8));
  }
}
