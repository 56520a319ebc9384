package io.tsnorm.connect;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.config.FieldPath;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.extract.Absence;
import io.tsnorm.extract.Finder;
import io.tsnorm.extract.Stamp;
import io.tsnorm.extract.Value;
import io.tsnorm.extract.ValueScanner;
import io.tsnorm.path.PathState;
import io.tsnorm.type.OutputException;
import io.tsnorm.type.Plan;
import io.tsnorm.type.Type;
import io.tsnorm.type.Type.Shape;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.Struct;
import org.jspecify.annotations.Nullable;

/**
 * A short cut for the usual row: structs whose timestamps are whole fields, each read by itself.
 * The schema then says where they all are, so one pass reads them and copies the rest. Whatever is
 * unusual about a record is left to the general way, which also words the refusals. Not shared.
 */
final class RowCopy {
  // A schema may contain itself.
  private static final int MAX_DEPTH = 8;

  /** What becomes of a value that paths lead to. */
  private sealed interface Part {}

  private record Leaf(
      Type type, Schema schema, FieldConfig field, ValueScanner scanner, Absence absence)
      implements Part {}

  /** A struct. Its schema is null if it keeps the one that it has. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Row(@Nullable Schema schema, @Nullable Part[] parts) implements Part {}

  private final RetypedStruct retyped;
  private final DataTimes times;
  private final Function<FieldConfig, ValueScanner> scanners;
  private final long required;
  private final @Nullable Part top;
  private boolean fits = true;

  // Of the record at hand.
  private long recordTime;
  private int requiredRead;
  private int flags;
  private @Nullable Stamp main;

  RowCopy(
      RetypedStruct retyped,
      SourceConfig source,
      PathState start,
      DataTimes times,
      Function<FieldConfig, ValueScanner> scanners) {
    this.retyped = retyped;
    this.times = times;
    this.scanners = scanners;
    required = source.fields().stream().filter(RowCopy::isRequired).count();
    boolean isPlain =
        !retyped.hasFault()
            && times.style().columns().isEmpty()
            && source.find().newField() == null
            && source.fields().stream().allMatch(RowCopy::standsAlone)
            // Fields with the same path share a route, yet each reads by its own settings.
            && Finder.selectorsOf(source).size() == source.fields().size();
    Part planned = isPlain ? plan(retyped.type(), retyped.plan(), start, 0) : null;
    top = fits ? planned : null;
  }

  private static boolean isRequired(FieldConfig field) {
    return field.onMissing() != FieldConfig.OnMissing.SKIP;
  }

  private static boolean standsAlone(FieldConfig field) {
    FieldPath path = Objects.requireNonNull(field.path());
    return field.zonePath() == null
        && field.after().isEmpty()
        && path.selectors().size() == 1
        && !(path.hasWildcard() && isRequired(field));
  }

  /** Returns null for a value that stays as it is, and notes one that needs the general way. */
  private @Nullable Part plan(Type type, @Nullable Plan plan, PathState arriving, int depth) {
    PathState state = type.admit(arriving, true);
    boolean goesOn =
        (state.wantsKeys() || state.wantsMembers() || state.arrays().length > 0)
            && type.shape() != Shape.NUMBER
            && type.shape() != Shape.BOOLEAN;
    Schema schema = retyped.schemaOf(plan);
    if (state.isEnd()) {
      fits &=
          !goesOn && plan != null && plan.isRetyped() && state.withoutTypes().values().length <= 1;
      return fits && plan != null && schema != null
          ? leaf(type, schema, plan.reader().field())
          : null;
    } else if (!goesOn || type.shape() != Shape.STRUCT || depth == MAX_DEPTH) {
      fits &= !goesOn;
      return null;
    }
    @Nullable Part[] parts = new Part[type.parts().size()];
    for (int i = 0; i < parts.length && fits; i++) {
      Plan inner = plan == null ? null : plan.part(i);
      parts[i] = plan(type.parts().get(i), inner, state.key(type.names().get(i)), depth + 1);
    }
    return plan == null || !plan.changes() ? null : new Row(schema, parts);
  }

  private Leaf leaf(Type type, Schema schema, FieldConfig field) {
    return new Leaf(type, schema, field, scanners.apply(field), new Absence(field.nullValues()));
  }

  /** Returns null if this record needs the general way. */
  DataNormalizer.@Nullable Result apply(Object data, long timestamp) {
    recordTime = timestamp;
    requiredRead = 0;
    flags = 0;
    main = null;
    Object output = top == null ? null : copy(data, top);
    return output == null || requiredRead < required
        ? null
        : new DataNormalizer.Result(retyped.schema(), output, main, flags);
  }

  private @Nullable Object copy(Object data, Part part) {
    if (part instanceof Leaf leaf) {
      return read(data, leaf);
    }
    Row row = (Row) part;
    if (!(data instanceof Struct input) || input.schema().fields().size() != row.parts().length) {
      return null;
    }
    Struct output = new Struct(row.schema() == null ? input.schema() : row.schema());
    boolean isSame = row.schema() == null;
    List<Field> fields = input.schema().fields();
    List<Field> targets = output.schema().fields();
    for (int i = 0; i < row.parts().length; i++) {
      Object value = DataValues.valueOf(input, fields.get(i));
      if (value != null) {
        Part inner = row.parts()[i];
        Object written = inner == null ? value : copy(value, inner);
        if (written == null) {
          return null;
        }
        isSame = isSame && (inner == null || written.equals(value));
        output.put(targets.get(i), written);
      }
    }
    return isSame ? input : output;
  }

  private @Nullable Object read(Object data, Leaf leaf) {
    ValueScanner scanner = leaf.scanner();
    FieldConfig field = leaf.field();
    boolean isRead =
        data instanceof Long count
            && field.nullValues().isEmpty()
            && scanner.scanCount(count, leaf.type().time(), recordTime);
    if (!isRead) {
      Value value = DataValues.of(data, leaf.type());
      if (value.kind() != Value.Kind.TEXT
          || leaf.absence().isAbsent(value)
          || !scanner.scan(value, null, recordTime)) {
        return null;
      }
    }
    Stamp stamp = Stamp.of(field.name(), List.of(), scanner, null, null);
    flags |= stamp.flags();
    requiredRead += isRequired(field) ? 1 : 0;
    main = field.isMain() ? stamp : main;
    try {
      Object time = times.timeOf(stamp, leaf.schema());
      return time.equals(data) ? data : time;
    } catch (OutputException e) {
      return null;
    }
  }
}
