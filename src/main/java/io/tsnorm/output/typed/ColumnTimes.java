package io.tsnorm.output.typed;

import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.extract.Match;
import io.tsnorm.extract.Place;
import io.tsnorm.extract.Stamp;
import io.tsnorm.extract.Times;
import io.tsnorm.json.JsonTree;
import io.tsnorm.path.PathList;
import io.tsnorm.type.OutputException;
import java.util.ArrayList;
import java.util.Collections;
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

  /** A member of an array or a map. It has no timestamp where its path found none. */
  record Entry(String key, @Nullable Stamp stamp) {}

  private record Name(String field, List<Step> member) {}

  private record Start(String field, int index) {}

  private final JsonTree tree;
  private final Times times;
  private final List<Stamp> others;
  private final Map<String, PathOutline> paths;
  private @Nullable Map<Name, Stamp> byName;
  private @Nullable Map<Start, Stamp> byStart;

  // Of the array members that are being written, outermost first.
  private final List<Step> indexes = new ArrayList<>();

  ColumnTimes(JsonTree tree, Times times, Map<String, PathOutline> paths) {
    this.tree = tree;
    this.paths = paths;
    this.times = times;
    others = times.others();
  }

  void enterMember(int index) {
    indexes.add(new FieldPath.Index(index));
  }

  void leaveMember() {
    indexes.remove(indexes.size() - 1);
  }

  /**
   * Returns the timestamp for a column that holds one.
   *
   * @throws OutputException if that comes from elsewhere, and would hide the object's own value
   */
  @Nullable Stamp one(String name, int object) {
    if (object == JsonTree.ROOT) {
      return named(name, List.of());
    }
    PathOutline path = paths.getOrDefault(name, PathOutline.PLAIN);
    if (path.searches()) {
      return foundAtAKey(name, object);
    }
    Stamp ofMember = named(name, member(path));
    Stamp stamp = ofMember != null ? ofMember : named(name, List.of());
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
    if (!values.equals(stamps.stream().map(Stamp::originalText).toList())) {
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
    Stamp single = many.isEmpty() && named(name, List.of()) != null ? one(name, object) : null;
    return single == null ? many : List.of(new Entry(single.name(), single));
  }

  private List<Entry> ofObject(String name, int object, boolean withGaps) {
    PathOutline path = paths.getOrDefault(name, PathOutline.PLAIN);
    List<Step> outer = member(path);
    List<Entry> entries =
        entries(
            name,
            withGaps,
            (member, place) ->
                (path.lends() || place == null)
                    ? Collections.indexOfSubList(member, outer) == 0
                    : isInside(place, object));
    List<Stamp> stamps = entries.stream().map(Entry::stamp).filter(Objects::nonNull).toList();
    return stamps.isEmpty() || mayTake(stamps, name, object, path) ? entries : List.of();
  }

  /** Takes a field's name, or null for all, and a test of each member's name and place. */
  private List<Entry> entries(
      @Nullable String field, boolean withGaps, BiPredicate<List<Step>, @Nullable Place> isWanted) {
    List<Times.Gap> gaps = withGaps ? times.gaps() : List.of();
    List<Entry> entries = new ArrayList<>();
    int nextGap = 0;
    for (int i = 0; i <= others.size(); i++) {
      for (; nextGap < gaps.size() && gaps.get(nextGap).position() == i; nextGap++) {
        Times.Gap gap = gaps.get(nextGap);
        if ((field == null || field.equals(gap.field()))
            && isWanted.test(gap.member(), gap.place())) {
          entries.add(new Entry(gap.field() + PathList.suffixOf(gap.member()), null));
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
    return others.size() + (withGaps ? times.gaps().size() : 0);
  }

  /** Returns what a search found at the key of the column's name, or else at the first other. */
  private @Nullable Stamp foundAtAKey(String name, int object) {
    if (byStart == null) {
      byStart = new HashMap<>();
      for (Stamp stamp : others) {
        for (Match match : matchesAt(stamp.place())) {
          byStart.putIfAbsent(new Start(stamp.field(), match.outermost().start()), stamp);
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

  private static List<Match> matchesAt(@Nullable Place place) {
    return place == null ? List.of() : place.matches();
  }

  private boolean isInside(@Nullable Place place, int object) {
    for (Match match : matchesAt(place)) {
      int start = match.outermost().start();
      if (start > tree.start(object) && start < tree.end(object)) {
        return true;
      }
    }
    return false;
  }

  /** Returns the member that is being written, as the timestamps of that path know it. */
  private List<Step> member(PathOutline path) {
    return indexes.subList(Math.min(path.splitArrays(), indexes.size()), indexes.size());
  }

  private @Nullable Stamp named(String field, List<Step> member) {
    if (member.isEmpty() && field.equals(times.main().field())) {
      return times.main();
    }
    if (others.size() <= MAX_SEARCHED) {
      for (Stamp stamp : others) {
        if (field.equals(stamp.field()) && member.equals(stamp.member())) {
          return stamp;
        }
      }
      return null;
    }
    if (byName == null) {
      byName = new HashMap<>();
      for (Stamp stamp : others) {
        byName.put(new Name(stamp.field(), stamp.member()), stamp);
      }
    }
    return byName.get(new Name(field, member));
  }
}
