package io.tsnorm.input.csv;

import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Selector;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.config.FormatOptions;
import io.tsnorm.config.Problems;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.extract.PathCheck;
import io.tsnorm.input.InputFormat;
import io.tsnorm.input.LineSplitter;
import io.tsnorm.input.ReadContext;
import io.tsnorm.input.RecordReader;
import io.tsnorm.input.Splitter;
import java.util.Collections;
import java.util.List;

/** One CSV row a record. A path is a column's name, or its number from 1. */
public final class CsvFormat implements InputFormat {
  @Override
  public RecordReader newReader(SourceConfig source, ReadContext context) {
    return new CsvReader(source);
  }

  @Override
  public Splitter newSplitter(SourceConfig source, ReadContext context) {
    return new LineSplitter(source, CsvDialect.of(source)::endsInQuotes);
  }

  /** A column goes by its name, or by its number if there are none. Two of one name go by index. */
  @Override
  public List<Step> stepsOf(Selector selector, SourceConfig source) {
    List<String> names = FormatOptions.CsvOptions.of(source).columns();
    int column = selector.searches() ? -1 : CsvColumns.column(selector, names);
    if (column < 0) {
      return List.of(selector.asOneKey());
    }
    String name = CsvPayload.nameOf(column, names);
    boolean isShared = Collections.frequency(names, name) > 1;
    return List.of(isShared ? new FieldPath.Index(column) : new FieldPath.Name(name));
  }

  @Override
  public void check(SourceConfig source, Problems problems) {
    PathCheck.each(source, problems, selector -> CsvColumns.fault(selector, source));
  }
}
