package io.tsnorm.input.avro;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Counts out the entries of one array or map, which Avro writes in blocks. */
public final class AvroBlocks {
  /** The head of a block that states its size in bytes beside the count of its entries. */
  public record SizedHead(int start, int end, long count) {}

  private final AvroCursor in;
  private final @Nullable List<SizedHead> sized;
  // Negative in a block that states its size.
  private long left;
  private long end = -1;

  /** Takes a list to note such heads in, if anyone wants them. */
  AvroBlocks(AvroCursor in, @Nullable List<SizedHead> sized) {
    this.in = in;
    this.sized = sized;
  }

  /** Whether another entry stands at the cursor. The caller has to pass it. */
  boolean next() {
    if (left == 0) {
      readHead();
    }
    boolean hasNext = left != 0;
    left -= Long.signum(left);
    return hasNext;
  }

  /** Passes the rest of a block whose entries take no bytes. */
  void endBlock() {
    left = 0;
  }

  private void readHead() {
    int start = in.position();
    if (end != -1 && end != start) {
      throw in.corrupt("a block has another size than it claims");
    }
    left = in.readLong();
    end = -1;
    if (left < 0) {
      long size = in.readLong();
      end = size < 0 ? Long.MAX_VALUE : size + in.position();
      if (sized != null) {
        sized.add(new SizedHead(start, in.position(), -left));
      }
    }
  }
}
