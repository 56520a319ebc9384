package io.tsnorm.detect.text;

import io.tsnorm.config.FormatOptions.LineOptions;
import io.tsnorm.detect.fields.Column;
import io.tsnorm.detect.fields.Finding;
import io.tsnorm.detect.fields.Finding.Verdict;
import io.tsnorm.detect.sample.Sample;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the timestamp of plain lines: the whole of each, or a part of it. */
public final class LineTime {
  private static final String WORD = "[\\w/.-]+";
  private static final int MAX_BYTES = 200;

  // As in [2024-05-04][10:00:00]: a word, signs, what may be a time, and the sign that ends it.
  private static final Pattern APART =
      Pattern.compile("(" + WORD + "\\d)(\\W{1,5})\\d\\d?:\\d\\d[\\w:.,+ -]{0,24}([\\])|\"\t;])");

  private LineTime() {}

  public static @Nullable Finding of(Sample sample) {
    Column lines = Column.lines(sample);
    Finding whole = new Finding(lines, sample);
    if (LineOptions.of(sample.source()).regex() != null || lines.cells().isEmpty()) {
      return whole;
    }
    Finding part = new TextSearch(lines, sample).best();
    int timed = part != null && part.hasTimeOfDay() ? part.coverage() : 0;
    if (whole.verdict != Verdict.NO && (part == null || whole.coverage() >= part.coverage())) {
      return whole;
    }
    Finding joined = timed * 2 > lines.cells().size() ? null : apart(lines, sample);
    return joined != null && joined.coverage() > timed ? joined : part;
  }

  /** {@code after} reads one stretch of text, so a date and a time take the groups of a regex. */
  private static @Nullable Finding apart(Column lines, Sample sample) {
    String line = lines.cells().get(lines.cells().size() / 2).head(MAX_BYTES);
    Matcher parts = APART.matcher(line);
    if (!parts.find()) {
      return null;
    }
    String groups =
        "(%s)%s([^%s]+)"
            .formatted(WORD, Anchor.literal(parts.group(2)), Anchor.literal(parts.group(3)));
    return Anchor.after(line.substring(0, parts.start())).stream()
        .map(anchor -> Map.of("regex", anchor.regex() + groups))
        .map(regex -> Finding.joined("1 + 2", "time", regex, sample))
        .filter(Objects::nonNull)
        .max(Comparator.comparing(Finding::coverage))
        .orElse(null);
  }
}
