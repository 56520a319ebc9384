package io.tsnorm.input.avro;

import io.tsnorm.extract.Limits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * Finds where each datum of a block ends, even one that is over a record's limits. Avro's own skip
 * would overflow the stack on a deep one, and count out a trillion nulls that take no bytes.
 */
public final class DatumSkipper {
  private final int length;
  private final ByteArrayInputStream bytes;
  private final Decoder in;
  private final Set<Schema> withoutBytes = Collections.newSetFromMap(new IdentityHashMap<>());

  public DatumSkipper(byte[] block) {
    length = block.length;
    bytes = new ByteArrayInputStream(block);
    in = DecoderFactory.get().directBinaryDecoder(bytes, null);
  }

  public int position() {
    return length - bytes.available();
  }

  /** Passes one datum. */
  public void skip(Schema datum) throws IOException {
    Deque<Container> open = new ArrayDeque<>();
    enter(datum, open);
    while (!open.isEmpty()) {
      Schema member = open.element().nextMember();
      if (member != null) {
        enter(member, open);
      } else if (open.element().start == position()) {
        withoutBytes.add(open.pop().schema);
      } else {
        open.pop();
      }
    }
  }

  private void enter(Schema declared, Deque<Container> open) throws IOException {
    Schema schema = declared.isUnion() ? declared.getTypes().get(in.readIndex()) : declared;
    int start = position();
    switch (schema.getType()) {
      case RECORD, ARRAY, MAP -> {
        if (open.size() > Limits.VALUES + length * 2L) {
          throw new IOException("a record nests without end");
        }
        if (!withoutBytes.contains(schema)) {
          open.push(new Container(schema, start));
        }
      }
      default -> {
        GenericDatumReader.skip(schema, in);
        if (start == position()) {
          withoutBytes.add(schema);
        }
      }
    }
  }

  /** A record, array or map that has been entered. */
  private final class Container {
    final Schema schema;
    final int start;
    private long left;

    Container(Schema schema, int start) {
      this.schema = schema;
      this.start = start;
      left = schema.getType() == Schema.Type.RECORD ? schema.getFields().size() : 0;
    }

    @Nullable Schema nextMember() throws IOException {
      if (schema.getType() == Schema.Type.RECORD) {
        int index = schema.getFields().size() - (int) left--;
        return left < 0 ? null : schema.getFields().get(index).schema();
      }
      boolean isMap = schema.getType() == Schema.Type.MAP;
      if (left == 0 || (!isMap && withoutBytes.contains(schema.getElementType()))) {
        left = in.readLong();
        // A negative count is followed by the block's size.
        if (left < 0) {
          left = -left;
          in.readLong();
        }
      }
      if (left-- <= 0) {
        return null;
      }
      if (isMap) {
        in.skipString();
      }
      return isMap ? schema.getValueType() : schema.getElementType();
    }
  }
}
