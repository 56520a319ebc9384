package io.tsnorm.input;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.config.SourceConfig;
import io.tsnorm.extract.InputException;
import io.tsnorm.extract.Limits;
import io.tsnorm.text.Utf8;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CoderResult;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Turns a record's text into valid UTF-8 without a byte-order mark. It never replaces a byte. */
public final class TextDecoder {
  private static final byte[] MARK = "\ufeff".getBytes(UTF_8);
  private static final Charset UTF_32BE = Charset.forName("UTF-32BE");
  private static final Charset UTF_32LE = Charset.forName("UTF-32LE");

  /** How some text is encoded, and the length of its byte-order mark. */
  public record Form(Charset charset, int markLength) {}

  private static final Form PLAIN_UTF_8 = new Form(UTF_8, 0);

  private final @Nullable Charset declared;
  private final @Nullable Charset named;
  private final String keyPrefix;

  public TextDecoder(SourceConfig source) {
    Charset charset = source.decoding().charset();
    declared = source.decoding().transcoded() ? null : charset;
    named = charset == null || charset.equals(UTF_8) ? null : charset;
    keyPrefix = source.keyPrefix();
  }

  /** A byte-order mark wins, then the setting, then the zero bytes of wide ASCII, then UTF-8. */
  public static Form formOf(byte[] bytes, @Nullable Charset declared) {
    int head = 0;
    for (int i = 0; i < Integer.BYTES; i++) {
      head = head << 8 | (i < bytes.length ? bytes[i] & 0xff : ' ');
    }
    if (head >>> 8 == 0xefbbbf) {
      return new Form(UTF_8, 3);
    }
    if (head == 0x0000feff || head == 0xfffe0000) {
      return new Form(head == 0x0000feff ? UTF_32BE : UTF_32LE, 4);
    }
    if (head >>> 16 == 0xfeff || head >>> 16 == 0xfffe) {
      return new Form(head >>> 16 == 0xfeff ? UTF_16BE : UTF_16LE, 2);
    }
    return declared == null ? unmarked(head) : new Form(declared, 0);
  }

  private static Form unmarked(int head) {
    if ((head & 0x80ffffff) == 0 || (head & 0xffffff80) == 0) {
      return new Form((head & 0xff) == 0 ? UTF_32LE : UTF_32BE, 0);
    }
    if ((head & 0x80ff80ff) == 0 || (head & 0xff80ff80) == 0) {
      return new Form((head & 0xff) == 0 ? UTF_16LE : UTF_16BE, 0);
    }
    return PLAIN_UTF_8;
  }

  /** Returns the value itself if it is UTF-8 already, else a copy; null if it is not text. */
  public byte @Nullable [] tryDecode(byte[] value) {
    Form form = formOf(value, declared);
    int start = form.markLength();
    if (form.charset().equals(UTF_8)) {
      if (Utf8.firstInvalid(value, start, value.length) >= 0) {
        return null;
      }
      return start == 0 ? value : Arrays.copyOfRange(value, start, value.length);
    }
    try {
      return toUtf8(
          form.charset().newDecoder().decode(ByteBuffer.wrap(value, start, value.length - start)));
    } catch (CharacterCodingException e) {
      return null;
    }
  }

  /** Uses an encoder rather than getBytes, as the JDK's UTF-32 lets lone surrogates through. */
  private static byte @Nullable [] toUtf8(CharBuffer text) {
    byte[] bytes = new byte[Math.min(3 * text.length(), Limits.RECORD_BYTES)];
    ByteBuffer utf8 = ByteBuffer.wrap(bytes);
    CoderResult result = UTF_8.newEncoder().encode(text, utf8, true);
    if (result.isOverflow()) {
      throw InputException.overLimit(Limits.RECORD_BYTES, "bytes as UTF-8");
    }
    return result.isError() ? null : Arrays.copyOf(bytes, utf8.position());
  }

  /** As {@link #tryDecode}, but refuses what is not text. */
  public byte[] decode(byte[] value) {
    byte[] utf8 = tryDecode(value);
    if (utf8 == null) {
      throw InputException.malformed(whyNotText(value));
    }
    return utf8;
  }

  /** Whether the value can be cut at the byte for a line's end, without decoding it. */
  boolean hasPlainLineEnds(byte[] value) {
    Form form = formOf(value, declared);
    return form.markLength() == 0 && "\n".equals(new String(new byte[] {'\n'}, form.charset()));
  }

  /** Returns decoded text so that it reads the same again, under whatever code page is set. */
  public Piece marked(Piece utf8) {
    return declared == null || declared.equals(UTF_8)
        ? utf8
        : utf8.within(MARK, 0, MARK.length, MARK.length, MARK.length);
  }

  public String whyNotText(byte[] value) {
    Form form = formOf(value, declared);
    if (named != null && form.markLength() == 0) {
      return "the value has bytes that are not valid %s; check %sinput.charset"
          .formatted(named.name(), keyPrefix);
    }
    String where =
        form.charset().equals(UTF_8)
            ? " at byte " + Utf8.firstInvalid(value, form.markLength(), value.length)
            : "";
    String cause = "the value is not valid " + form.charset().name() + where;
    if (form.markLength() > 0) {
      return cause + ", which its byte-order mark says it is";
    }
    return cause
        + "; if it is text in another code page, set "
        + keyPrefix
        + "input.charset, such as windows-1252";
  }
}
