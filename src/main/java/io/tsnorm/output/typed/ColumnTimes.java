package io.tsnorm.output.typed;

import io.tsnorm.extract.Place;
import io.tsnorm.input.json.JsonTree;
import io.tsnorm.output.Event;
import io.tsnorm.output.OutputException;
import io.tsnorm.output.Stamp;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Says which of a record's timestamps a column takes. As a rule, that is the one of its name. But
 * one record type can stand for many objects, as in an array, and each takes its own.
 *
 * <p>{@code object} is such an object's number in the tree, or {@link JsonTree#ROOT} for a record
 * type that stands for only one.
 */
final class ColumnTimes {
  private static final int MAX_SEARCHED = 8;
  private static final int[] NO_INDEXES = {};

  /** A member of an array or a map. It has no timestamp where its path found none. */
  record Entry(String key, @Nullable Stamp stamp) {}

  private record Start(String field, int index) {}

  private final JsonTree tree;
  private final Event event;
  private final List<Stamp> others;
  private final Map<String, PathOutline> paths;
  private @Nullable Map<String, Stamp> byName;
  private @Nullable Map<Start, Stamp> byStart;

  // Of the array members that are being written, outermost first.
  private int[] indexes = NO_INDEXES;
  private int depth;

  ColumnTimes(JsonTree tree, Event event, Map<String, PathOutline> paths) {
    this.tree = tree;
    this.paths = paths;
    this.event = event;
    others = event.otherTimes();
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

  /**
   * Returns the timestamp for a column that holds one.
   *
   * @throws OutputException if that comes from elsewhere, and would hide the object's own value
   */
  @Nullable Stamp one(String name, int object) {
    if (object == JsonTree.ROOT) {
      return named(name);
    }
    PathOutline path = paths.getOrDefault(name, PathOutline.PLAIN);
    if (path.searches()) {
      return foundAtAKey(name, object);
    }
    Stamp ofMember = named(name + member(path));
    Stamp stamp = ofMember != null ? ofMember : named(name);
    return stamp == null || mayTake(List.of(stamp), name, object, path) ? stamp : null;
  }

  /** Whether timestamps are the object's own, or can be given to it without hiding a value. */
  private boolean mayTake(List<Stamp> stamps, String name, int object, PathOutline path) {
    Place place = stamps.get(0).place();
    // A header and the record's own time have no place.
    if (place == null || path.isSpread() || isInside(place, object)) {
      return true;
    }
    int own = tree.member(object, name);
    if (own < 0) {
      return path.lends();
    }
    List<String> values = valuesAt(own);
    if (values.isEmpty()) {
      return !path.hasHome();
    }
    if (!values.equals(stamps.stream().map(stamp -> stamp.toReading().original()).toList())) {
      throw OutputException.mismatch(
          tree.text(own),
          "has a value of its own here, but the timestamp of that name was read elsewhere; give this place a record type, a column and a path of its own");
    }
    return true;
  }

  /** Returns the text of a value, or that of each of its members, less what is null or empty. */
  private List<String> valuesAt(int value) {
    List<String> texts = new ArrayList<>();
    int first = tree.kind(value) == JsonTree.Kind.ARRAY ? value + 1 : value;
    for (int at = first; at < tree.after(value); at = tree.after(at)) {
      if (tree.kind(at) != JsonTree.Kind.NULL && !tree.text(at).isBlank()) {
        texts.add(tree.text(at));
      }
    }
    return texts;
  }

  /** Returns the entries for an array or a map, in the record's order. */
  List<Entry> many(String name, int object, boolean withGaps) {
    if (name.equals(TypedShape.OTHER_TIMES)) {
      return entries(null, withGaps, (member, place) -> true);
    }
    List<Entry> many =
        object == JsonTree.ROOT
            ? entries(name, withGaps, (member, place) -> true)
            : ofObject(name, object, withGaps);
    Stamp single = many.isEmpty() && named(name) != null ? one(name, object) : null;
    return single == null ? many : List.of(new Entry(single.name(), single));
  }

  private List<Entry> ofObject(String name, int object, boolean withGaps) {
    PathOutline path = paths.getOrDefault(name, PathOutline.PLAIN);
    String outer = member(path);
    List<Entry> entries =
        entries(
            name,
            withGaps,
            (member, place) ->
                (path.lends() || place == null)
                    ? member.startsWith(outer)
                    : isInside(place, object));
    List<Stamp> stamps = entries.stream().map(Entry::stamp).filter(Objects::nonNull).toList();
    return stamps.isEmpty() || mayTake(stamps, name, object, path) ? entries : List.of();
  }

  /** Takes a field's name, or null for all, and a test of each member's name and place. */
  private List<Entry> entries(
      @Nullable String field, boolean withGaps, BiPredicate<String, @Nullable Place> isWanted) {
    List<Event.Gap> gaps = withGaps ? event.gaps() : List.of();
    List<Entry> entries = new ArrayList<>();
    int nextGap = 0;
    for (int i = 0; i <= others.size(); i++) {
      for (; nextGap < gaps.size() && gaps.get(nextGap).position() == i; nextGap++) {
        Event.Gap gap = gaps.get(nextGap);
        if ((field == null || field.equals(gap.field()))
            && isWanted.test(gap.member(), gap.place())) {
          entries.add(new Entry(gap.field() + gap.member(), null));
        }
      }
      Stamp stamp = i < others.size() ? others.get(i) : null;
      if (stamp != null
          && (field == null || field.equals(stamp.field()))
          && isWanted.test(stamp.member(), stamp.place())) {
        entries.add(new Entry(stamp.name(), stamp));
      }
    }
    return entries;
  }

  /** Returns the timestamps and gaps that {@link #many} looks through. */
  int size(boolean withGaps) {
    return others.size() + (withGaps ? event.gaps().size() : 0);
  }

  /** Returns what a search found at the key of the column's name, or else at the first other. */
  private @Nullable Stamp foundAtAKey(String name, int object) {
    if (byStart == null) {
      byStart = new HashMap<>();
      for (Stamp stamp : others) {
        for (Place place = stamp.place(); place != null; place = place.twin()) {
          byStart.putIfAbsent(new Start(stamp.field(), place.outermost().start()), stamp);
        }
      }
    }
    int own = tree.member(object, name);
    if (own >= 0) {
      return byStart.get(new Start(name, tree.start(own)));
    }
    Stamp first = null;
    for (int key = object + 1;
        key < tree.after(object) && first == null;
        key = tree.after(key + 1)) {
      first = byStart.get(new Start(name, tree.start(key + 1)));
    }
    return first;
  }

  private boolean isInside(@Nullable Place first, int object) {
    for (Place place = first; place != null; place = place.twin()) {
      int start = place.outermost().start();
      if (start > tree.start(object) && start < tree.end(object)) {
        return true;
      }
    }
    return false;
  }

  /** Returns what the names of that path's timestamps add for the member that is being written. */
  private String member(PathOutline path) {
    StringBuilder member = new StringBuilder();
    for (int i = path.splitArrays(); i < depth; i++) {
      member.append('[').append(indexes[i]).append(']');
    }
    return member.toString();
  }

  private @Nullable Stamp named(String name) {
    if (name.equals(event.time().name())) {
      return event.time();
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
