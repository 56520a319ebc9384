package io.tsnorm.output.typed;

import io.tsnorm.extract.InputException;
import io.tsnorm.extract.Limits;
import io.tsnorm.input.FlatPayload;
import io.tsnorm.input.json.JsonPayload;
import io.tsnorm.json.JsonTree;
import io.tsnorm.output.Event;
import io.tsnorm.output.avro.AvroBuffer;
import io.tsnorm.registry.WireFormat;
import io.tsnorm.type.OutputException;
import java.util.Objects;

/** Fills the user's schema from JSON, CSV rows and lines of pairs, on one thread. */
final class SchemaFiller {
  private static final int FIRST_ROOM = 1 << 10;
  private static final int KEPT_ROOM = 1 << 16;

  private final UserSchema user;
  private final FlatRecords flatRecords = new FlatRecords();

  // The output's size is not known beforehand, so it is written here and copied once.
  private AvroBuffer scratch = new AvroBuffer(FIRST_ROOM);

  SchemaFiller(UserSchema user) {
    this.user = user;
  }

  /**
   * Returns the record behind a prefix that names schema 0, and tells the event what was left out.
   *
   * @throws OutputException if it does not fit
   */
  byte[] encode(Event event, Stamps stamps) {
    JsonTree tree =
        event.payload() instanceof JsonPayload json
            ? Objects.requireNonNull(json.tree())
            : flatRecords.treeOf((FlatPayload) event.payload());
    if (!tree.isWhole()) {
      throw InputException.overLimit(Limits.VALUES, "values");
    }
    SourceColumns columns = user.columnsOf(event.source());
    Filling filling = new Filling(tree, event, stamps, columns, scratch);
    if (tree.kind(JsonTree.ROOT) != JsonTree.Kind.OBJECT) {
      throw OutputException.mismatch(
          "", UserSchema.KEY + " needs a JSON object, not " + filling.shown(JsonTree.ROOT));
    }
    try {
      scratch.rewind(WireFormat.PREFIX_LENGTH);
      user.root().write(JsonTree.ROOT, columns.paths(), filling);
      LeftOut leftOut = filling.finish();
      if (leftOut.count() > 0) {
        event.noteDropped(leftOut);
      }
      return scratch.copy();
    } finally {
      if (scratch.capacity() > KEPT_ROOM) {
        scratch = new AvroBuffer(FIRST_ROOM);
      }
    }
  }
}
