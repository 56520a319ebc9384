package io.tsnorm.detect.fields;

import io.tsnorm.config.FieldConfig.Clock;
import io.tsnorm.detect.fields.Finding.Question;
import io.tsnorm.detect.sample.Sample;
import io.tsnorm.encoding.TimestampScanner;
import io.tsnorm.extract.Value;
import io.tsnorm.text.SafeText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts together timestamps that records hold in several fields. */
public final class JoinedFields {
  // The names of each part, from the year down, and its letter in a pattern.
  private static final List<String> PARTS =
      List.of(
          "year yr yyyy", "month mon mo mnth", "day dy dom", "hour hr", "minute min", "second sec");
  private static final List<String> LETTERS = List.of("yyyy", "M", "d", "H", "m", "s");
  private static final int HOUR = 3;

  private final List<Column> columns;
  private final Sample sample;
  private final TimestampScanner scanner;

  public JoinedFields(List<Column> columns, Sample sample) {
    this.columns = columns;
    this.sample = sample;
    scanner =
        new TimestampScanner(
            sample.source().time().options().toBuilder()
                .set("zone", "UTC")
                .set("max.ahead", "")
                .set("max.behind", "")
                .set("encoding", "auto")
                .build());
  }

  /** Replaces each date that has a time of day by the two, and adds dates that come in parts. */
  public void addTo(List<Finding> found) {
    List<Finding> dates = found.stream().filter(finding -> !finding.hasTimeOfDay()).toList();
    List<Column> times =
        dates.isEmpty() ? List.of() : columns.stream().filter(this::isTime).toList();
    for (Finding date : dates) {
      Finding joined = withText(date, times, dates.size() == 1);
      joined = joined == null ? withNumber(date) : joined;
      joined = joined == null ? withHour(date) : joined;
      if (joined != null) {
        found.set(found.indexOf(date), joined);
      }
    }
    for (Column year : columns) {
      if (NameHints.stem(year.path(), PARTS.get(0)) != null) {
        fromParts(year).ifPresent(found::add);
      }
    }
  }

  /** A time of day is whatever the parser reads as one after a date. */
  private boolean isTime(Column column) {
    return !NameHints.suggestsOther(column.name())
        && column.mostly(
            cell -> {
              String text = cell.text();
              Value both = Value.text("2000-01-15 " + text);
              return ValueHints.isPlaceholder(text)
                  || (!ValueHints.isNumber(text)
                      && text.matches("\\d.*")
                      && scanner.scanText(both.bytes(), 0, both.length(), 0));
            })
        && !column.mostly(cell -> ValueHints.isPlaceholder(cell.text()));
  }

  /** It belongs to the date of its name, else to the one just before it, else to the only one. */
  private @Nullable Finding withText(Finding date, List<Column> times, boolean isOnlyDate) {
    int next = indexOf(date.column) + 1;
    return Stream.of(
            times.stream().filter(time -> NameHints.arePaired(date.column.path(), time.path())),
            times.stream().filter(time -> indexOf(time) == next),
            times.stream().filter(time -> isOnlyDate && times.size() == 1),
            times.stream().filter(time -> isOnlyDate && NameHints.arePaired("date", time.path())))
        .flatMap(some -> some)
        .filter(time -> time.isInArray() == date.column.isInArray())
        .map(time -> withText(date, time))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  private @Nullable Finding withText(Finding date, Column time) {
    Finding joined = join(date, time, Map.of());
    String name = time.path();
    if (joined != null
        && !ValueHints.isNumber(name)
        && !NameHints.isJustTime(name)
        && !NameHints.arePaired(date.column.path(), name)) {
      String text =
          "is "
              + SafeText.quote(name)
              + " that date's time of day? If not, take it out of the path.";
      joined.questions.add(new Question("path", text, List.of()));
    }
    return joined;
  }

  /** A date with a bare hour takes a pattern, which a year that comes first makes sure. */
  private @Nullable Finding withHour(Finding date) {
    String parent = NameHints.stem(date.column.path().replaceFirst("[^.]*$", "hour"), "hour");
    Column hour = part(parent, PARTS.get(HOUR));
    Column minute = part(parent, PARTS.get(HOUR + 1));
    if (hour == null) {
      return null;
    }
    String path =
        date.column.path() + " + " + hour.path() + (minute == null ? "" : " + " + minute.path());
    return Stream.of("yyyy-M-d H", "yyyy/M/d H", "yyyyMMdd H")
        .map(pattern -> Map.of("pattern", pattern + (minute == null ? "" : " m")))
        .map(pattern -> Finding.joined(path, date.column.name(), pattern, sample))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  private @Nullable Column part(@Nullable String stem, String names) {
    return columns.stream()
        .filter(column -> stem != null && stem.equals(NameHints.stem(column.path(), names)))
        .findFirst()
        .orElse(null);
  }

  private int indexOf(Column column) {
    return columns.stream().map(Column::path).toList().indexOf(column.path());
  }

  /** Any small number reads as a time of day, so its name has to say that it is this date's. */
  private @Nullable Finding withNumber(Finding date) {
    for (Column time : columns) {
      boolean isNext = indexOf(time) == indexOf(date.column) + 1;
      if (time.isInArray() == date.column.isInArray()
          && (NameHints.arePaired(date.column.path(), time.path())
              || (isNext && NameHints.isJustTime(time.path())))) {
        Finding joined = withNumber(date, time);
        if (joined != null) {
          return joined;
        }
      }
    }
    return null;
  }

  private @Nullable Finding withNumber(Finding date, Column time) {
    List<String> layouts =
        Stream.of("HHmm", "HHmmss")
            .filter(layout -> time.mostly(cell -> isClock(cell.text(), layout)))
            .filter(
                l -> l.length() == 6 || time.cells().stream().noneMatch(JoinedFields::hasSeconds))
            .toList();
    String given = sample.given().get("clock");
    if (layouts.isEmpty()) {
      return null;
    }
    Finding joined = join(date, time, Map.of("clock", given == null ? layouts.get(0) : given));
    boolean isPadded = time.cells().stream().anyMatch(cell -> cell.text().matches("0\\d{3}"));
    if (joined != null && layouts.size() > 1 && !isPadded) {
      joined.questions.add(
          new Question(
              "clock",
              "is 1205 five past noon, as the line above has it, or 00:12:05? No time in the sample"
                  + " has more than four digits.",
              List.of("HHmmss")));
    }
    return joined;
  }

  private static boolean hasSeconds(Column.Cell cell) {
    return cell.text().matches("\\d{5,6}(\\.0+)?");
  }

  private static boolean isClock(String number, String layout) {
    String time = new Clock(layout.length()).toIso(number);
    return time != null && time.matches("([01]\\d|2[0-3])(:[0-5]\\d){2}|24:00:00");
  }

  private @Nullable Finding join(Finding date, Column time, Map<String, String> settings) {
    String path = date.column.path() + " + " + time.path();
    String name = NameHints.ofBoth(date.column.name(), time.name());
    Finding joined = Finding.joined(path, name, settings, sample);
    // A placeholder is one part, which the joined text hides.
    String placeholders = date.settings.get("null.values");
    if (joined != null && placeholders != null) {
      joined.settings.put("null.values", placeholders);
    }
    return joined;
  }

  private Optional<Finding> fromParts(Column year) {
    String stem = NameHints.stem(year.path(), PARTS.get(0));
    List<Column> parts = new ArrayList<>();
    for (String names : PARTS) {
      Column part = part(stem, names);
      if (part == null) {
        break;
      }
      parts.add(part);
    }
    // Fewer parts may still read, as when the day is a weekday.
    for (int count = parts.size(); count >= 2; count--) {
      String path =
          parts.stream().limit(count).map(Column::path).collect(Collectors.joining(" + "));
      String pattern = String.join(" ", LETTERS.subList(0, count));
      if (!parts.get(1).mostly(cell -> ValueHints.isNumber(cell.text()))) {
        pattern = pattern.replace("M", "MMM");
      }
      Finding joined = Finding.joined(path, stem + "date", Map.of("pattern", pattern), sample);
      if (joined != null) {
        return Optional.of(joined);
      }
    }
    return Optional.empty();
  }
}
