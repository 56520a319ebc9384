package io.tsnorm.delivery;

import java.util.BitSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;

/**
 * Which letters of one partition are dealt with: all before an offset, and some after it. It
 * follows one pass over the partition, in the order of the offsets.
 */
public final class PartitionProgress {
  private static final int BLOCK = 8192;

  private final NavigableMap<Long, BitSet> blocks = new TreeMap<>();
  private final Map<Long, BitSet> changed = new TreeMap<>();
  private long firstWaiting;
  private boolean moved;
  private boolean heldUp;

  public boolean isDone(long offset) {
    BitSet bits = blocks.get(blockOf(offset));
    return offset < firstWaiting || (bits != null && bits.get((int) (offset % BLOCK)));
  }

  public void markDone(long offset) {
    if (!heldUp) {
      reach(offset + 1);
      return;
    }
    BitSet bits = blocks.computeIfAbsent(blockOf(offset), start -> new BitSet());
    bits.set((int) (offset % BLOCK));
    changed.put(blockOf(offset), bits);
  }

  public void leaveWaiting(long offset) {
    reach(offset);
    heldUp = true;
  }

  /** Notes that the pass has seen everything before this offset. */
  public void reach(long offset) {
    if (heldUp || offset <= firstWaiting) {
      return;
    }
    firstWaiting = offset;
    moved = true;
    Map<Long, BitSet> passed = blocks.headMap(blockOf(offset));
    passed.keySet().forEach(start -> changed.put(start, new BitSet()));
    passed.clear();
  }

  long firstWaiting() {
    return firstWaiting;
  }

  /** Hands over what changed since the last call. An empty block is no longer needed. */
  void takeChanges(LongConsumer newFirstWaiting, BiConsumer<Long, BitSet> newBlock) {
    if (moved) {
      newFirstWaiting.accept(firstWaiting);
    }
    changed.forEach(newBlock);
    moved = false;
    changed.clear();
  }

  void restoreFirstWaiting(long offset) {
    firstWaiting = offset;
  }

  void restoreBlock(long start, BitSet bits) {
    blocks.compute(start, (unused, old) -> bits.isEmpty() ? null : bits);
  }

  private static long blockOf(long offset) {
    return offset - offset % BLOCK;
  }
}
