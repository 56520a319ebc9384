package io.tsnorm.extract;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.config.OutputStyle;
import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.ReadOptions;
import io.tsnorm.encoding.internal.Codecs;
import io.tsnorm.encoding.internal.format.Form;
import io.tsnorm.text.JsonString;
import io.tsnorm.time.CivilTime;
import io.tsnorm.time.OffsetInstant;
import io.tsnorm.type.OutputException;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.util.function.Function;

/** Writes timestamps in {@code output.encoding}, on the clock of {@code output.zone}. */
public final class TimeText {
  private static final int DIGITS_OF_A_LONG = 19;
  private static final int LAST_PLAIN_YEAR = 9999;
  private static final byte[] LAYOUT = "0000-00-00T00:00:00".getBytes(US_ASCII);

  private final OutputStyle style;
  private final Encoding encoding;
  private final OutputStyle.Precision precision;
  private final boolean isText;
  private final boolean isWhole;

  public TimeText(OutputStyle style) {
    this.style = style;
    encoding = style.encoding();
    // Whoever asks for unix-nanos means all of them, whatever the default for text is.
    precision =
        style.chosenPrecision() == null && !Codecs.hasFraction(encoding)
            ? OutputStyle.Precision.NANOS
            : style.precision();
    isText = Codecs.formOf(encoding) == Form.Scalar.TEXT;
    isWhole = Codecs.formOf(encoding) == Form.Scalar.WHOLE;
  }

  /** Returns the time as a value of JSON. */
  public byte[] json(Stamp stamp) {
    return write(stamp, isText ? 1 : 0);
  }

  /** As {@link #json}, for Kafka Connect, whose widest whole number is an int64. */
  public byte[] connectJson(Stamp stamp) {
    byte[] json = json(stamp);
    boolean isLong = isWhole && json.length >= DIGITS_OF_A_LONG;
    if (isLong
        && new BigDecimal(new String(json, US_ASCII)).toBigInteger().bitLength() >= Long.SIZE) {
      throw new OutputException(
              ErrorCode.OUT_OF_RANGE,
              stamp.originalText(),
              "does not fit Connect's int64 as %s; choose another tsnorm.output.encoding"
                  .formatted(encoding.id()))
          .under(stamp.name());
    }
    return json;
  }

  /** Returns the time as it stands among words. */
  public byte[] text(Stamp stamp) {
    return write(stamp, 0);
  }

  /** Returns the time as {@code unix-millis} has it. */
  public long millis(Stamp stamp) {
    return stamp.epochSecond() * 1000 + precision.cut(stamp.nano()) / 1_000_000;
  }

  private byte[] write(Stamp stamp, int quotes) {
    int offset = encoding == Encoding.PACKED ? stamp.offsetSeconds() : stamp.offsetIn(style);
    int nano = precision.cut(stamp.nano());
    if ((encoding == Encoding.RFC3339 || encoding == Encoding.ISO8601) && offset % 60 == 0) {
      CivilTime local = CivilTime.of(stamp.epochSecond() + offset);
      if (local.year() >= 0 && local.year() <= LAST_PLAIN_YEAR) {
        return rfc3339(local, nano, offset / 60, quotes);
      }
      // The zone alone may have pushed it out of the years that RFC 3339 has.
      offset = encoding == Encoding.RFC3339 ? 0 : offset;
    }
    String text = general(stamp, nano, offset);
    return (quotes == 0 ? text : JsonString.quote(text)).getBytes(UTF_8);
  }

  /** The default encoding, written without a string on the way. */
  private byte[] rfc3339(CivilTime local, int nano, int offsetMinutes, int quotes) {
    int digits = precision.digits();
    int zone = quotes + LAYOUT.length + (digits == 0 ? 0 : 1 + digits);
    byte[] out = new byte[zone + (offsetMinutes == 0 ? "Z" : "+00:00").length() + quotes];
    out[0] = '"';
    out[out.length - 1] = '"';
    System.arraycopy(LAYOUT, 0, out, quotes, LAYOUT.length);
    putTwo(out, quotes, local.year() / 100);
    putTwo(out, quotes + 2, local.year() % 100);
    putTwo(out, quotes + 5, local.month());
    putTwo(out, quotes + 8, local.day());
    putTwo(out, quotes + 11, local.hour());
    putTwo(out, quotes + 14, local.minute());
    putTwo(out, quotes + 17, local.second());
    out[quotes + LAYOUT.length] = '.';
    for (int i = zone - 1, rest = nano / precision.nanosPerUnit(); i >= zone - digits; i--) {
      out[i] = (byte) ('0' + rest % 10);
      rest /= 10;
    }
    out[zone] = (byte) (offsetMinutes == 0 ? 'Z' : offsetMinutes < 0 ? '-' : '+');
    if (offsetMinutes != 0) {
      putTwo(out, zone + 1, Math.abs(offsetMinutes) / 60);
      out[zone + 3] = ':';
      putTwo(out, zone + 4, Math.abs(offsetMinutes) % 60);
    }
    return out;
  }

  private static void putTwo(byte[] out, int at, int number) {
    out[at] = (byte) ('0' + number / 10);
    out[at + 1] = (byte) ('0' + number % 10);
  }

  private String general(Stamp stamp, int nano, int offset) {
    if (encoding == Encoding.UNIX_MILLIS) {
      // The usual number, which needs none of the general writer's decimals.
      return Long.toString(millis(stamp));
    }
    try {
      OffsetInstant time = new OffsetInstant(stamp.epochSecond(), nano, offset);
      Function<OffsetInstant, String> pattern = style.pattern();
      return pattern != null
          ? pattern.apply(time)
          : Codecs.write(
              encoding,
              time,
              precision.digits(),
              stamp.isMarker() ? ReadOptions.defaults() : style.clock());
    } catch (DateTimeException e) {
      throw new OutputException(
              ErrorCode.OUT_OF_RANGE,
              stamp.originalText(),
              "cannot be written in tsnorm.output.%s: %s; choose another, or another tsnorm.output.zone, or list the field in tsnorm.find.except"
                  .formatted(style.pattern() == null ? "encoding" : "pattern", e.getMessage()))
          .under(stamp.name());
    }
  }
}
