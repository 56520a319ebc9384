package io.tsnorm.input;

import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.extract.InputException;
import io.tsnorm.extract.Limits;
import java.util.ArrayList;
import java.util.List;

/** Gathers the values that a record is cut into, and refuses it as soon as they pass a limit. */
public final class Pieces {
  private final List<Piece> all = new ArrayList<>();
  private long bytes;

  public void add(Piece piece) {
    bytes += piece.length();
    if (all.size() == Limits.EVENTS) {
      throw InputException.overLimit(Limits.EVENTS, "events");
    }
    check(bytes);
    all.add(piece);
  }

  /** Adds {@code whole[from, to)} with {@code [start, end)} replaced by each piece. */
  public void addReplacing(byte[] whole, int from, int start, int end, int to, List<Piece> pieces) {
    for (int i = 0; i < pieces.size(); i++) {
      add(pieces.get(i).within(whole, from, start, end, to));
    }
  }

  public List<Piece> toList() {
    return all;
  }

  static void check(long bytes) {
    if (bytes > Limits.EVENT_BYTES) {
      throw InputException.overLimit(
          Limits.EVENT_BYTES, "bytes once it is split, since each event repeats what is beside it");
    }
  }

  public static InputException emptyBatch(String what) {
    return new InputException(ErrorCode.MISSING_FIELD, "the record has no event: " + what);
  }
}
