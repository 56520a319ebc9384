package io.tsnorm.pipeline;

import io.tsnorm.input.avro.GenericAvro;
import io.tsnorm.registry.WireFormat;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;

/** Fuzzes Avro input. What we accept, Avro's reader must read, and typed output must keep. */
public final class AvroFuzzer {
  private static final Schema SCHEMA =
      new Schema.Parser()
          .parse(
              """
              {"type":"record","name":"R","fields":[
                {"name":"t","type":["null","boolean","float","double","string","R",
                  {"type":"int","logicalType":"time-millis"},
                  {"type":"long","logicalType":"timestamp-nanos"},
                  {"type":"bytes","logicalType":"decimal","precision":9,"scale":2},
                  {"type":"fixed","name":"F","size":4},
                  {"type":"enum","name":"E","symbols":["A","B"]},
                  {"type":"map","values":"R"},
                  {"type":"array","items":"null"}]},
                {"name":"a","type":{"type":"array","items":["R",{"type":"int","logicalType":"date"}]}}]}
              """);
  private static final Target TYPED =
      new Target(
          SCHEMA, "input.format=avro", "path=t.k.t", "field.x.path=a[*].t", "output.shape=typed");
  private static final Target ENVELOPE =
      new Target(SCHEMA, "input.format=avro", "path=a[0] + t,t", "encoding=auto", "zone=UTC");

  private AvroFuzzer() {}

  public static void fuzzerTestOneInput(byte[] data) {
    byte[] value = new byte[WireFormat.PREFIX_LENGTH + data.length];
    System.arraycopy(data, 0, value, WireFormat.PREFIX_LENGTH, data.length);
    ENVELOPE.read(data);
    ENVELOPE.read(value);
    Preview preview = TYPED.read(value);
    if (preview != null) {
      GenericRecord input = (GenericRecord) GenericAvro.decode(SCHEMA, SCHEMA, data, 0);
      for (String field : new String[] {"t", "a"}) {
        String kept = String.valueOf(((GenericRecord) preview.output().decoded()).get(field));
        Target.require(kept.equals(String.valueOf(input.get(field))), field + " changed");
      }
    }
  }
}
