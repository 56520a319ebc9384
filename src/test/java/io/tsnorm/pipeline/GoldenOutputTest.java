package io.tsnorm.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.tsnorm.avro.NormalizedEvent;
import io.tsnorm.avro.PackedTimestamp;
import io.tsnorm.avro.Timestamp;
import io.tsnorm.pipeline.Outcome.Accepted;
import java.io.IOException;
import java.time.Instant;
import java.util.HexFormat;
import org.apache.avro.Schema;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.util.ClassSecurityValidator;
import org.junit.jupiter.api.Test;

/** A record as release 0.1 wrote it, and its schema then. Never change them: topics hold these. */
class GoldenOutputTest {
  private static final String INPUT = "{'ts':'2020-04-29T06:48:15.000000789+02:00','a':[-1]}";
  private static final byte[] RECORD =
      HexFormat.of()
          .parseHex(
              "00000000008087a5ffd499d205aa0cc0700201d61de164ccd1c40e7266633333333900463230"
                  + "32302d30342d32395430363a34383a31352e3030303030303738392b30323a30300208615b30"
                  + "5dff887a000002019db1ded4a5e9bc18756e69782d7365636f6e6473021c4f46465345545f55"
                  + "4e4b4e4f574e00042d3100026a7b227473223a22323032302d30342d32395430363a34383a31"
                  + "352e3030303030303738392b30323a3030222c2261223a5b2d315d7d0004696e0654");
  private static final Schema SCHEMA =
      Rig.schema(
          """
          {"name":"io.tsnorm.avro.NormalizedEvent","type":"record","fields":[
            {"name":"time","type":{"name":"Timestamp","type":"record","fields":[
              {"name":"utc","type":{"type":"long","logicalType":"timestamp-micros"}},
              {"name":"nano_of_micro","type":"int"},
              {"name":"offset_seconds","type":"int"},
              {"name":"packed","type":["null",{"name":"PackedTimestamp","type":"fixed","size":8}]},
              {"name":"encoding","type":"string"},
              {"name":"flags","type":{"type":"array","items":"string"}},
              {"name":"original","type":"string"}]}},
            {"name":"other_times","type":{"type":"map","values":"Timestamp"}},
            {"name":"payload","type":["null","string"]},
            {"name":"payload_bytes","type":["null","bytes"]},
            {"name":"source_topic","type":"string"},
            {"name":"source_partition","type":"int"},
            {"name":"source_offset","type":"long"}]}
          """);

  @Test
  void thisReleaseWritesTheSameBytes() {
    Rig rig = new Rig("path=ts", "field.a.path=a[*]", "field.a.encoding=unix-seconds");
    assertThat(((Accepted) rig.run(INPUT)).value()).isEqualTo(RECORD);
  }

  @Test
  void theGeneratedClassesReadThemOnceAvroTrustsThem() throws IOException {
    var before = ClassSecurityValidator.getGlobal();
    ClassSecurityValidator.setGlobal(
        ClassSecurityValidator.composite(
            before,
            ClassSecurityValidator.builder()
                .add(NormalizedEvent.class)
                .add(Timestamp.class)
                .add(PackedTimestamp.class)
                .build()));
    try {
      NormalizedEvent event =
          new SpecificDatumReader<NormalizedEvent>(SCHEMA, NormalizedEvent.getClassSchema())
              .read(null, DecoderFactory.get().binaryDecoder(RECORD, 5, RECORD.length - 5, null));
      assertThat(event.getTime().getUtc()).isEqualTo(Instant.parse("2020-04-29T04:48:15Z"));
      assertThat(event.getTime().getNanoOfMicro()).isEqualTo(789);
      assertThat(event.getTime().getOffsetSeconds()).isEqualTo(7200);
      assertThat(event.getOtherTimes().values())
          .extracting(Timestamp::getUtc)
          .containsExactly(Instant.ofEpochSecond(-1));
      assertThat(event.getPayload()).hasToString(INPUT.replace('\'', '"'));
      assertThat(event.getSourceOffset()).isEqualTo(42);
    } finally {
      ClassSecurityValidator.setGlobal(before);
    }
  }
}
