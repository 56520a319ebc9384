package io.tsnorm.input;

import io.tsnorm.config.SourceConfig;
import io.tsnorm.text.Utf8;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes an event of each line that is not blank. One that does not decode spoils only itself. */
public final class LineSplitter implements Splitter {
  /** Says whether a line ends inside quotes, so that the next belongs to it. */
  public interface Quoting {
    boolean endsInQuotes(String line, boolean startsInQuotes);
  }

  private final TextDecoder decoder;
  private final @Nullable Quoting quoting;

  public LineSplitter(SourceConfig source, @Nullable Quoting quoting) {
    decoder = new TextDecoder(source);
    this.quoting = quoting;
  }

  @Override
  public @Nullable List<Piece> split(InputRecord record, byte[] value) {
    if (record.isEvent()) {
      return null;
    }
    boolean asItIs = decoder.hasPlainLineEnds(value);
    byte[] text = asItIs ? value : decoder.decode(value);
    Pieces lines = new Pieces();
    boolean quoted = false;
    int eventStart = 0;
    int lineStart = 0;
    for (int i = 0; i <= text.length; i++) {
      if (i < text.length && text[i] != '\n' && text[i] != '\r') {
        continue;
      }
      if (quoting != null) {
        String line = new String(text, lineStart, i - lineStart, StandardCharsets.UTF_8);
        quoted = quoting.endsInQuotes(line, quoted);
      }
      lineStart = i + 1;
      if (!quoted || i == text.length) {
        if (!isBlank(text, eventStart, i)) {
          Piece line = Piece.of(text, eventStart, i);
          lines.add(asItIs ? line : decoder.marked(line));
        }
        eventStart = lineStart;
      }
    }
    if (lines.toList().isEmpty()) {
      throw Pieces.emptyBatch("it has only blank lines");
    }
    return lines.toList();
  }

  private static boolean isBlank(byte[] text, int from, int to) {
    for (int i = from; i < to; i++) {
      if (!Utf8.isSpace(text[i])) {
        return false;
      }
    }
    return true;
  }
}
