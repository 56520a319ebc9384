package io.tsnorm.input.text;

import com.google.re2j.Pattern;
import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Selector;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.config.FormatOptions.LineOptions;
import io.tsnorm.config.Problems;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.extract.PathCheck;
import io.tsnorm.input.InputFormat;
import io.tsnorm.input.ReadContext;
import io.tsnorm.input.RecordReader;
import java.util.List;

/** Plain text. The timestamp is the whole value, or what a regular expression finds in it. */
public final class LineFormat implements InputFormat {
  @Override
  public RecordReader newReader(SourceConfig source, ReadContext context) {
    return new LineReader(source);
  }

  /** A group of the regex goes by its number. Without a regex, the line itself is the value. */
  @Override
  public List<Step> stepsOf(Selector selector, SourceConfig source) {
    String regex = LineOptions.of(source).regex();
    int group = regex == null ? -1 : LineReader.group(selector, Pattern.compile(regex));
    return group < 0 ? selector.steps() : List.of(new FieldPath.Index(group));
  }

  @Override
  public void check(SourceConfig source, Problems problems) {
    String key = source.keyPrefix() + "regex";
    if (problems.mentions(key)) {
      return;
    }
    String written = LineOptions.of(source).regex();
    Pattern regex = written == null ? null : Pattern.compile(written);
    if (regex != null && regex.groupCount() == 0) {
      problems.add(key, "has no group; put the timestamp's part in parentheses");
      return;
    }
    PathCheck.each(
        source,
        problems,
        selector ->
            LineReader.group(selector, regex) >= 0
                ? null
                : "is no group of " + key + "; text has only groups, header:NAME and key:");
  }
}
