package io.tsnorm.output.typed;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.extract.Limits;
import io.tsnorm.extract.Stamp;
import io.tsnorm.input.json.JsonPayload;
import io.tsnorm.json.JsonTree;
import io.tsnorm.output.Event;
import io.tsnorm.output.avro.AvroBuffer;
import io.tsnorm.path.PathState;
import io.tsnorm.text.SafeText;
import io.tsnorm.type.OutputException;
import org.jspecify.annotations.Nullable;

/** One record on its way into the user's schema: what is read, what is written, and the cost. */
final class Filling {
  static final int MAX_BYTES = 2 * Limits.RECORD_BYTES;

  // Defaults and the branches of unions add work that the JSON's size does not bound.
  private static final int MAX_STEPS = 4 * Limits.VALUES;

  final JsonTree tree;
  final AvroBuffer out;
  final ColumnTimes times;
  final LeftOut leftOut;
  final Stamps stamps;

  /** Whether the values are CSV cells or those of pairs, whose types the schema decides. */
  final boolean isFlat;

  private final FieldConfig.OnDuplicate onDuplicate;
  private final @Nullable Unwritten unwritten;
  private int steps;

  Filling(JsonTree tree, Event event, Stamps stamps, SourceColumns columns, AvroBuffer out) {
    this.tree = tree;
    this.out = out;
    this.stamps = stamps;
    times = new ColumnTimes(tree, event.times(), columns.outlines());
    unwritten = columns.nested().isEmpty() ? null : new Unwritten(event.times(), columns.nested());
    leftOut = new LeftOut(tree);
    isFlat = !(event.payload() instanceof JsonPayload);
    onDuplicate = event.source().time().onDuplicate();
  }

  void spend(int count) {
    steps += count;
    if (steps > MAX_STEPS || out.position() > MAX_BYTES) {
      throw new OutputException(
          ErrorCode.TOO_LARGE, "", "makes the typed record too large or too costly to write");
    }
  }

  /**
   * Returns the value that a key stands for after it has come again. If the two conflict, that is
   * the negative of the first, which matters only if it is to be written.
   */
  int merge(int earlier, int later) {
    if (onDuplicate != FieldConfig.OnDuplicate.REJECT) {
      return onDuplicate == FieldConfig.OnDuplicate.FIRST ? earlier : later;
    }
    return earlier < 0 || tree.isSame(earlier, later) ? earlier : -earlier;
  }

  /**
   * Accounts for a key's value that is about to be written, and returns the paths that reach it.
   */
  PathState enter(int value, PathState ofObject) {
    spend(1);
    if (value < 0) {
      throw OutputException.mismatch("", "stands twice in the record, with different values");
    }
    boolean holdsValues = tree.after(value) > value + 1;
    return holdsValues ? tree.below(ofObject, value - 1) : ofObject;
  }

  /** Notes the value of a key that the schema has no field for. */
  void drop(int value, PathState ofObject) {
    spend(leftOut.add(value, tree.below(ofObject, value - 1)) / 8);
  }

  /** Notes that a column has taken a timestamp, and returns it as it is to be written. */
  Stamp take(Stamp stamp) {
    if (unwritten != null) {
      unwritten.noteWritten(stamp, out.position());
    }
    return stamps.cut(stamp);
  }

  /** Takes back the trial of a union's branch, given the output's position and the drops before. */
  void rewind(int position, int dropped) {
    out.rewind(position);
    leftOut.rewind(dropped);
    if (unwritten != null) {
      unwritten.rewind(position);
    }
  }

  /** Returns what the whole record has left out. */
  LeftOut finish() {
    if (unwritten != null) {
      unwritten.addTo(leftOut, tree);
    }
    return leftOut;
  }

  String describe(int value) {
    return switch (tree.kind(value)) {
      case OBJECT -> "an object";
      case ARRAY -> "an array";
      default -> tree.text(value);
    };
  }

  String shown(int value) {
    return tree.kind(value) == JsonTree.Kind.STRING
        ? SafeText.quote(tree.text(value))
        : SafeText.escape(describe(value), 80);
  }
}
