package io.tsnorm.input.avro;

import io.tsnorm.extract.Limits;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Set;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Finds where each datum of a file's block ends, even one that is over a record's limits. Avro's
 * own skip would overflow the stack on a deep one, and count out a trillion nulls.
 */
public final class DatumSkipper {
  private final AvroCursor in;
  private final Set<Schema> withoutBytes = Collections.newSetFromMap(new IdentityHashMap<>());

  public DatumSkipper(byte[] block) {
    in = new AvroCursor(block, 0, block.length);
  }

  public int position() {
    return in.position();
  }

  /** Passes one datum. */
  public void skip(Schema datum) {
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

  private void enter(Schema declared, Deque<Container> open) {
    Schema schema =
        declared.isUnion()
            ? declared.getTypes().get(in.readChoice(declared.getTypes().size()))
            : declared;
    int start = position();
    if (schema.getType() == Schema.Type.STRING) {
      // Bad text spoils only its own record.
      in.skip(in.readLong());
    } else if (AvroWalker.skipScalar(in, schema)) {
      if (start == position()) {
        withoutBytes.add(schema);
      }
    } else if (open.size() > Limits.VALUES + in.bytes.length * 2L) {
      throw in.corrupt("a record nests without end");
    } else if (!withoutBytes.contains(schema)) {
      open.push(new Container(schema, start));
    }
  }

  /** A record, array or map that has been entered. */
  private final class Container {
    final Schema schema;
    final int start;
    private final AvroBlocks blocks = new AvroBlocks(in, null);
    private int field;

    Container(Schema schema, int start) {
      this.schema = schema;
      this.start = start;
    }

    @Nullable Schema nextMember() {
      if (schema.getType() == Schema.Type.RECORD) {
        return field < schema.getFields().size() ? schema.getFields().get(field++).schema() : null;
      }
      boolean isMap = schema.getType() == Schema.Type.MAP;
      if (!isMap && withoutBytes.contains(schema.getElementType())) {
        blocks.endBlock();
      }
      if (!blocks.next()) {
        return null;
      } else if (isMap) {
        in.skip(in.readLong());
      }
      return isMap ? schema.getValueType() : schema.getElementType();
    }
  }
}
