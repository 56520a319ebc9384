package io.tsnorm.json;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.extract.InputException;
import io.tsnorm.extract.Limits;
import io.tsnorm.text.JsonString;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Changes to one text, and to the contents of JSON strings in it. Every other byte stays. */
public final class Splice {
  // Columns and escapes can make a record many times its size.
  private static final int MAX_BYTES = Limits.RECORD_BYTES;

  // Of changes that overlap, the outer one holds, and then the earlier one. What is only inserted
  // overlaps nothing that starts there.
  private static final Comparator<Change> IN_ORDER =
      (a, b) -> a.start() != b.start() ? a.start() - b.start() : b.reach() - a.reach();

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Change(int start, int end, byte[] text) {
    int reach() {
      return start == end ? Integer.MAX_VALUE : end;
    }
  }

  private final byte[] text;
  private final List<Change> changes = new ArrayList<>(2);
  // By the index of each string's opening quote.
  private @Nullable Map<Integer, Splice> strings;
  private long added;

  public Splice(byte[] text) {
    this.text = text;
  }

  public byte[] text() {
    return text;
  }

  /** Returns the changes to the content of the JSON string that starts at this index. */
  Splice inString(int quote, byte[] content) {
    strings = strings == null ? new HashMap<>() : strings;
    return strings.computeIfAbsent(quote, unused -> new Splice(content));
  }

  public void replace(int start, int end, byte[] with) {
    added += with.length;
    if (added > MAX_BYTES) {
      throw InputException.overLimit(MAX_BYTES, "bytes of timestamps and columns to write");
    }
    changes.add(new Change(start, end, with));
  }

  /** Returns the changed text. */
  public byte[] apply() {
    int length = text.length;
    for (Change change : settled()) {
      length += change.text().length - (change.end() - change.start());
    }
    byte[] out = new byte[length];
    int read = 0;
    int written = 0;
    for (Change change : changes) {
      System.arraycopy(text, read, out, written, change.start() - read);
      written += change.start() - read;
      System.arraycopy(change.text(), 0, out, written, change.text().length);
      written += change.text().length;
      read = change.end();
    }
    System.arraycopy(text, read, out, written, text.length - read);
    return out;
  }

  /** Takes over the changes inside strings, and leaves all in order with none overlapping. */
  private List<Change> settled() {
    if (strings != null) {
      strings.forEach(this::takeOver);
    }
    if (changes.size() > 1) {
      changes.sort(IN_ORDER);
      int kept = 0;
      for (int i = 0; i < changes.size(); i++) {
        if (kept == 0 || changes.get(i).start() >= changes.get(kept - 1).end()) {
          changes.set(kept++, changes.get(i));
        }
      }
      changes.subList(kept, changes.size()).clear();
    }
    return changes;
  }

  private void takeOver(int quote, Splice content) {
    Escapes escapes = new Escapes(quote + 1);
    for (Change change : content.settled()) {
      int start = escapes.indexOf(change.start());
      byte[] escaped = JsonString.escape(new String(change.text(), UTF_8)).getBytes(UTF_8);
      replace(start, escapes.indexOf(change.end()), escaped);
    }
  }

  /** Goes forward through a string as it is written, and counts the bytes that it stands for. */
  private final class Escapes {
    private static final int UNICODE_LENGTH = 6;

    private int written;
    private int meant;

    Escapes(int start) {
      written = start;
    }

    int indexOf(int inContent) {
      while (meant < inContent) {
        if (!isUnicodeEscape(written)) {
          written += text[written] == '\\' ? 2 : 1;
          meant++;
          continue;
        }
        String chars = charAt(written);
        written += UNICODE_LENGTH;
        if (isUnicodeEscape(written)
            && Character.isSurrogatePair(chars.charAt(0), charAt(written).charAt(0))) {
          chars += charAt(written);
          written += UNICODE_LENGTH;
        }
        meant += chars.getBytes(UTF_8).length;
      }
      return written;
    }

    private boolean isUnicodeEscape(int at) {
      return text[at] == '\\' && text[at + 1] == 'u';
    }

    private String charAt(int escape) {
      return Character.toString(
          (char) HexFormat.fromHexDigits(new String(text, escape + 2, 4, US_ASCII)));
    }
  }
}
