package io.tsnorm.encoding.internal;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.internal.format.Codec;
import io.tsnorm.encoding.internal.format.EpochCountCodec;
import io.tsnorm.encoding.internal.pattern.DatePattern;
import io.tsnorm.encoding.internal.scan.Scan;
import io.tsnorm.text.SafeText;
import java.util.ArrayList;
import java.util.List;

/** Tries the configured encodings in order, and keeps the most telling refusal. */
public final class CodecChain {
  private final Scan scan;
  private final List<DatePattern> patterns;
  private final Codec[] codecs;

  public CodecChain(Scan scan, List<DatePattern> patterns) {
    this.scan = scan;
    this.patterns = patterns;
    codecs =
        scan.options.encodings.stream()
            .map(each -> Codecs.of(each, patterns))
            .toArray(Codec[]::new);
  }

  /** Reads the value that is in {@code scan.in}. */
  public boolean read(boolean binary) {
    for (Codec codec : codecs) {
      if (binary ? codec.readBinary(scan) : codec.read(scan)) {
        return true;
      }
      if (scan.setRefusalAside()) {
        break;
      }
    }
    return scan.refuseAsSetAside();
  }

  /** Reads a number without its text, if the one encoding is a count. It gives no reason if not. */
  public boolean readCount(long count) {
    return codecs.length == 1
        && codecs[0] instanceof EpochCountCodec only
        && only.readCount(scan, count);
  }

  /** Words the refusal of a value that no reader recognized. */
  public String mismatch(boolean binary) {
    if (scan.in.end == 0) {
      return "it is empty";
    }
    List<Encoding> encodings = scan.options.encodings;
    if (encodings.equals(List.of(Encoding.AUTO))) {
      return "not a whole date in any known form; if it is one, describe it with tsnorm.pattern";
    }
    List<String> tried = new ArrayList<>();
    for (Encoding encoding : encodings) {
      if (encoding != Encoding.PATTERN) {
        tried.add(encoding.id());
      }
    }
    boolean hasPatterns = tried.size() < encodings.size();
    if (hasPatterns) {
      patterns.forEach(pattern -> tried.add("the pattern " + SafeText.quote(pattern.text())));
    }
    return (binary ? "these " + scan.in.end + " bytes do" : "it does")
        + " not match "
        + String.join(" or ", tried)
        + (hasPatterns ? "; check tsnorm.pattern" : "; check tsnorm.encoding");
  }
}
