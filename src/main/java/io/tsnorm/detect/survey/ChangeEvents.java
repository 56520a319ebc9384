package io.tsnorm.detect.survey;

import io.tsnorm.detect.fields.Finding;
import io.tsnorm.detect.fields.Finding.Question;
import io.tsnorm.detect.sample.KnownSettings;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells a table's columns from what Debezium says about a change, in a sample of its events. */
public final class ChangeEvents {
  private static final String EPOCH_LOCAL = "epoch.local";

  // What ExtractNewRecordState adds to a row.
  private static final Pattern ADDED =
      Pattern.compile("(.*\\.|)__(op|deleted|table|db|lsn|ts_[mun]s|source_\\w+)");

  private final String prefix;
  private final boolean isFlattened;

  private ChangeEvents(String prefix, boolean isFlattened) {
    this.prefix = prefix;
    this.isFlattened = isFlattened;
  }

  /** Returns null unless these are the paths of change events. */
  static @Nullable ChangeEvents of(List<String> paths) {
    for (String path : paths) {
      String prefix = path.substring(0, path.lastIndexOf('.') + 1);
      boolean hasRow = paths.contains(prefix + "after") || paths.contains(prefix + "before");
      if (hasRow && path.equals(prefix + "op")) {
        return new ChangeEvents(prefix, false);
      }
      if (ADDED.matcher(path).matches()) {
        return new ChangeEvents(prefix, true);
      }
    }
    return null;
  }

  /** Whether it is one of Debezium's own times, such as {@code source.ts_ms}. */
  boolean isOwn(Finding finding) {
    return startsWith(finding, isFlattened ? "__" : "(source[.\\[]|ts_[mun]s$)");
  }

  private boolean isColumn(Finding finding) {
    return finding.column.isInValue()
        && startsWith(finding, isFlattened ? "(?!__)" : "(before|after)[.\\[]");
  }

  private boolean startsWith(Finding finding, String expression) {
    return Pattern.compile(Pattern.quote(prefix) + expression)
        .matcher(finding.column.path())
        .lookingAt();
  }

  /** Whether it can stand for a row. A column's array would split it, and a date would move. */
  boolean suitsAsMain(Finding finding) {
    return isColumn(finding)
        && !finding.holdsOnlyDates()
        && finding.column.path().indexOf("[*]", prefix.length()) < 0;
  }

  /** Returns the path with {@code before} for {@code after}, and the other way round. */
  public String inOtherRow(String path) {
    return isFlattened
        ? path
        : Pattern.compile("((?:^|,| \\+ )" + Pattern.quote(prefix) + ")(before|after)(?=[.\\[])")
            .matcher(path)
            .replaceAll(row -> "$1" + (row.group(2).equals("after") ? "before" : "after"));
  }

  /** Only a schema tells a column's wall time from an instant. The answer is for columns alone. */
  void settleCount(Finding finding, boolean hasSchema, KnownSettings given) {
    if (!finding.isUnixCount()) {
      return;
    }
    if (given.says(EPOCH_LOCAL, "true") && (!hasSchema || isOwn(finding))) {
      finding.readWith(EPOCH_LOCAL, Boolean.toString(isColumn(finding)));
      if (!isColumn(finding)) {
        finding.notes.add("These are instants, so epoch.local is not for them.");
      }
    } else if (!hasSchema && isColumn(finding)) {
      String text =
          "has this column no zone, as DATETIME and TIMESTAMP WITHOUT TIME ZONE have none? Debezium"
              + " sends such a time as if it were UTC. If so, say true, and set zone to the"
              + " database's.";
      finding.questions.add(new Question(EPOCH_LOCAL, text, List.of("true", "false")));
    }
  }
}
