package io.tsnorm.output;

import io.tsnorm.input.avro.GenericAvro;
import io.tsnorm.registry.WireFormat;
import io.tsnorm.type.OutputException;
import java.io.UncheckedIOException;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/** Turns records encoded in our schema into records of the schema that the registry named. */
final class Framer {
  private final Schema ours;
  private final Schema theirs;
  private final int id;
  private final boolean sameEncoding;

  Framer(Schema ours, Schema theirs, int id) {
    this.ours = ours;
    this.theirs = theirs;
    this.id = id;
    sameEncoding =
        SchemaNormalization.toParsingForm(ours).equals(SchemaNormalization.toParsingForm(theirs));
  }

  /** Returns the framed record: the same array, unless the schemas encode differently. */
  byte[] frame(byte[] encoded) {
    byte[] framed = sameEncoding ? encoded : encodeAgain(encoded);
    WireFormat.writePrefix(framed, id);
    return framed;
  }

  private byte[] encodeAgain(byte[] encoded) {
    try {
      Object datum = GenericAvro.decode(ours, theirs, encoded, WireFormat.PREFIX_LENGTH);
      return GenericAvro.encode(theirs, datum, WireFormat.PREFIX_LENGTH);
    } catch (AvroRuntimeException | UncheckedIOException e) {
      throw OutputException.mismatch(
          "", "the record does not fit schema " + id + " of the registry: " + e.getMessage());
    }
  }
}
