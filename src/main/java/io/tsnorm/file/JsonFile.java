package io.tsnorm.file;

import io.tsnorm.extract.Limits;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Cuts JSON lines, pretty-printed objects or an array of objects into records. It follows only
 * brackets and quotes, and leaves judging a record to the pipeline, so that a broken one costs just
 * itself: it ends before the next line that could start a record.
 */
final class JsonFile implements RecordFile {
  private final TextFile file;
  private final boolean unwrapsArrays;
  private boolean started;
  private boolean inArray;
  private boolean hasCutAnArray;

  // The blanks that the current line starts with.
  private int indent;

  JsonFile(TextFile file, boolean unwrapsArrays) {
    this.file = file;
    this.unwrapsArrays = unwrapsArrays;
  }

  @Override
  public Charset charset() {
    return file.charset();
  }

  @Override
  public boolean hasCutAnArray() {
    return hasCutAnArray;
  }

  @Override
  public @Nullable Entry next() throws IOException {
    int first = skipToRecord();
    long line = file.line();
    started = true;
    if (first == TextFile.END) {
      // An array that is never closed has lost its end, and perhaps records with it.
      Entry torn = inArray ? new Entry(line, file.toBytes("[")) : null;
      inArray = false;
      return torn;
    }
    boolean structured = first == '{' || first == '[';
    String text = structured ? structure() : inArray ? scalar() : String.valueOf(file.readLine());
    if (!structured && !inArray) {
      indent = 0;
    }
    boolean isCut = text.length() > Limits.RECORD_BYTES;
    return new Entry(line, file.toBytes(isCut ? text : text.stripTrailing()));
  }

  private int skipToRecord() throws IOException {
    boolean leading = indent == 0;
    while (true) {
      int c = file.peek();
      if (c == '[' && !started && !inArray && unwrapsArrays && enterArray()) {
        continue;
      }
      if (inArray && c == ']') {
        inArray = false;
        started = false;
      } else if (c == '\n') {
        indent = 0;
        leading = true;
      } else if (isBlank(c)) {
        indent += leading ? 1 : 0;
      } else if (!inArray || c != ',') {
        return c;
      }
      file.read();
    }
  }

  /** Passes a bracket if objects follow it. */
  private boolean enterArray() throws IOException {
    StringBuilder blanks = new StringBuilder();
    file.read();
    while ((isBlank(file.peek()) || file.peek() == '\n') && blanks.length() < Limits.DEPTH) {
      blanks.append((char) file.read());
    }
    inArray = file.peek() == '{' || file.peek() == ']';
    hasCutAnArray |= inArray;
    file.unread((inArray ? "" : "[") + blanks);
    return inArray;
  }

  private static boolean isBlank(int c) {
    return c == ' ' || c == '\t';
  }

  private String scalar() throws IOException {
    StringBuilder text = new StringBuilder();
    Brackets brackets = new Brackets();
    int c = file.peek();
    while (c != TextFile.END && c != '\n' && (brackets.inString || (c != ',' && c != ']'))) {
      brackets.accept((char) c);
      TextFile.append(text, file.read());
      c = file.peek();
    }
    return text.toString();
  }

  private String structure() throws IOException {
    StringBuilder text = new StringBuilder();
    Brackets brackets = new Brackets();
    long firstLine = file.line();
    int resumeAt = -1;
    for (int c = file.read(); c != TextFile.END; c = file.read()) {
      TextFile.append(text, c);
      brackets.accept((char) c);
      // A record that is at fault but closes before another could start has swallowed nothing.
      if (brackets.depth == 0 && (!brackets.broken || resumeAt < 0)) {
        // What follows a JSON line belongs to it, as it would on a topic.
        while (!inArray && file.line() == firstLine && file.peek() != '\n' && file.peek() >= 0) {
          TextFile.append(text, file.read());
        }
        return text.toString();
      }
      if (c == '\n' && resumeAt < 0) {
        int lineStart = text.length();
        resumeAt = couldStartRecord(text) ? lineStart : -1;
      }
      if (resumeAt >= 0 && (brackets.broken || text.length() > Limits.RECORD_BYTES)) {
        break;
      }
    }
    if (resumeAt < 0) {
      return text.toString();
    }
    file.unread(text.substring(resumeAt));
    indent = 0;
    return text.substring(0, resumeAt);
  }

  /** Reads a line's indent, and says whether it is no deeper than the record's and no closing. */
  private boolean couldStartRecord(StringBuilder text) throws IOException {
    int blanks = 0;
    for (; isBlank(file.peek()); blanks++) {
      TextFile.append(text, file.read());
    }
    int c = file.peek();
    return blanks <= indent && "}\",\n".indexOf(c) < 0 && (c != ']' || blanks < indent);
  }

  /**
   * Follows the nesting, and notices the few faults that show where a torn record meets the next.
   */
  private static final class Brackets {
    private final BitSet isObject = new BitSet();
    private int depth;
    private char last = ':';
    private boolean escaped;
    private boolean inString;
    private boolean broken;

    void accept(char c) {
      if (inString) {
        broken |= c == '\n';
        inString = escaped || c != '"';
        escaped = !escaped && c == '\\';
        return;
      }
      if (c == '{' || c == '[') {
        boolean inList = depth > 0 && !isObject.get(depth - 1) && (last == ',' || last == '[');
        broken |= last != ':' && !inList && depth <= Limits.DEPTH;
        isObject.set(Math.min(depth, Limits.DEPTH), c == '{');
        depth++;
      } else if (c == '}' || c == ']') {
        depth = Math.max(0, depth - 1);
      }
      // Line after line that only opens would otherwise be read again for each of them.
      broken |= c == '\n' && depth > 2 * Limits.DEPTH;
      inString = c == '"';
      last = c > ' ' ? c : last;
    }
  }
}
