package io.tsnorm.pipeline;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.tsnorm.encoding.ErrorCode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Fuzzes JSON input. The pipeline must call malformed what Jackson does. */
public final class JsonFuzzer {
  private static final String SCHEMA =
      """
      {"type":"record","name":"R","fields":[
        {"name":"time","type":"io.tsnorm.avro.Timestamp"},
        {"name":"a","type":["null","int","float","double","string",{"type":"array","items":"R"}]},
        {"name":"b","type":["null","R",{"type":"map","values":["long","boolean","bytes"]}]},
        {"name":"c","type":["null",{"type":"bytes","logicalType":"decimal","precision":5,"scale":2}]},
        {"name":"x","type":{"type":"map","values":"io.tsnorm.avro.Timestamp"}}]}
      """;
  private static final JsonFactory FRESH =
      JsonFactory.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();
  private static final Target ENVELOPE =
      new Target("path=t,a[0] + b.c", "zone.path=z", "field.x.path=a[*].b[*],[*]", "null.values=0");
  private static final Target TYPED =
      new Target(
          "path=t", "field.x.path=a[*].t", "output.shape=typed", "output.schema=" + schemaFile());

  private JsonFuzzer() {}

  private static Path schemaFile() {
    try {
      Path file = Files.createTempFile("fuzz", ".avsc");
      file.toFile().deleteOnExit();
      return Files.writeString(file, SCHEMA);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static void fuzzerTestOneInput(byte[] value) {
    ENVELOPE.cut(value);
    TYPED.read(value);
    Preview preview = ENVELOPE.read(value);
    ErrorCode code = ENVELOPE.run(value) instanceof Outcome.Rejected r ? r.code() : null;
    boolean plainUtf8 = value.length > 1 && value[0] > 0 && value[1] != 0;
    if (plainUtf8 && code != ErrorCode.TOO_LARGE && value.length < 1000) {
      String text = new String(value, StandardCharsets.UTF_8);
      Target.require(isJson(value) == (code != ErrorCode.MALFORMED_RECORD), code + " for " + text);
      Target.require(preview == null || text.equals(preview.text()), "the payload changed");
    }
  }

  static boolean isJson(byte[] value) {
    try {
      StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(value));
      try (JsonParser parser = FRESH.createParser(value)) {
        return parser.nextToken() != null && parser.skipChildren().nextToken() == null;
      }
    } catch (IOException e) {
      return false;
    }
  }
}
