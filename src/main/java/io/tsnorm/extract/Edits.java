package io.tsnorm.extract;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.config.OutputStyle.Column;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.Flag;
import io.tsnorm.path.PathList;
import io.tsnorm.text.SafeText;
import io.tsnorm.type.OutputException;
import io.tsnorm.type.Plan;
import io.tsnorm.type.Type.Shape;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Decides what inline output writes in place of each value of one record, in any format. */
public final class Edits {
  private final List<Column> columns;
  private final Function<Match, @Nullable Plan> plans;
  // By the order of their matches.
  private final @Nullable Stamp[] whole;
  private Map<Integer, List<Stamp>> words = Map.of();
  private final Set<Match> unread;

  private Edits(Times times, List<Column> columns, Function<Match, @Nullable Plan> plans) {
    this.columns = columns;
    this.plans = plans;
    whole = new Stamp[times.matches.values().size()];
    unread = times.unread().isEmpty() ? Set.of() : new HashSet<>(times.unread());
  }

  /**
   * Returns the edits, each after those inside its value.
   *
   * @param plans gives the plan at each of {@link Matches#declared}
   * @throws OutputException if the record would come out damaged
   */
  public static List<Edit> of(
      Times times, List<Column> columns, Function<Match, @Nullable Plan> plans) {
    List<Match> values = times.matches.values();
    Edits edits = new Edits(times, columns, plans);
    SourceConfig source = times.matches.source();
    Stamp main = times.mainIfAny();
    if (main != null && source.replaces(source.time())) {
      edits.place(main);
    }
    for (int i = 0; i < times.others().size(); i++) {
      edits.place(times.others().get(i));
    }
    List<Edit> all = new ArrayList<>(values.size());
    for (int i = 0; i < values.size(); i++) {
      edits.add(values.get(i), all);
    }
    return all;
  }

  private void place(Stamp stamp) {
    Place place = Objects.requireNonNull(stamp.place());
    for (int i = 0; i < place.matches().size(); i++) {
      int order = place.matches().get(i).order;
      if (place.words() == null) {
        Stamp earlier = whole[order];
        whole[order] = earlier == null ? stamp : settle(earlier, stamp);
      } else {
        words = words.isEmpty() ? new HashMap<>() : words;
        addPiece(stamp, words.computeIfAbsent(order, unused -> new ArrayList<>()));
      }
    }
  }

  private static void addPiece(Stamp stamp, List<Stamp> pieces) {
    Value range = wordsOf(stamp);
    for (int i = 0; i < pieces.size(); i++) {
      Value other = wordsOf(pieces.get(i));
      if (other.offset() == range.offset() && other.length() == range.length()) {
        pieces.set(i, settle(pieces.get(i), stamp));
        return;
      }
    }
    pieces.add(stamp);
  }

  /** Returns the range of a timestamp that is one of {@link Edit#words}. */
  public static Value wordsOf(Stamp stamp) {
    return Objects.requireNonNull(Objects.requireNonNull(stamp.place()).words());
  }

  /** Of two readings of one value, that of the more exact path wins. */
  private static Stamp settle(Stamp first, Stamp later) {
    int wider =
        Objects.requireNonNull(first.place()).breadth()
            - Objects.requireNonNull(later.place()).breadth();
    if (wider == 0
        && (first.epochSecond() != later.epochSecond() || first.nano() != later.nano())) {
      throw new OutputException(
              ErrorCode.AMBIGUOUS,
              first.originalText(),
              "would replace the same value as %s, with another time; keep one of the two, or use another tsnorm.output.shape"
                  .formatted(SafeText.quote(first.name())))
          .under(later.name());
    }
    return wider > 0 ? later : first;
  }

  private void add(Match match, List<Edit> all) {
    Plan above = planAt(match.parent());
    if (above != null && above.isRetyped()) {
      // What is inside a timestamp goes with it.
      return;
    }
    Plan plan = planAt(match, above);
    Stamp stamp = whole[match.order];
    List<Stamp> pieces = words.isEmpty() ? List.of() : words.getOrDefault(match.order, List.of());
    if (plan != null && plan.isRetyped()) {
      if (stamp == null && unread.contains(match) && plan.isOnlySearched()) {
        requireOriginal(match);
      } else if (stamp == null && (!pieces.isEmpty() || isOthers(match, plan))) {
        throw OutputException.mismatch(
                match.value().toString(),
                "is read by a path that leaves its type as it is, while a star or find=types changes that type; list it in tsnorm.find.except")
            .under(PathList.suffixOf(match.steps()));
      }
      all.add(new Edit(match, plan, stamp, List.of()));
      return;
    }
    Edit edit = new Edit(match, plan, stamp, pieces);
    boolean hasTimes = stamp != null || !pieces.isEmpty();
    if (hasTimes && match.isDeclared()) {
      requireString(edit);
    }
    if (hasTimes || !edit.columnSuffixes().isEmpty()) {
      all.add(edit);
    }
  }

  /** Whether {@code find=types} gave no time for a value that holds one, since a path has it. */
  private static boolean isOthers(Match match, Plan retyped) {
    FieldConfig field = retyped.reader().field();
    return field.findsByType()
        && match.state().values().length > 1
        && !new Absence(field.nullValues()).isAbsent(match.value());
  }

  /** A star also finds ids and notes, and null in their place would lose them. */
  private void requireOriginal(Match match) {
    if (!columns.contains(Column.ORIGINAL) || match.value().equals(Value.OVERSIZED)) {
      throw OutputException.mismatch(
              match.value().toString(),
              "was found by a star and is no timestamp, so the schema's new type would lose its value; set tsnorm.find=types in place of the star, list it in tsnorm.find.except, or add original to tsnorm.output.columns")
          .under(PathList.suffixOf(match.steps()));
    }
  }

  /** A value that keeps its type can take a timestamp only as text. */
  private void requireString(Edit edit) {
    boolean isString = Objects.requireNonNull(edit.match().type()).shape() == Shape.STRING;
    if (!isString || (!columns.isEmpty() && edit.columnSuffixes().isEmpty())) {
      Stamp stamp = edit.stamp() != null ? edit.stamp() : edit.words().get(0);
      throw OutputException.mismatch(
              stamp.originalText(),
              "has a type that also serves other values, so that cannot change and it can have no columns; in a map or array name every entry with * or [*], give a field that a star found a path of its own, list it in tsnorm.find.except, or else use another tsnorm.output.shape")
          .under(stamp.name());
    }
  }

  /** Returns the plan of a value, or that of a retyped one around it. */
  private @Nullable Plan planAt(@Nullable Match match) {
    if (match == null) {
      return null;
    }
    Plan above = planAt(match.parent());
    return above != null && above.isRetyped() ? above : planAt(match, above);
  }

  private @Nullable Plan planAt(Match match, @Nullable Plan above) {
    if (match.declaration() != null) {
      return plans.apply(match);
    }
    Match parent = match.parent();
    Step step = match.step();
    if (above == null || parent == null || match.type() == null) {
      return null;
    } else if (step == null) {
      return above;
    }
    Plan owner = parent.branch() < 0 ? above : above.part(parent.branch());
    return owner == null ? null : owner.part(owner.type().partAt(step));
  }

  /** Reads a schema's default. Returns null if it is no time, or needs a record to be one. */
  public static @Nullable Stamp readDefault(Plan retyped, Value value) {
    FieldConfig field = retyped.reader().field();
    ValueScanner scanner = new ValueScanner(field.options(), field.namesEncoding());
    if (retyped.reader().parts().size() > 1
        || value.kind() == Value.Kind.OVERSIZED
        || new Absence(field.nullValues()).isAbsent(value)
        || !scanner.scan(value, null, -1)
        || (field.zonePath() != null && (scanner.flags() & Flag.ZONE_APPLIED.bit()) != 0)) {
      return null;
    }
    return Stamp.of(field.name(), List.of(), scanner, value, null);
  }
}
