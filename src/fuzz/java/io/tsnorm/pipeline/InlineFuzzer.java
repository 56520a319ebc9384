package io.tsnorm.pipeline;

import io.tsnorm.extract.Matches;
import io.tsnorm.input.avro.AvroWalker;
import io.tsnorm.output.Output;
import io.tsnorm.registry.WireFormat;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;

/** Fuzzes inline output. JSON must stay JSON, and Avro must fit its new schema to the last byte. */
public final class InlineFuzzer {
  // Each byte picks one, since few random texts are JSON with a timestamp in it.
  private static final String[] WORDS =
      ("{ } [ ] , : ' 't': 'a': 'b_at': ,'t':5 ,'a': ,'b_at': 7 null '' 'x' '8' {'seconds':1} \\'"
              + " \\u00e9 \\ud83d \\ude00 \\\\ é at '{\\'t\\':1}' '{\\'b_at\\':\\'2\\'}'")
          .replace('\'', '"')
          .split(" ", -1);
  private static final String CONNECT =
      """
      {"schema":{"type":"struct","fields":[{"type":"string","field":"t"},
        {"type":"array","items":{"type":"struct","fields":[{"type":"int64","field":"t"}]},"field":"a"},
        {"type":"map","values":{"type":"string"},"field":"b_at"}]},"payload":""";
  private static final String[] PATHS = {
    "output.shape=inline",
    "on.missing=reject",
    "on.duplicate=last",
    "path=t,a.t,payload.t",
    "field.x.path=**.*_at",
    "field.x.on.invalid=skip",
    "field.y.path=a[*].t,payload.a[*].t",
    "field.z.path=a",
    "field.z.after=at",
    "field.z.on.invalid=skip"
  };
  private static final Schema SCHEMA =
      new Schema.Parser()
          .parse(
              """
              {"type":"record","name":"R","fields":[
                {"name":"t","type":["null","long","string"]},
                {"name":"b_at","type":["int","string","boolean"]},
                {"name":"a","type":["null","string","R",{"type":"array","items":["null","R"]},
                  {"type":"map","values":["string","R"]}]}]}
              """);

  private static final List<Target> JSON =
      List.of(target("output.encoding=mongo"), target("output.columns=offset,original"));
  private static final List<Target> AVRO =
      List.of(target("input.format=avro"), target("input.format=avro", "output.columns=original"));

  private InlineFuzzer() {}

  private static Target target(String... more) {
    return new Target(
        SCHEMA, Stream.concat(Stream.of(PATHS), Stream.of(more)).toArray(String[]::new));
  }

  public static void fuzzerTestOneInput(byte[] data) {
    StringBuilder members = new StringBuilder("{\"t\":1");
    for (byte pick : data) {
      members.append(WORDS[(pick & 0xff) % WORDS.length]);
    }
    for (String json : List.of(members + "}", CONNECT + members + "}}")) {
      for (Target target : JSON) {
        Preview preview = target.read(json.getBytes(StandardCharsets.UTF_8));
        Target.require(preview == null || JsonFuzzer.isJson(preview.output().value()), json);
      }
    }
    byte[] framed = new byte[WireFormat.PREFIX_LENGTH + data.length];
    System.arraycopy(data, 0, framed, WireFormat.PREFIX_LENGTH, data.length);
    for (Target target : AVRO) {
      Preview preview = target.read(framed);
      if (preview != null) {
        Output output = preview.output();
        new AvroWalker(Matches.none())
            .read(output.schema(), output.value(), WireFormat.PREFIX_LENGTH);
      }
    }
  }
}
