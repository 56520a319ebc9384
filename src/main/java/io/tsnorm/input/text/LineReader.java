package io.tsnorm.input.text;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Selector;
import io.tsnorm.config.FormatOptions.LineOptions;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.extract.Finder;
import io.tsnorm.extract.InputException;
import io.tsnorm.extract.Match;
import io.tsnorm.extract.PathCheck;
import io.tsnorm.extract.Value;
import io.tsnorm.input.InputRecord;
import io.tsnorm.input.Payload;
import io.tsnorm.input.RecordReader;
import io.tsnorm.input.TextDecoder;
import io.tsnorm.text.Utf8;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * Reads plain text. The timestamp is the regex's first group, else the whole value; a path names
 * another group. A value that is not text is carried as binary, since logs hold stray bytes.
 */
final class LineReader implements RecordReader {
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Line(byte[] bytes, boolean isText) implements Payload {}

  private final TextDecoder decoder;
  private final @Nullable Pattern regex;

  private final boolean looksInside;
  private final boolean expectsBinary;

  LineReader(SourceConfig source) {
    decoder = new TextDecoder(source);
    String written = LineOptions.of(source).regex();
    regex = written == null ? null : Pattern.compile(written);
    looksInside = source.fields().stream().anyMatch(field -> !field.after().isEmpty());
    expectsBinary =
        regex == null
            && !looksInside
            && Finder.selectorsOf(source).contains(Finder.WHOLE_VALUE)
            && source.time().namesEncoding();
  }

  static int group(Selector selector, @Nullable Pattern regex) {
    if (regex == null || selector.root() != FieldPath.Root.VALUE) {
      return -1;
    }
    if (selector.equals(Finder.WHOLE_VALUE)) {
      return 1;
    }
    int number = PathCheck.number(selector);
    return number > 0 && number <= regex.groupCount()
        ? number
        : regex.namedGroups().getOrDefault(selector.text(), -1);
  }

  @Override
  public Payload read(InputRecord record, byte[] value, Match top) {
    byte[] text = isBinaryTime(value) ? null : decoder.tryDecode(value);
    if (regex != null) {
      find(regex, new String(text == null ? value : text, StandardCharsets.UTF_8), top);
    } else if (top.isEnd()) {
      top.found(whole(value, text));
    }
    return new Line(text == null ? value : text, text != null);
  }

  /** The bytes of a FILETIME or SYSTEMTIME can happen to look like a byte-order mark or UTF-16. */
  private boolean isBinaryTime(byte[] value) {
    return expectsBinary && hasBinarySize(value) && !Utf8.isPrintable(value, 0, value.length);
  }

  private static boolean hasBinarySize(byte[] value) {
    return value.length % 4 == 0 && value.length <= 16;
  }

  private Value whole(byte[] value, byte @Nullable [] text) {
    if (text != null) {
      return Value.text(text, 0, text.length);
    }
    if (looksInside) {
      return Value.text(new String(value, StandardCharsets.UTF_8));
    }
    if (hasBinarySize(value)) {
      return Value.binary(value, 0, value.length);
    }
    throw InputException.malformed(decoder.whyNotText(value));
  }

  private static void find(Pattern pattern, String line, Match top) {
    // A producer that ships a file's lines may leave their ends on, where $ would not match.
    int end = line.length();
    while (end > 0 && (line.charAt(end - 1) == '\n' || line.charAt(end - 1) == '\r')) {
      end--;
    }
    Matcher matcher = pattern.matcher(line.substring(0, end));
    if (!top.goesOn() || !matcher.find()) {
      return;
    }
    for (int group = 1; group <= pattern.groupCount(); group++) {
      Match match = top.member(group);
      String found = match == null ? null : matcher.group(group);
      if (match != null && found != null) {
        match.found(Value.text(found));
      }
    }
  }
}
