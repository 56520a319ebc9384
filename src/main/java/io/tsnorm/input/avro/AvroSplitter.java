package io.tsnorm.input.avro;

import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.extract.InputException;
import io.tsnorm.input.InputRecord;
import io.tsnorm.input.Piece;
import io.tsnorm.input.Pieces;
import io.tsnorm.input.ReadContext;
import io.tsnorm.input.Splitter;
import java.util.List;
import java.util.Set;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Makes an event of each member of a batch: a datum of the same schema, in the same frame, with
 * each starred array cut to one member. An array at the top stays, since its schema says so.
 */
final class AvroSplitter implements Splitter {
  // A block of one member, and the empty block that ends an array.
  private static final byte[] ONE_MEMBER = {2, 0};

  private static final Set<Schema.Type> MAY_HOLD_A_BATCH =
      Set.of(Schema.Type.ARRAY, Schema.Type.MAP, Schema.Type.STRING);

  private final List<Step> steps;
  private final int firstStar;
  private final AvroReader reader;

  AvroSplitter(SourceConfig source, ReadContext context) {
    steps = source.batch();
    firstStar = steps.indexOf(FieldPath.EACH);
    reader = new AvroReader(source, context);
  }

  @Override
  public @Nullable List<Piece> split(InputRecord record, byte[] value) {
    AvroData data = reader.unframe(record, value);
    AvroWalker.read(data, null);
    if (data.schema().getType() == Schema.Type.BYTES) {
      return null;
    }
    AvroCursor in = new AvroCursor(value, data.offset(), value.length);
    return around(in, 0, data.offset(), value.length, cut(in, data.schema(), 0), value.length);
  }

  /**
   * Passes a datum. Returns what stands in its place in each event, or null if it has no member.
   */
  private @Nullable List<Piece> cut(AvroCursor in, Schema schema, int step) {
    int from = in.position();
    Step next = step < steps.size() ? steps.get(step) : null;
    if (next != null && schema.isUnion()) {
      Schema branch = schema.getTypes().get(in.readChoice(schema.getTypes().size()));
      int start = in.position();
      List<Piece> inner = cut(in, branch, step);
      return around(in, from, start, in.position(), inner, in.position());
    }
    if (next instanceof FieldPath.Each && schema.getType() == Schema.Type.ARRAY) {
      return cutArray(in, schema.getElementType(), step);
    }
    if (next instanceof FieldPath.Name key && schema.getType() == Schema.Type.RECORD) {
      return cutRecord(in, schema, key.name(), step);
    }
    if (next != null && MAY_HOLD_A_BATCH.contains(schema.getType())) {
      throw InputException.malformed(
          "an Avro record is split through records, unions and [*] only, and the path leads into a value of type "
              + schema.getType().getName());
    }
    new AvroWalker(in).skip(schema);
    return null;
  }

  private @Nullable List<Piece> cutRecord(AvroCursor in, Schema schema, String name, int step) {
    int from = in.position();
    int start = from;
    int end = from;
    List<Piece> inner = null;
    for (Schema.Field field : schema.getFields()) {
      if (field.name().equals(name)) {
        start = in.position();
        inner = cut(in, field.schema(), step + 1);
        end = in.position();
      } else {
        new AvroWalker(in).skip(field.schema());
      }
    }
    return around(in, from, start, end, inner, in.position());
  }

  private @Nullable List<Piece> cutArray(AvroCursor in, Schema member, int step) {
    Pieces pieces = new Pieces();
    for (AvroBlocks blocks = new AvroBlocks(in, null); blocks.next(); ) {
      int start = in.position();
      List<Piece> inner = cut(in, member, step + 1);
      if (inner == null) {
        inner = List.of(Piece.of(in.bytes, start, in.position()));
      }
      pieces.addReplacing(ONE_MEMBER, 0, 1, 1, 2, inner);
    }
    if (pieces.toList().isEmpty() && step == firstStar) {
      throw Pieces.emptyBatch("its array is empty");
    }
    return pieces.toList().isEmpty() ? null : pieces.toList();
  }

  private static @Nullable List<Piece> around(
      AvroCursor in, int from, int start, int end, @Nullable List<Piece> inner, int to) {
    if (inner == null) {
      return null;
    }
    Pieces pieces = new Pieces();
    pieces.addReplacing(in.bytes, from, start, end, to, inner);
    return pieces.toList();
  }
}
