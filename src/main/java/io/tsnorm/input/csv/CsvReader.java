package io.tsnorm.input.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.config.FormatOptions.CsvOptions;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.extract.Finder;
import io.tsnorm.extract.InputException;
import io.tsnorm.extract.Match;
import io.tsnorm.extract.Value;
import io.tsnorm.input.InputRecord;
import io.tsnorm.input.Payload;
import io.tsnorm.input.RecordReader;
import io.tsnorm.input.TextDecoder;
import io.tsnorm.text.SafeText;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a record that is one CSV row. */
final class CsvReader implements RecordReader {
  private final TextDecoder decoder;
  private final SourceConfig source;
  private final CsvDialect dialect;

  private final List<String> names;
  private final boolean wantsLaterCells;

  CsvReader(SourceConfig source) {
    this.source = source;
    decoder = new TextDecoder(source);
    dialect = CsvDialect.of(source);
    names = CsvOptions.of(source).columns();
    wantsLaterCells =
        Finder.selectorsOf(source).stream()
            .anyMatch(selector -> !selector.searches() && CsvColumns.column(selector, names) > 0);
  }

  @Override
  public Payload read(InputRecord record, byte[] value, Match top) {
    byte[] text = decoder.decode(value);
    List<String> cells = dialect.cells(new String(text, UTF_8));
    checkWidth(cells);
    int width = names.isEmpty() ? cells.size() : Math.min(names.size(), cells.size());
    for (int i = 0; i < width; i++) {
      offer(cells.get(i), top.key(CsvPayload.nameOf(i, names)));
      offer(cells.get(i), top.member(i));
    }
    return new CsvPayload(text, names, cells);
  }

  private static void offer(String cell, @Nullable Match match) {
    if (match != null && match.isEnd()) {
      match.found(Value.text(cell));
    }
  }

  /** A stray delimiter moves every later cell, so that another column could be read in silence. */
  private void checkWidth(List<String> cells) {
    int named = names.size();
    if (named > 0 && cells.stream().skip(named).anyMatch(cell -> !cell.isBlank())) {
      throw InputException.malformed(
          "the row has "
              + cells.size()
              + " cells for "
              + named
              + " columns; quote cells that hold the delimiter, or name every column in "
              + source.keyPrefix()
              + "csv.columns");
    }
    if (cells.size() == 1 && wantsLaterCells) {
      for (char other : CsvDialect.COMMON_DELIMITERS.toCharArray()) {
        if (other != dialect.delimiter() && cells.get(0).indexOf(other) >= 0) {
          throw InputException.malformed(
              "the row has only one cell; if "
                  + SafeText.quote(String.valueOf(other))
                  + " separates its cells, set "
                  + source.keyPrefix()
                  + "csv.delimiter");
        }
      }
    }
  }
}
