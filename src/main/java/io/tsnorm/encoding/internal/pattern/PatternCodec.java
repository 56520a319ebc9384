package io.tsnorm.encoding.internal.pattern;

import io.tsnorm.encoding.internal.format.Codec;
import io.tsnorm.encoding.internal.scan.Scan;
import io.tsnorm.encoding.internal.scan.Unicode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tries the configured patterns in order. It keeps working state, so it serves one scan only. */
public final class PatternCodec implements Codec.ReadOnly {
  private final List<DatePattern> patterns;
  private @Nullable PatternReader reader; // made for the first value

  public PatternCodec(List<DatePattern> patterns) {
    this.patterns = patterns;
  }

  @Override
  public boolean read(Scan scan) {
    if (reader == null) {
      reader = new PatternReader(scan, null);
    }
    Unicode.fold(scan.in, scan.spare, scan.options.names != null, false);
    for (DatePattern pattern : patterns) {
      if (reader.read(pattern)) {
        return true;
      }
      if (scan.setRefusalAside()) {
        break;
      }
    }
    return false;
  }
}
