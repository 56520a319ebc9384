package io.tsnorm.output.typed;

import io.tsnorm.config.OutputStyle.Precision;
import io.tsnorm.output.Event;
import io.tsnorm.output.Stamp;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** A record's timestamps, for its columns to look up by name. */
final class Stamps {
  private static final int MAX_SEARCHED = 8;
  private static final int[] NO_INDEXES = {};

  /** A member of an array or a map. It has no timestamp where its path found none. */
  record Entry(String key, @Nullable Stamp stamp) {}

  final Stamp time;
  final List<Stamp> others;
  final List<Event.Gap> gaps;

  private final @Nullable Precision precision;
  private @Nullable Map<String, Stamp> byName;

  // Of the array members that are being written, outermost first.
  private int[] indexes = NO_INDEXES;
  private int depth;

  Stamps(Event event, @Nullable Precision precision) {
    time = event.time();
    others = event.otherTimes();
    gaps = event.gaps();
    this.precision = precision;
  }

  /** Applies {@code output.precision}, if it is set. The columns beside a timestamp do not. */
  Stamp cut(Stamp stamp) {
    return precision == null ? stamp : stamp.cutTo(precision);
  }

  List<Stamp> cut(List<Stamp> stamps) {
    return precision == null ? stamps : stamps.stream().map(this::cut).toList();
  }

  void enterMember(int index) {
    if (depth == indexes.length) {
      indexes = Arrays.copyOf(indexes, 2 * depth + 2);
    }
    indexes[depth++] = index;
  }

  void leaveMember() {
    depth--;
  }

  /** Inside an array, a column takes the timestamp of the member that is being written. */
  @Nullable Stamp one(String name) {
    Stamp ofMember = depth == 0 || others.isEmpty() ? null : named(name + member());
    return ofMember != null ? ofMember : named(name);
  }

  /** Returns what an array or a map of that name takes, in the record's order. */
  List<Entry> many(String name, boolean withGaps) {
    String outer = member();
    BiPredicate<String, String> isWanted =
        (field, member) ->
            name.equals(UserSchema.OTHER_TIMES) || (field.equals(name) && member.startsWith(outer));
    List<Entry> many = new ArrayList<>();
    int nextGap = withGaps ? 0 : gaps.size();
    for (int i = 0; i <= others.size(); i++) {
      for (; nextGap < gaps.size() && gaps.get(nextGap).position() == i; nextGap++) {
        Event.Gap gap = gaps.get(nextGap);
        if (isWanted.test(gap.field(), gap.member())) {
          many.add(new Entry(gap.field() + gap.member(), null));
        }
      }
      Stamp stamp = i < others.size() ? others.get(i) : null;
      if (stamp != null && isWanted.test(stamp.field(), stamp.member())) {
        many.add(new Entry(stamp.name(), stamp));
      }
    }
    Stamp single = many.isEmpty() ? one(name) : null;
    return single == null ? many : List.of(new Entry(single.name(), single));
  }

  private String member() {
    StringBuilder member = new StringBuilder();
    for (int i = 0; i < depth; i++) {
      member.append('[').append(indexes[i]).append(']');
    }
    return member.toString();
  }

  private @Nullable Stamp named(String name) {
    if (name.equals(time.name())) {
      return time;
    }
    if (others.size() <= MAX_SEARCHED) {
      for (int i = others.size() - 1; i >= 0; i--) {
        if (name.equals(others.get(i).name())) {
          return others.get(i);
        }
      }
      return null;
    }
    if (byName == null) {
      byName = new HashMap<>();
      for (Stamp stamp : others) {
        byName.put(stamp.name(), stamp);
      }
    }
    return byName.get(name);
  }
}
