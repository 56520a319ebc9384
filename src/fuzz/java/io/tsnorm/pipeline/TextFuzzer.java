package io.tsnorm.pipeline;

import java.nio.ByteBuffer;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.util.Utf8;

/** Fuzzes text input. The payload must be valid UTF-8, or else the very bytes that came in. */
public final class TextFuzzer {
  private static final Target[] TARGETS = {
    new Target("input.format=text"),
    new Target("input.format=text", "regex=(\\d*)(?: (?P<z>\\S+))?$", "zone.path=z"),
    new Target("input.format=text", "regex=\\[(.*?)\\]", "input.charset=windows-1252"),
  };

  private TextFuzzer() {}

  public static void fuzzerTestOneInput(byte[] value) {
    for (Target target : TARGETS) {
      target.cut(value);
      Preview preview = target.read(value);
      if (preview != null) {
        Target.require(
            ((GenericRecord) preview.output().decoded()).get("payload") instanceof Utf8 text
                ? text.equals(new Utf8(text.toString()))
                : ByteBuffer.wrap(value)
                    .equals(((GenericRecord) preview.output().decoded()).get("payload_bytes")),
            "the payload is damaged");
      }
    }
  }
}
