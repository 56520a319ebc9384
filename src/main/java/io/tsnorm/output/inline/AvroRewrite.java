package io.tsnorm.output.inline;

import io.tsnorm.config.OutputStyle.Column;
import io.tsnorm.extract.Place;
import io.tsnorm.extract.Value;
import io.tsnorm.input.avro.AvroCursor;
import io.tsnorm.input.avro.AvroData;
import io.tsnorm.input.avro.AvroWalker;
import io.tsnorm.output.Stamp;
import io.tsnorm.output.avro.AvroBuffer;
import io.tsnorm.output.avro.AvroColumns;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Copies one Avro record along its plan, and writes the timestamps in their new types. */
final class AvroRewrite {
  private static final int ROOM_FOR_TIMESTAMPS = 16;
  private static final Comparator<Placed> IN_ORDER =
      Comparator.comparingInt((Placed placed) -> placed.place().outermost().start())
          .thenComparingInt(placed -> -placed.place().outermost().end());

  private final byte[] bytes;
  private final AvroCursor in;
  private final AvroBuffer out;
  private final AvroWalker walker;
  private final TimeText times;
  private final List<Column> columns;
  private final List<Placed> placed;
  // The first timestamp that is not yet written, and the first byte that is not yet copied.
  private int next;
  private int copied;

  /** Takes data that has passed the reader's checks, and a walker that follows no path. */
  AvroRewrite(
      AvroData data, List<Placed> placed, AvroWalker walker, TimeText times, List<Column> columns) {
    bytes = data.bytes();
    in = new AvroCursor(bytes, data.offset(), bytes.length);
    out = new AvroBuffer(bytes.length - data.offset() + ROOM_FOR_TIMESTAMPS);
    copied = data.offset();
    this.walker = walker;
    this.times = times;
    this.columns = columns;
    this.placed = placed;
    placed.sort(IN_ORDER);
  }

  /** Returns the record behind a prefix that names schema 0. */
  byte[] write(AvroPlan plan) {
    visit(plan.input, plan, false);
    if (next < placed.size()) {
      throw placed.get(next).sharesItsType();
    }
    copyUpTo(in.position());
    return out.finish();
  }

  private void visit(Schema type, @Nullable AvroPlan plan, boolean hasColumns) {
    if (plan == null) {
      walker.skip(in, type);
    } else if (plan.time != null) {
      writeTime(type, plan.time);
    } else {
      switch (type.getType()) {
        case RECORD -> visitFields(type, plan);
        case UNION -> {
          int branch = in.readChoice(plan.parts.size());
          visit(type.getTypes().get(branch), plan.parts.get(branch), hasColumns);
        }
        case ARRAY, MAP -> visitEntries(type, plan.parts.get(0));
        case STRING -> visitString(hasColumns);
        default -> walker.skip(in, type);
      }
    }
  }

  private void visitFields(Schema record, AvroPlan plan) {
    List<Schema.Field> fields = record.getFields();
    for (int i = 0; i < fields.size(); i++) {
      AvroPlan part = plan.parts.get(i);
      boolean hasColumns = part != null && !part.columnSuffixes.isEmpty();
      int start = in.position();
      int first = next;
      visit(fields.get(i).schema(), part, hasColumns);
      if (part != null && hasColumns) {
        writeColumns(part, start, placed.subList(first, next));
      }
    }
  }

  private void visitEntries(Schema type, @Nullable AvroPlan entry) {
    boolean isMap = type.getType() == Schema.Type.MAP;
    for (long count = readCount(); count > 0; count = readCount()) {
      for (long i = 0; i < count; i++) {
        if (isMap) {
          in.skipString();
        }
        visit(isMap ? type.getValueType() : type.getElementType(), entry, false);
      }
    }
  }

  /** A block may state its size in bytes. That would no longer hold, so it is left out. */
  private long readCount() {
    int start = in.position();
    long count = in.readLong();
    if (count < 0) {
      in.readLong();
      drop(start);
      out.writeLong(-count);
    }
    return Math.abs(count);
  }

  private void writeTime(Schema type, AvroTime time) {
    int start = in.position();
    walker.skip(in, type);
    drop(start);
    List<Placed> inside = take();
    if (!inside.isEmpty() && inside.get(0).place().outermost().start() < start) {
      throw inside.get(0).sharesItsType();
    }
    time.write(ownStamp(type, start, inside), out);
  }

  /** Returns the timestamp that a retyped value is. Any inside the value go with it. */
  private @Nullable Stamp ownStamp(Schema type, int start, List<Placed> inside) {
    AvroCursor value = new AvroCursor(bytes, start, in.position());
    if (type.isUnion()) {
      value.readLong();
    }
    for (Placed each : inside) {
      Place place = each.place();
      if (place.string() == null
          && place.start() == value.position()
          && place.end() == in.position()) {
        return each.stamp();
      }
    }
    return null;
  }

  private void visitString(boolean hasColumns) {
    int start = in.position();
    int text = in.skipString();
    List<Placed> inside = take();
    if (inside.isEmpty()) {
      return;
    }
    byte[] content = Arrays.copyOfRange(bytes, text, in.position());
    TextRewrite rewrite = new TextRewrite(content, true, times, columns);
    for (Placed each : inside) {
      Place place = each.place();
      Place outer = place.outermost();
      Place string = place.string();
      boolean needsFields = string == null || (place.isInWords() && string.string() == null);
      if (outer.start() != start
          || outer.end() != in.position()
          || (needsFields && !hasColumns && !columns.isEmpty())) {
        throw each.sharesItsType();
      } else if (string == null) {
        rewrite.splice().replace(0, content.length, times.text(each.stamp()));
      } else {
        rewrite.replace(each.stamp(), place);
      }
    }
    drop(start);
    out.writeBytes(rewrite.finish());
  }

  private void writeColumns(AvroPlan field, int start, List<Placed> inside) {
    copyUpTo(in.position());
    for (String suffix : field.columnSuffixes) {
      Stamp stamp =
          field.time != null ? ownStamp(field.input, start, inside) : stampInWords(suffix, inside);
      for (Column column : columns) {
        // What gave no timestamp has become null, and only this column still has it.
        Value emptied =
            stamp == null && field.time != null && column == Column.ORIGINAL
                ? AvroTime.valueOf(field.input, bytes, start, in.position(), false)
                : Value.NULL;
        if (emptied.kind() == Value.Kind.NULL) {
          AvroColumns.writeOptional(column, stamp, out);
        } else {
          out.writeLong(1);
          out.writeString(emptied.toString());
        }
      }
    }
  }

  private static @Nullable Stamp stampInWords(String suffix, List<Placed> inside) {
    return inside.stream()
        .filter(each -> each.place().isInWords())
        .map(Placed::stamp)
        .filter(stamp -> JsonColumns.suffixOf(stamp.field(), true).equals(suffix))
        .findFirst()
        .orElse(null);
  }

  /** Returns the timestamps that start before the cursor, and were not taken yet. */
  private List<Placed> take() {
    int first = next;
    while (next < placed.size() && placed.get(next).place().outermost().start() < in.position()) {
      next++;
    }
    return placed.subList(first, next);
  }

  /** Leaves out the input from an index to the cursor. */
  private void drop(int start) {
    copyUpTo(start);
    copied = in.position();
  }

  private void copyUpTo(int end) {
    out.writeRaw(bytes, copied, end - copied);
    copied = end;
  }
}
