package io.tsnorm.time;

import java.time.Instant;

/**
 * An instant, with the offset of the clock that recorded it: local time is UTC plus the offset.
 *
 * @param epochSecond whole seconds since 1970-01-01T00:00:00Z, negative before it; both UTC and
 *     local time lie from {@link Civil#MIN_YEAR} to {@link Civil#MAX_YEAR}
 * @param nano nanoseconds after that second, 0 to 999,999,999
 * @param offsetSeconds less than 24 hours either way
 */
public record OffsetInstant(long epochSecond, int nano, int offsetSeconds) {
  /** Throws {@link IllegalArgumentException} if a part is out of range. */
  public OffsetInstant {
    if (nano < 0 || nano > 999_999_999) {
      throw new IllegalArgumentException("nano must be 0 to 999,999,999, not " + nano);
    }
    if (offsetSeconds <= -86_400 || offsetSeconds >= 86_400) {
      throw new IllegalArgumentException("an offset must be under 24 hours: " + offsetSeconds);
    }
    if (epochSecond < CivilTime.MIN_SECOND - Math.min(offsetSeconds, 0)
        || epochSecond > CivilTime.MAX_SECOND - Math.max(offsetSeconds, 0)) {
      throw new IllegalArgumentException("over a million years away: second " + epochSecond);
    }
  }

  /** Returns the instant without its offset. */
  public Instant toInstant() {
    return Instant.ofEpochSecond(epochSecond, nano);
  }

  /** Returns UTC with nine fraction digits, such as 2020-04-29T04:48:15.000000000Z. */
  public String utcText() {
    StringBuilder out = new StringBuilder().append(CivilTime.of(epochSecond)).append('.');
    return CivilTime.pad(out, nano, 9).append('Z').toString();
  }

  /**
   * Returns local time and offset, such as 2020-04-29T10:18:15.250+05:30. The fraction has 0, 3, 6
   * or 9 digits, as few as lose nothing, and offset 0 is Z.
   */
  public String localText() {
    StringBuilder out = new StringBuilder().append(CivilTime.of(epochSecond + offsetSeconds));
    if (nano != 0) {
      CivilTime.pad(out.append('.'), nano, 9);
      out.setLength(out.length() - (nano % 1_000_000 == 0 ? 6 : nano % 1000 == 0 ? 3 : 0));
    }
    return out.append(offsetSeconds == 0 ? "Z" : Offsets.isoText(offsetSeconds)).toString();
  }
}
