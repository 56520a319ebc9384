package io.tsnorm.output.envelope;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tsnorm.avro.NormalizedEvent;
import io.tsnorm.avro.PackedTimestamp;
import io.tsnorm.avro.Timestamp;
import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.Flag;
import io.tsnorm.extract.Stamp;
import io.tsnorm.extract.Times;
import io.tsnorm.input.InputRecord;
import io.tsnorm.input.Payload;
import io.tsnorm.output.Event;
import io.tsnorm.output.avro.AvroBuffer;
import io.tsnorm.output.avro.TimestampRecord;
import io.tsnorm.time.Packed;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumWriter;

class EnvelopeTest {
  private record AnyPayload(byte[] bytes, boolean isText) implements Payload {}

  @Property(seed = "1", tries = 1000)
  void writesTheBytesOfAvrosOwnWriter(
      @ForAll("stamp") Stamp time,
      @ForAll("stamps") List<Stamp> others,
      @ForAll String payload,
      @ForAll boolean isText,
      @ForAll String topic,
      @ForAll int partition,
      @ForAll long offset)
      throws IOException {
    Map<CharSequence, Timestamp> byName = new LinkedHashMap<>();
    others.forEach(stamp -> byName.put(stamp.name(), generated(stamp)));
    byte[] bytes = payload.getBytes(UTF_8);
    NormalizedEvent event =
        new NormalizedEvent(
            generated(time),
            byName,
            isText ? payload : null,
            isText ? null : ByteBuffer.wrap(bytes),
            topic,
            partition,
            offset);
    ByteArrayOutputStream expected = new ByteArrayOutputStream();
    expected.write(new byte[5]);
    new SpecificDatumWriter<NormalizedEvent>(Envelope.SCHEMA, event.getSpecificData())
        .write(event, EncoderFactory.get().directBinaryEncoder(expected, null));

    InputRecord record = new InputRecord(topic, partition, offset, 0, null, bytes, null);
    Event read = new Event(null, record, new AnyPayload(bytes, isText), new Times(null, 0, null));
    read.times()
        .add(
            new Stamp(
                "time",
                List.of(),
                time.epochSecond(),
                time.nano(),
                time.offsetSeconds(),
                time.encoding(),
                time.flags(),
                time.original(),
                time.originalOffset(),
                time.originalLength(),
                null));
    others.forEach(read.times()::add);
    assertThat(Envelope.encode(read, topic.getBytes(StandardCharsets.UTF_8)))
        .isEqualTo(expected.toByteArray());
  }

  @Property(seed = "2", tries = 300)
  void knowsTheExactSizeBeforehand(@ForAll("stamps") List<Stamp> stamps) {
    AvroBuffer out = new AvroBuffer(0);
    TimestampRecord.writeMap(stamps, out);
    assertThat(out.withoutPrefix()).hasSize(TimestampRecord.sizeOfMap(stamps));
  }

  private static Timestamp generated(Stamp s) {
    PackedTimestamp packed = null;
    if (Packed.fits(s.epochSecond(), s.nano(), s.offsetSeconds())) {
      long bits = Packed.pack(s.epochSecond(), s.nano(), s.offsetSeconds());
      packed = new PackedTimestamp(ByteBuffer.allocate(8).putLong(bits).array());
    }
    return new Timestamp(
        Instant.ofEpochSecond(s.epochSecond(), s.nano()),
        s.nano() % 1000,
        s.offsetSeconds(),
        packed,
        s.encoding().id(),
        Flag.setOf(s.flags()).stream().<CharSequence>map(Flag::name).toList(),
        s.toReading().original());
  }

  @Provide
  Arbitrary<List<Stamp>> stamps() {
    return stamp().list().ofMaxSize(4).uniqueElements(Stamp::name);
  }

  @Provide
  Arbitrary<Stamp> stamp() {
    return Combinators.combine(
            Arbitraries.strings().alpha().ofMaxLength(70),
            Arbitraries.<List<Step>>of(
                List.of(),
                List.of(new FieldPath.Index(0)),
                List.of(new FieldPath.Name("é"), new FieldPath.Index(12))),
            Arbitraries.longs().between(-9_000_000_000_000L, 9_000_000_000_000L),
            Arbitraries.integers().between(0, 999_999_999),
            Arbitraries.integers().between(-86_340, 86_340),
            Arbitraries.of(Encoding.class),
            Arbitraries.integers().between(0, (1 << Flag.values().length) - 1),
            Arbitraries.strings().ofMaxLength(100))
        .as(
            (field, member, second, nano, offset, encoding, flags, original) -> {
              byte[] padded = ("ab" + original + "c").getBytes(UTF_8);
              return new Stamp(
                  field,
                  member,
                  second,
                  nano,
                  offset,
                  encoding,
                  flags,
                  padded,
                  2,
                  padded.length - 3,
                  null);
            });
  }
}
