package io.tsnorm.input.text;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Selector;
import io.tsnorm.config.FormatOptions.LineOptions;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.extract.InputException;
import io.tsnorm.extract.Matches;
import io.tsnorm.extract.PathCheck;
import io.tsnorm.extract.Value;
import io.tsnorm.input.InputRecord;
import io.tsnorm.input.Payload;
import io.tsnorm.input.RecordReader;
import io.tsnorm.input.TextDecoder;
import io.tsnorm.text.Utf8;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads plain text. The timestamp is the regex's first group, else the whole value; a path names
 * another group. A value that is not text is carried as binary, since logs hold stray bytes.
 */
final class LineReader implements RecordReader {
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Line(byte[] bytes, boolean isText) implements Payload {}

  private final Matches matches;
  private final TextDecoder decoder;
  private final @Nullable Pattern regex;
  private final int wholeSlot;
  private final boolean looksInside;
  private final boolean expectsBinary;

  // By slot: the regex's group, or -1.
  private final int[] groups;

  LineReader(SourceConfig source, Matches matches) {
    this.matches = matches;
    decoder = new TextDecoder(source);
    String written = LineOptions.of(source).regex();
    regex = written == null ? null : Pattern.compile(written);
    wholeSlot = matches.selectors().indexOf(Matches.WHOLE_VALUE);
    groups = matches.selectors().stream().mapToInt(selector -> group(selector, regex)).toArray();
    looksInside = source.fields().stream().anyMatch(field -> !field.after().isEmpty());
    expectsBinary =
        regex == null && !looksInside && wholeSlot >= 0 && source.time().namesEncoding();
  }

  static int group(Selector selector, @Nullable Pattern regex) {
    if (regex == null || selector.root() != FieldPath.Root.VALUE) {
      return -1;
    }
    if (selector.equals(Matches.WHOLE_VALUE)) {
      return 1;
    }
    int number = PathCheck.number(selector);
    return number > 0 && number <= regex.groupCount()
        ? number
        : regex.namedGroups().getOrDefault(selector.text(), -1);
  }

  @Override
  public Payload read(InputRecord record, byte[] value) {
    byte[] text = isBinaryTime(value) ? null : decoder.tryDecode(value);
    if (regex != null) {
      find(regex, new String(text == null ? value : text, StandardCharsets.UTF_8));
    } else if (wholeSlot >= 0) {
      matches.set(wholeSlot, whole(value, text));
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

  private void find(Pattern pattern, String line) {
    // A producer that ships a file's lines may leave their ends on, where $ would not match.
    int end = line.length();
    while (end > 0 && (line.charAt(end - 1) == '\n' || line.charAt(end - 1) == '\r')) {
      end--;
    }
    Matcher matcher = pattern.matcher(line.substring(0, end));
    if (Arrays.stream(groups).allMatch(group -> group < 0) || !matcher.find()) {
      return;
    }
    for (int slot = 0; slot < groups.length; slot++) {
      String found = groups[slot] < 0 ? null : matcher.group(groups[slot]);
      if (found != null) {
        matches.set(slot, Value.text(found));
      }
    }
  }
}
