package io.tsnorm.extract;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Selector;
import io.tsnorm.text.SafeText;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Gives one path's value in the current record: the first alternative present, its parts joined.
 */
public final class Lookup {
  private final Matches matches;
  private final FieldConfig.OnDuplicate onDuplicate;
  private final String text;
  private final int[][] alternatives;
  private final int[] slots;
  private final int wildcards;
  private final Absence absence;
  private final NearMiss nearMiss = new NearMiss();

  /** A null path means the whole of a text record, or its regex's group. */
  public Lookup(
      Matches matches,
      @Nullable FieldPath path,
      Set<String> nullValues,
      FieldConfig.OnDuplicate onDuplicate) {
    this.onDuplicate = onDuplicate;
    this.matches = matches;
    text = path == null ? Matches.WHOLE_VALUE.text() : path.text();
    List<List<Selector>> selectors =
        path == null ? List.of(List.of(Matches.WHOLE_VALUE)) : path.alternatives();
    alternatives =
        selectors.stream()
            .map(parts -> parts.stream().mapToInt(matches.selectors()::indexOf).toArray())
            .toArray(int[][]::new);
    slots = Arrays.stream(alternatives).flatMapToInt(Arrays::stream).toArray();
    wildcards = Arrays.stream(slots).map(matches::wildcards).max().orElse(0);
    absence = new Absence(nullValues);
  }

  /** Returns the path as the user wrote it. */
  public String text() {
    return text;
  }

  public boolean hasWildcard() {
    return wildcards > 0;
  }

  /** Returns the array members that {@code [*]} matched, or null if the record has no array. */
  public @Nullable Set<String> members() {
    Set<String> all = null;
    for (int[] parts : alternatives) {
      int deepest = Arrays.stream(parts).map(matches::wildcards).max().orElse(0);
      for (int slot : parts) {
        Set<String> members = matches.wildcards(slot) == deepest ? matches.members(slot) : null;
        if (members != null) {
          all = all == null ? new LinkedHashSet<>() : all;
          all.addAll(members);
        }
      }
    }
    return all;
  }

  /**
   * Returns the value, or null if it is absent: missing, null, blank or a placeholder.
   *
   * @param member one of {@link #members()}, or empty
   */
  public @Nullable Value get(String member) {
    for (int[] parts : alternatives) {
      Value value = join(parts, parts.length, member);
      if (value != null && !absence.isAbsent(value)) {
        return value;
      }
    }
    return null;
  }

  /**
   * As {@link #get}, but keeps the last part of a joined path apart, as the second of two values.
   * No placeholder applies to it, since a clock's 0 is midnight.
   */
  public List<Value> getDateAndClock(String member) {
    for (int[] parts : alternatives) {
      Value date = join(parts, Math.max(1, parts.length - 1), member);
      Value clock = parts.length == 1 ? null : at(parts[parts.length - 1], member);
      if (date != null && !absence.isAbsent(date) && parts.length == 1) {
        return List.of(date);
      }
      if (date != null && !absence.isAbsent(date) && clock != null && !clock.isBlank()) {
        return List.of(date, clock);
      }
    }
    return List.of();
  }

  /** Whether the first part of the path's first alternative holds something. */
  public boolean hasFirstPart(String member) {
    Value first = at(alternatives[0][0], member);
    return first != null && !absence.isAbsent(first);
  }

  /** Returns where the path's first selector has a value, even an absent one such as null. */
  public @Nullable Place placeOf(String member) {
    Value first = matches.get(slots[0], member);
    return first == null ? null : first.place();
  }

  private @Nullable Value at(int slot, String member) {
    Value value = matches.get(slot, member);
    return value == null ? null : value.settle(onDuplicate);
  }

  /** Joins the first {@code count} parts. One that cannot be joined stands for the whole. */
  private @Nullable Value join(int[] parts, int count, String member) {
    if (count == 1) {
      return at(parts[0], member);
    }
    StringJoiner joined = new StringJoiner(" ");
    for (int i = 0; i < count; i++) {
      Value part = at(parts[i], member);
      if (part == null || absence.isAbsent(part)) {
        return null;
      }
      if (part.kind() == Value.Kind.CONFLICT
          || part.kind() == Value.Kind.OVERSIZED
          || part.placeholder() != null) {
        return part;
      }
      joined.add(TypeNames.asPart(part));
    }
    return Value.text(joined.toString()).at(Objects.requireNonNull(at(parts[0], member)).place());
  }

  /**
   * Says why {@link #get} found nothing, naming a near miss if the record has one.
   *
   * @param elsewhere words the place of a selector's last key, where no near miss explains it
   */
  public String whyAbsent(String member, Function<Selector, String> elsewhere) {
    for (int slot : slots) {
      Value value = at(slot, member);
      Selector selector = matches.selectors().get(slot);
      if (value == null && selector.equals(Matches.WHOLE_VALUE)) {
        return "the line does not match";
      } else if (value == null) {
        String hint = nearMiss.of(selector, matches.fixedRoot());
        hint = hint.isEmpty() ? elsewhere.apply(selector) : hint;
        if (!hint.isEmpty()) {
          return noSuch(selector) + hint;
        }
      } else if (absence.isAbsent(value)) {
        return SafeText.quote(selector.text()) + " is " + describeAbsent(value);
      }
    }
    StringJoiner missing = new StringJoiner(" and no ", "the record has no ", "");
    for (int slot : slots) {
      if (matches.get(slot, member) == null) {
        missing.add(SafeText.quote(matches.selectors().get(slot).text()));
      }
    }
    return missing.toString();
  }

  private static String noSuch(Selector selector) {
    return selector.equals(Matches.WHOLE_VALUE)
        ? "the record has no timestamp"
        : "the record has no " + SafeText.quote(selector.text());
  }

  private static String describeAbsent(Value value) {
    if (value.kind() == Value.Kind.NULL) {
      return "null";
    }
    return value.isBlank() ? "empty" : SafeText.quote(value.toString()) + ", one of null.values";
  }
}
