package io.tsnorm.file;

import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Selector;
import io.tsnorm.config.FormatOptions.CsvOptions;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.extract.Finder;
import io.tsnorm.extract.InputException;
import io.tsnorm.extract.PathCheck;
import io.tsnorm.input.csv.CsvColumns;
import io.tsnorm.input.csv.CsvDialect;
import io.tsnorm.text.SafeText;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What the first lines of a CSV file show.
 *
 * @param columns those of the settings, else the header's; empty if there are neither
 * @param headerLines how many lines come before the data: the header and any title above it
 * @param width the number of cells that most lines have
 * @param agreement the share of lines that have that many
 */
public record CsvLayout(
    char delimiter, List<String> columns, int headerLines, int width, double agreement) {

  // Excel's own way to name the delimiter, on a line before the header.
  private static final Pattern SEP_LINE = Pattern.compile("(?i)sep=[^\"]");
  private static final Pattern LOOKS_LIKE_DATA =
      Pattern.compile("^[-+]?\\d[\\d.,]*$|\\d[:/.-]\\d|\\d[ -]\\p{L}+[ -]\\d|\\d, \\d");

  /** Takes from the lines whatever the source leaves unset. */
  public static CsvLayout of(List<String> lines, SourceConfig source) throws IOException {
    boolean named = !lines.isEmpty() && SEP_LINE.matcher(lines.get(0)).matches();
    CsvOptions set = CsvOptions.of(source);
    String choices =
        set.delimiter() != null
            ? set.delimiter().toString()
            : named ? lines.get(0).substring(4) : CsvDialect.COMMON_DELIMITERS;
    Table table =
        choices
            .chars()
            .mapToObj(c -> new Table((char) c, lines, source))
            .max(
                Comparator.<Table, Boolean>comparing(t -> t.namedHeader >= 0 && t.width > 1)
                    .thenComparing(t -> t.width > 1 ? t.rowsOfWidth : 0)
                    .thenComparing(t -> t.width))
            .orElseThrow();
    int header = table.namedHeader >= 0 ? table.namedHeader : table.likelyHeader(named ? 1 : 0);
    List<String> names = header < 0 ? List.of() : table.rows.get(header);
    if (table.namedHeader >= 0) {
      checkOrder(names, source);
    }
    long filled = lines.stream().filter(line -> !line.isBlank()).count();
    return new CsvLayout(
        table.delimiter,
        set.columns().isEmpty() ? names : set.columns(),
        Math.max(header + 1, named ? 1 : 0),
        table.width,
        (double) table.rowsOfWidth / Math.max(1, filled));
  }

  /** The job would go by the settings, and read another column than the header promises. */
  private static void checkOrder(List<String> header, SourceConfig source) throws IOException {
    List<String> columns = CsvOptions.of(source).columns();
    for (Selector selector : Finder.selectorsOf(source)) {
      int set = columns.isEmpty() ? -1 : CsvColumns.column(selector, columns);
      int found = CsvColumns.column(selector, header);
      if (set >= 0 && found >= 0 && set != found) {
        throw new IOException(
            "its header has %s in column %s, but %scsv.columns has it in column %s"
                .formatted(
                    SafeText.quote(selector.text()), found + 1, source.keyPrefix(), set + 1));
      }
    }
  }

  /** The lines as one delimiter splits them. */
  private static final class Table {
    final char delimiter;
    final List<List<String>> rows;
    final int width;
    final long rowsOfWidth;
    final int namedHeader;

    Table(char delimiter, List<String> lines, SourceConfig source) {
      this.delimiter = delimiter;
      CsvDialect dialect = new CsvDialect(delimiter);
      rows = lines.stream().map(line -> cellsOrNone(dialect, line)).toList();
      Map.Entry<Integer, Long> commonest =
          rows.stream()
              .map(List::size)
              .filter(size -> size > 0)
              .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()))
              .entrySet()
              .stream()
              .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry::getKey))
              .orElse(Map.entry(0, 0L));
      width = commonest.getKey();
      rowsOfWidth = commonest.getValue();
      FieldPath path = source.time().path();
      namedHeader =
          IntStream.range(0, rows.size())
              .filter(i -> path != null && namesAColumn(path, rows.get(i)))
              .findFirst()
              .orElse(-1);
    }

    private static List<String> cellsOrNone(CsvDialect dialect, String line) {
      try {
        return dialect.cells(line).stream().map(CsvLayout::tidy).toList();
      } catch (InputException e) {
        return List.of();
      }
    }

    private static boolean namesAColumn(FieldPath path, List<String> row) {
      return path.selectors().stream()
          .filter(selector -> selector.root() == FieldPath.Root.VALUE)
          .filter(selector -> PathCheck.number(selector) == 0)
          .anyMatch(selector -> row.stream().anyMatch(CsvColumns.name(selector)::equalsIgnoreCase));
    }

    /** A title fills few cells. The first line that fills most is the header, unless it is data. */
    int likelyHeader(int from) {
      for (int i = from; i < rows.size(); i++) {
        List<String> row = rows.get(i);
        if (row.stream().filter(cell -> !cell.isEmpty()).count() > width / 2) {
          return row.stream().anyMatch(cell -> LOOKS_LIKE_DATA.matcher(cell).find()) ? -1 : i;
        }
      }
      return -1;
    }
  }

  /** Spreadsheets leave no-break and zero-width spaces in headers, which nobody can see or type. */
  private static String tidy(String cell) {
    return cell.replace('\u00a0', ' ').replaceAll("[\\u200b\\ufeff]", "").strip();
  }
}
