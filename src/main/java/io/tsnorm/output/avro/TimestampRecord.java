package io.tsnorm.output.avro;

import io.tsnorm.avro.Timestamp;
import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.Flag;
import io.tsnorm.extract.Stamp;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.avro.Schema;

/** Writes the {@code Timestamp} record of the output schema, alone or as a map's values. */
@SuppressWarnings("EnumOrdinal") // Only to index a table that is built here.
public final class TimestampRecord {
  public static final Schema SCHEMA = Timestamp.getClassSchema();

  // The fields `encoding` and `flags`, encoded once for each value that they can have.
  private static final byte[][] ENCODINGS =
      Arrays.stream(Encoding.values()).map(TimestampRecord::encode).toArray(byte[][]::new);
  private static final byte[][] FLAGS =
      IntStream.range(0, 1 << Flag.values().length)
          .mapToObj(bits -> encode(Flag.setOf(bits)))
          .toArray(byte[][]::new);

  private TimestampRecord() {}

  private static byte[] encode(Encoding encoding) {
    AvroBuffer out = new AvroBuffer(0);
    out.writeString(encoding.id());
    return out.withoutPrefix();
  }

  private static byte[] encode(Set<Flag> flags) {
    AvroBuffer out = new AvroBuffer(0);
    if (!flags.isEmpty()) {
      out.writeLong(flags.size());
      flags.forEach(flag -> out.writeString(flag.name()));
    }
    out.writeLong(0);
    return out.withoutPrefix();
  }

  public static int sizeOf(Stamp stamp) {
    return AvroBuffer.sizeOfLong(micros(stamp))
        + AvroBuffer.sizeOfLong(stamp.nano() % 1000)
        + AvroBuffer.sizeOfLong(stamp.offsetSeconds())
        + (stamp.packs() ? 1 + Long.BYTES : 1)
        + ENCODINGS[stamp.encoding().ordinal()].length
        + FLAGS[stamp.flags()].length
        + AvroBuffer.sizeOfBytes(stamp.originalLength());
  }

  public static void write(Stamp stamp, AvroBuffer out) {
    out.writeLong(micros(stamp));
    out.writeLong(stamp.nano() % 1000);
    out.writeLong(stamp.offsetSeconds());
    if (stamp.packs()) {
      out.writeLong(1);
      out.writeBigEndian(stamp.packed());
    } else {
      out.writeLong(0);
    }
    out.writeRaw(ENCODINGS[stamp.encoding().ordinal()]);
    writeFlags(stamp, out);
    out.writeLong(stamp.originalLength());
    out.writeRaw(stamp.original(), stamp.originalOffset(), stamp.originalLength());
  }

  /** Writes the flags as an array of strings. */
  public static void writeFlags(Stamp stamp, AvroBuffer out) {
    out.writeRaw(FLAGS[stamp.flags()]);
  }

  public static int sizeOfMap(List<Stamp> stamps) {
    int size = stamps.isEmpty() ? 1 : 1 + AvroBuffer.sizeOfLong(stamps.size());
    for (int i = 0; i < stamps.size(); i++) {
      Stamp stamp = stamps.get(i);
      int keyLength = stamp.name().getBytes(StandardCharsets.UTF_8).length;
      size += AvroBuffer.sizeOfBytes(keyLength) + sizeOf(stamp);
    }
    return size;
  }

  public static void writeMap(List<Stamp> stamps, AvroBuffer out) {
    if (!stamps.isEmpty()) {
      out.writeLong(stamps.size());
      for (Stamp stamp : stamps) {
        out.writeString(stamp.name());
        write(stamp, out);
      }
    }
    out.writeLong(0);
  }

  // valid.range cannot be widened to the years where this would overflow.
  private static long micros(Stamp stamp) {
    return stamp.epochSecond() * 1_000_000 + stamp.nano() / 1000;
  }
}
