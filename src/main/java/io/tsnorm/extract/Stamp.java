package io.tsnorm.extract;

import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.config.OutputStyle;
import io.tsnorm.config.OutputStyle.Column;
import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.Flag;
import io.tsnorm.encoding.Reading;
import io.tsnorm.encoding.internal.Codecs;
import io.tsnorm.path.PathList;
import io.tsnorm.time.OffsetInstant;
import io.tsnorm.time.Packed;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One timestamp of a record, read and ready to be written. Unlike a {@link Reading} it makes no
 * copy of the original text, which is a range of UTF-8 bytes.
 *
 * @param member the indexes that its path's {@code [*]} took, or every step to what a star found
 * @param place null if it stood outside the value, or in a flat one
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and a copy is what it avoids.
public record Stamp(
    String field,
    List<Step> member,
    long epochSecond,
    int nano,
    int offsetSeconds,
    Encoding encoding,
    int flags,
    byte[] original,
    int originalOffset,
    int originalLength,
    @Nullable Place place) {

  /** Returns what a scanner has just read from a value, which is null for the record's own time. */
  public static Stamp of(
      String field,
      List<Step> member,
      ValueScanner scanner,
      @Nullable Value value,
      @Nullable Place place) {
    Value text =
        value != null && value.kind() == Value.Kind.TEXT
            ? value
            : value == null ? Value.NULL : Value.text(value.toString());
    return new Stamp(
        field,
        member,
        scanner.epochSecond(),
        scanner.nano(),
        scanner.offsetSeconds(),
        scanner.encoding(),
        scanner.flags(),
        text.bytes(),
        text.offset(),
        text.length(),
        place);
  }

  /** Returns a reading that stands in no record. */
  public static Stamp of(String field, Reading reading) {
    OffsetInstant time = reading.time();
    byte[] text = reading.original().getBytes(StandardCharsets.UTF_8);
    int flags = reading.flags().stream().mapToInt(Flag::bit).sum();
    return new Stamp(
        field,
        List.of(),
        time.epochSecond(),
        time.nano(),
        time.offsetSeconds(),
        reading.encoding(),
        flags,
        text,
        0,
        text.length,
        null);
  }

  public String name() {
    return member.isEmpty() ? field : field + PathList.suffixOf(member);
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

  /**
   * Returns the offset of the clock that {@code output.zone} shows it on. A marker stays in UTC.
   */
  int offsetIn(OutputStyle style) {
    return style.senderZone() || isMarker()
        ? offsetSeconds
        : Codecs.offsetAt(style.clock(), epochSecond);
  }

  boolean isMarker() {
    return (flags & Flag.MARKER.bit()) != 0;
  }

  /** Returns the value of the column {@code date}: its day in {@code output.zone}. */
  public LocalDate dateIn(OutputStyle style) {
    return LocalDate.ofEpochDay(Math.floorDiv(epochSecond + offsetIn(style), 86_400));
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

  /** Returns one of its columns: an Integer, a String, a LocalDate, or null if it has none. */
  public @Nullable Object column(Column column, OutputStyle style) {
    return switch (column) {
      case OFFSET -> offsetSeconds;
      case PACKED -> packs() ? HexFormat.of().toHexDigits(packed()) : null;
      case FLAGS -> FlagNames.text(flags);
      case ORIGINAL -> originalText();
      case DATE -> dateIn(style);
    };
  }

  public String originalText() {
    return new String(original, originalOffset, originalLength, StandardCharsets.UTF_8);
  }

  public Reading toReading() {
    return new Reading(
        new OffsetInstant(epochSecond, nano, offsetSeconds),
        encoding,
        Flag.setOf(flags),
        originalText());
  }
}
