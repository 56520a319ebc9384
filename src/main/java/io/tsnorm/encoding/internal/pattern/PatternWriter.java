package io.tsnorm.encoding.internal.pattern;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.internal.format.Writing;
import io.tsnorm.encoding.internal.pattern.DatePattern.Field;
import io.tsnorm.encoding.internal.pattern.DatePattern.Step;
import io.tsnorm.encoding.internal.scan.TimeRange;
import io.tsnorm.text.SafeText;
import io.tsnorm.time.OffsetInstant;
import io.tsnorm.time.Zone;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes times in a pattern. Immutable. */
public final class PatternWriter {
  // Outside these, yyyy would drop the era or gain a sign.
  private static final TimeRange YEARS = TimeRange.years(1, 10_000);
  private static final ZoneId UTC = ZoneId.of("UTC");
  // Every field has its widest value here, so padding that is too narrow shows at once.
  private static final OffsetInstant TRIAL =
      new OffsetInstant(TimeRange.startOf(2000, 12, 28) - 1, 999_999_999, 0);

  private final Function<ZonedDateTime, String> format;
  private final @Nullable ZoneId region;
  private final boolean saysUtc;
  private final boolean showsClock;

  private PatternWriter(String text, Locale locale, @Nullable Zone zone) {
    List<Step> steps = DatePattern.stepsToWrite(text);
    region =
        zone != null && ZoneId.getAvailableZoneIds().contains(zone.id())
            ? ZoneId.of(zone.id())
            : null;
    format =
        DatePattern.isStrptime(text)
            ? Strftime.compile(text, locale, zone)
            : DateTimeFormatter.ofPattern(text, locale)::format;
    saysUtc = steps.stream().anyMatch(s -> s.field() == Field.OFFSET && !s.literal().isEmpty());
    showsClock =
        steps.stream()
            .map(Step::field)
            .anyMatch(f -> f == Field.OFFSET || f == Field.ZONE || f == Field.EPOCH_SECOND);
  }

  /**
   * Compiles java.time's letters, or strftime's conversions if there is a percent sign.
   *
   * @param zone what the pattern calls the zone of a time that has its offset; null for none
   * @throws IllegalArgumentException if the pattern cannot be written or is a known trap
   */
  public static PatternWriter of(String text, Locale locale, @Nullable Zone zone) {
    try {
      PatternWriter writer = new PatternWriter(text, locale, zone);
      writer.write(TRIAL);
      return writer;
    } catch (IllegalArgumentException | DateTimeException e) {
      throw new IllegalArgumentException(
          SafeText.quote(text) + ": " + SafeText.escape(String.valueOf(e.getMessage()), 200), e);
    }
  }

  /**
   * Writes a time on its own clock, or in UTC where the text would else name another instant.
   *
   * @throws DateTimeException if its year is not one of 1 to 9999
   */
  public String write(OffsetInstant time) {
    int offset = time.offsetSeconds();
    boolean fits =
        offset % 60 == 0
            && Math.abs(offset) <= ZoneOffset.MAX.getTotalSeconds()
            && YEARS.contains(time.epochSecond() + offset);
    if (saysUtc || (showsClock && !fits)) {
      offset = 0;
    }
    long wall = Writing.within(YEARS, time.epochSecond() + offset, time, Encoding.PATTERN);
    LocalDateTime local = LocalDateTime.ofEpochSecond(wall, time.nano(), ZoneOffset.UTC);
    if (!showsClock) {
      return format.apply(local.atZone(ZoneOffset.UTC));
    }
    ZoneOffset fixed = ZoneOffset.ofTotalSeconds(offset);
    return format.apply(ZonedDateTime.ofInstant(local, fixed, idAt(local.toInstant(fixed), fixed)));
  }

  // java.time names only the JDK's zones, and would apply the JDK's rules, which may not be ours.
  private ZoneId idAt(Instant instant, ZoneOffset offset) {
    if (region != null && region.getRules().getOffset(instant).equals(offset)) {
      return region;
    }
    return offset.getTotalSeconds() == 0 ? UTC : offset;
  }
}
