package io.tsnorm.pipeline;

import io.tsnorm.pipeline.LogicalPath.Match;
import io.tsnorm.pipeline.LogicalRecords.Kind;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the kinds of the values that a further field found say about the output. */
final class Expected {
  static final ZoneId ZONE = ZoneId.of("Asia/Shanghai");

  /** The timestamps, by their place in the record. */
  final Map<List<Object>, Instant> times = new HashMap<>();

  /** The values that a timestamp's type cannot hold, so that inline output has null there. */
  final List<List<Object>> nulls = new ArrayList<>();

  boolean hasUnreadable;

  /** Whether inline output could skip an unreadable value only by losing it. */
  boolean wouldLoseAValue;

  Expected(List<Match> matches, boolean isSearch, boolean hasSchema, boolean isInline) {
    boolean retypes = hasSchema && isInline;
    for (Match match : matches) {
      Kind kind = match.kind();
      if (hasSchema
          && isSearch
          && (kind.isTimeOfDayOrDuration() || (kind == Kind.DATE && isInline))) {
        continue;
      }
      Instant time = timeOf(match.value());
      if (time != null) {
        times.put(match.place(), time);
        continue;
      }
      boolean isBlank = match.value().equals("");
      hasUnreadable |= !isBlank;
      if (retypes && kind.isPlain()) {
        nulls.add(match.place());
        wouldLoseAValue |= isSearch && !isBlank;
      }
    }
  }

  /** Reads one of the values that {@link LogicalRecords} makes. Returns null if it is no time. */
  static Instant timeOf(Object value) {
    if (value instanceof LocalDateTime wall) {
      return wall.atZone(ZONE).toInstant();
    } else if (value instanceof LocalDate date) {
      return date.atStartOfDay(ZONE).toInstant();
    } else if (value instanceof Number number && number.longValue() >= 1_000_000_000) {
      return Instant.ofEpochMilli(new BigDecimal(number.toString()).movePointRight(3).longValue());
    } else if (value instanceof String text && text.endsWith("Z")) {
      return Instant.parse(text);
    }
    return value instanceof Instant instant ? instant : null;
  }
}
