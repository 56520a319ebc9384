package io.tsnorm.input.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.config.FormatOptions.CsvOptions;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.extract.InputException;
import io.tsnorm.extract.Matches;
import io.tsnorm.extract.Value;
import io.tsnorm.input.InputRecord;
import io.tsnorm.input.Payload;
import io.tsnorm.input.RecordReader;
import io.tsnorm.input.TextDecoder;
import io.tsnorm.text.SafeText;
import java.util.List;
import java.util.stream.IntStream;

/** Reads a record that is one CSV row. */
final class CsvReader implements RecordReader {
  private final Matches matches;
  private final TextDecoder decoder;
  private final SourceConfig source;
  private final CsvDialect dialect;

  // By slot: the column from 0, or -1.
  private final int[] columns;

  CsvReader(SourceConfig source, Matches matches) {
    this.matches = matches;
    this.source = source;
    decoder = new TextDecoder(source);
    dialect = CsvDialect.of(source);
    columns =
        matches.selectors().stream()
            .mapToInt(
                s -> s.searches() ? -1 : CsvColumns.column(s, CsvOptions.of(source).columns()))
            .toArray();
  }

  @Override
  public Payload read(InputRecord record, byte[] value) {
    byte[] text = decoder.decode(value);
    List<String> cells = dialect.cells(new String(text, UTF_8));
    checkWidth(cells);
    for (int slot = 0; slot < columns.length; slot++) {
      if (columns[slot] >= 0 && columns[slot] < cells.size()) {
        matches.set(slot, Value.text(cells.get(columns[slot])));
      }
    }
    for (int i = 0;
        matches.searches() && i < Math.min(cells.size(), CsvOptions.of(source).columns().size());
        i++) {
      String cell = cells.get(i);
      matches.offer(CsvOptions.of(source).columns().get(i), () -> Value.text(cell));
    }
    return new CsvPayload(text, CsvOptions.of(source).columns(), cells);
  }

  /** A stray delimiter moves every later cell, so that another column could be read in silence. */
  private void checkWidth(List<String> cells) {
    int named = CsvOptions.of(source).columns().size();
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
    if (cells.size() == 1 && IntStream.of(columns).anyMatch(column -> column > 0)) {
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
