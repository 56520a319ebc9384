package io.tsnorm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.CodedOutputStream;
import io.tsnorm.extract.Limits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A record over a limit costs only itself, in a file of any format. */
class TryLimitsTest {
  private static final String TIME = "2024-05-04T10:00:00Z";
  private static final Schema SCHEMA =
      new Schema.Parser()
          .parse(
              """
              {"type":"record","name":"R","fields":[{"name":"ts","type":"string"},
                {"name":"more","type":["null","R","string",{"type":"array","items":["null","long"]},
                  {"type":"map","values":{"type":"array","items":
                    {"type":"record","name":"Empty","fields":[{"name":"n","type":"null"}]}}}]}]}""");

  @TempDir Path folder;

  private List<String> outcomes(byte[] file, String... settings) throws IOException {
    List<String> arguments = new ArrayList<>(List.of("try", "--json"));
    for (String setting : settings) {
      arguments.addAll(List.of("--set", setting));
    }
    arguments.add(Files.write(folder.resolve("records"), file).toString());
    return TryCommandTest.lines(Cli.run("", arguments.toArray(String[]::new))).stream()
        .map(line -> line.path("error").asText("ok"))
        .toList();
  }

  @ParameterizedTest
  @CsvSource({"depth", "bytes", "values", "matches", "empty values"})
  void inOneBlockOfAnAvroFile(String limit) throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (DataFileWriter<Object> writer = new DataFileWriter<>(new GenericDatumWriter<>())) {
      writer.setSyncInterval(2 * Limits.RECORD_BYTES).create(SCHEMA, file);
      for (String each : List.of("none", limit, "none", limit, "none")) {
        writer.appendEncoded(avroOver(each));
      }
    }
    assertThat(outcomes(file.toByteArray(), "input.format=avro", "path=ts", "field.a.path=more[*]"))
        .containsExactly("ok", "TOO_LARGE", "ok", "TOO_LARGE", "ok");
  }

  private static ByteBuffer avroOver(String limit) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    BinaryEncoder out = EncoderFactory.get().directBinaryEncoder(bytes, null);
    out.writeString(TIME);
    switch (limit) {
      case "depth" -> {
        for (int i = 0; i < 100 * Limits.DEPTH; i++) {
          out.writeIndex(1);
          out.writeString("");
        }
      }
      case "bytes" -> {
        out.writeIndex(2);
        out.writeInt(Limits.RECORD_BYTES + 1);
        out.writeFixed(new byte[Limits.RECORD_BYTES + 1]);
        return ByteBuffer.wrap(bytes.toByteArray());
      }
      case "values", "matches" -> {
        int count = 1 + (limit.equals("values") ? Limits.VALUES : Limits.MATCHES);
        out.writeIndex(3);
        out.writeLong(count);
        out.writeFixed(new byte[count]);
      }
      case "empty values" -> {
        out.writeIndex(4);
        out.writeLong(1);
        out.writeString("key");
        out.writeLong(1L << 50);
        out.writeLong(0);
      }
      default -> {}
    }
    // The branch null, or the end of the array or map.
    out.writeLong(0);
    return ByteBuffer.wrap(bytes.toByteArray());
  }

  @Test
  void inAProtobufFile() throws IOException {
    byte[] two = Files.readAllBytes(Path.of("config/examples/shipments.bin"));
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    CodedOutputStream out = CodedOutputStream.newInstance(file);
    out.writeByteArrayNoTag(new byte[Limits.RECORD_BYTES + 100]);
    out.writeRawBytes(two);
    out.flush();
    Path path = Files.write(folder.resolve("records"), file.toByteArray());
    Cli result =
        Cli.run("", "try", "config/examples/shipments.properties", path.toString(), "--json");
    assertThat(TryCommandTest.lines(result))
        .map(line -> line.path("error").asText("ok"))
        .containsExactly("TOO_LARGE", "ok", "ok");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          json | path=ts     | {"ts":"@","a":"#"} | x   | 10485760
          json | path=ts     | {"ts":"@","a":"#"} | ' ' | 10485760
          json | path=ts     | {"ts":"@","a":#1}  | [   | 1001
          csv  | path=1      | @,#                | x   | 10485760
          csv  | path=1      | @,"#"              | x   | 10485760
          csv  | path=1      | @,#                | ,   | 500000
          kv   | path=ts     | ts=@ a=#           | x   | 10485760
          text | regex=(.*Z) | @ #                | x   | 10485760
          """)
  void inATextFile(String format, String setting, String layout, String filler, int count)
      throws IOException {
    String line = layout.replace("@", TIME) + "\n";
    String good = line.replace("#", "");
    String over = line.replace("#", filler.repeat(count));
    assertThat(outcomes((good + over + good).getBytes(UTF_8), "input.format=" + format, setting))
        .containsExactly("ok", "TOO_LARGE", "ok");
  }
}
