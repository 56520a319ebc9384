package io.tsnorm.cli.print;

import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.Flag;
import io.tsnorm.encoding.Reading;
import io.tsnorm.text.SafeText;
import io.tsnorm.time.OffsetInstant;
import io.tsnorm.time.Packed;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The JSON that commands print, written by hand so that {@code parse} starts quickly. */
public final class ReadingJson {
  private ReadingJson() {}

  public static String reading(Reading reading) {
    List<String> flags = new ArrayList<>();
    for (Flag flag : reading.flags()) {
      flags.add(flag.name());
    }
    String packed = packedHex(reading.time());
    return "{\"utc\":"
        + string(reading.time().utcText())
        + (",\"offset_seconds\":" + reading.time().offsetSeconds())
        + (",\"packed\":" + (packed == null ? "null" : string(packed)))
        + (",\"encoding\":" + string(reading.encoding().id()))
        + (",\"flags\":" + strings(flags))
        + (",\"original\":" + string(reading.original()))
        + "}";
  }

  public static String refusal(ErrorCode code, String field, String message) {
    return "{\"error\":\""
        + code
        + "\",\"field\":"
        + string(field)
        + ",\"message\":"
        + string(message)
        + "}";
  }

  static String strings(Collection<String> texts) {
    StringJoiner array = new StringJoiner(",", "[", "]");
    for (String text : texts) {
      array.add(string(text));
    }
    return array.toString();
  }

  /** Returns a JSON string literal. Control and invisible characters are escaped. */
  static String string(String text) {
    String quoted = text.replace("\\", "\\\\").replace("\"", "\\\"");
    return "\"" + SafeText.escape(quoted, Integer.MAX_VALUE) + "\"";
  }

  /** Returns 16 hexadecimal digits, or null if the time has no packed form. */
  public static @Nullable String packedHex(OffsetInstant time) {
    return Packed.fits(time.epochSecond(), time.nano(), time.offsetSeconds())
        ? HexFormat.of().toHexDigits(Packed.pack(time))
        : null;
  }
}
