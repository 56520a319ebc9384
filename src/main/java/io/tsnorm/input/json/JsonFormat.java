package io.tsnorm.input.json;

import io.tsnorm.config.SourceConfig;
import io.tsnorm.input.InputFormat;
import io.tsnorm.input.LineSplitter;
import io.tsnorm.input.ReadContext;
import io.tsnorm.input.RecordReader;
import io.tsnorm.input.Splitter;

/** One JSON document a record. */
public final class JsonFormat implements InputFormat {
  @Override
  public RecordReader newReader(SourceConfig source, ReadContext context) {
    return new JsonReader(source, context.keepsWhole());
  }

  @Override
  public Splitter newSplitter(SourceConfig source, ReadContext context) {
    if (source.split() == SourceConfig.Split.MEMBERS) {
      return new JsonSplitter(source);
    }
    Splitter lines = new LineSplitter(source, null);
    return (record, value) -> lines.split(record, JsonFrame.drop(value));
  }
}
