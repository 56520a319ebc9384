package io.tsnorm.input.kv;

import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Selector;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.config.Problems;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.extract.PathCheck;
import io.tsnorm.input.InputFormat;
import io.tsnorm.input.ReadContext;
import io.tsnorm.input.RecordReader;
import java.util.List;

/** A line of key=value pairs a record. A path is a key, dots and all. */
public final class KvFormat implements InputFormat {
  @Override
  public RecordReader newReader(SourceConfig source, ReadContext context) {
    return new KvReader(source);
  }

  @Override
  public List<Step> stepsOf(Selector selector, SourceConfig source) {
    return List.of(selector.asOneKey());
  }

  @Override
  public void check(SourceConfig source, Problems problems) {
    PathCheck.each(
        source,
        problems,
        selector ->
            selector.steps().contains(FieldPath.EACH)
                ? "has [*], but key=value lines have no arrays"
                : null);
  }
}
