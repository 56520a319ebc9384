package io.tsnorm.input.text;

import com.google.re2j.Pattern;
import io.tsnorm.config.FormatOptions.LineOptions;
import io.tsnorm.config.Problems;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.extract.Matches;
import io.tsnorm.extract.PathCheck;
import io.tsnorm.input.InputFormat;
import io.tsnorm.input.ReadContext;
import io.tsnorm.input.RecordReader;

/** Plain text. The timestamp is the whole value, or what a regular expression finds in it. */
public final class LineFormat implements InputFormat {
  @Override
  public RecordReader newReader(SourceConfig source, Matches matches, ReadContext context) {
    return new LineReader(source, matches);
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
