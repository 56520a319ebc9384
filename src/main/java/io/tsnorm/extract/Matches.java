package io.tsnorm.extract;

import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.path.Route;
import io.tsnorm.type.Type;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a source's paths found in one record. */
public final class Matches {
  private static final int MAX_OBJECTS_NOTED = 64;

  private final Finder finder;
  private final Match top;
  // Each route's first match. Most have no second, and are spared a list.
  private final @Nullable Match[] first;
  private @Nullable Map<Integer, List<Match>> several;
  private List<Match> values = List.of();
  private List<Match> declared = List.of();
  // The last of a chain of the objects in which a path names a key.
  private @Nullable Match lastObject;
  private @Nullable Map<Integer, Map<List<Step>, List<Match>>> byMember;
  private int bytesAgain;
  private int kept;
  private @Nullable Type lastSchema;

  public Matches(Finder finder) {
    this.finder = finder;
    top = new Match(this, null, null, finder.routes().start());
    first = new Match[finder.routes().size()];
  }

  public SourceConfig source() {
    return finder.source();
  }

  /** Returns the point that a walk of the record's value starts from. */
  public Match top() {
    return top;
  }

  /** Hands over the record's key or a header, for a route that points there. */
  public void foundOutside(Route route, Value value) {
    Match match = new Match(this, null, null, top.state());
    match.set(value);
    first[route.slot()] = match;
  }

  /** Returns the points from which a schema holds. Only if the timestamps are replaced. */
  public List<Match> declared() {
    return declared;
  }

  /** Returns the values where paths end, each after those inside it. Only if they are replaced. */
  List<Match> values() {
    return values;
  }

  /** Returns the objects in which a path names a key, in the record's order. */
  Deque<Match> objects() {
    Deque<Match> objects = new ArrayDeque<>();
    for (Match object = lastObject; object != null; object = object.earlierObject) {
      objects.addFirst(object);
    }
    return objects;
  }

  /** Returns a route's match, or null unless every route has at most one. */
  @Nullable Match only(Route route) {
    return several == null ? first[route.slot()] : null;
  }

  List<Match> of(@Nullable Route route) {
    Match only = route == null ? null : first[route.slot()];
    if (route == null || only == null) {
      return List.of();
    }
    List<Match> all = several == null ? null : several.get(route.slot());
    return all == null ? List.of(only) : all;
  }

  /** Returns the same by the member that each belongs to, in the record's order. */
  Map<List<Step>, List<Match>> byMember(Route route, Function<Match, List<Step>> memberOf) {
    byMember = byMember == null ? new HashMap<>() : byMember;
    return byMember.computeIfAbsent(
        route.slot(),
        slot -> {
          Map<List<Step>, List<Match>> members = new LinkedHashMap<>();
          of(route).forEach(m -> members.compute(memberOf.apply(m), (key, all) -> with(all, m)));
          return members;
        });
  }

  boolean countsKeys() {
    return finder.countsKeys();
  }

  boolean hasSchema() {
    return lastSchema != null;
  }

  boolean inPlace() {
    return finder.inPlace();
  }

  void found(Match match) {
    add(match.state().values(), match);
    if (inPlace()) {
      match.order = values.size();
      values = with(values, match);
    }
  }

  void add(Route[] routes, Match match) {
    for (Route route : routes) {
      Match earlier = first[route.slot()];
      if (earlier == null) {
        first[route.slot()] = match;
      } else {
        addLater(route, earlier, match);
      }
    }
  }

  private void addLater(Route route, Match earlier, Match match) {
    several = several == null ? new HashMap<>() : several;
    List<Match> all =
        several.computeIfAbsent(route.slot(), slot -> new ArrayList<>(List.of(earlier)));
    all.add(match);
    if (all.size() > Limits.MATCHES) {
      throw InputException.overLimit(Limits.MATCHES, "matches of " + route.selector().text());
    }
    countKept(match.keep());
  }

  void noteDeclared(Match match, Match.Declaration schema) {
    // A schema that the envelopes of a batch repeat is kept once.
    countKept(schema.type().equals(lastSchema) ? 0 : schema.size());
    lastSchema = schema.type();
    if (inPlace()) {
      countKept(match.keep());
      declared = with(declared, match);
    }
  }

  /** Each match holds on to the way that led to it, and to its schema. */
  private void countKept(int count) {
    kept += count;
    if (kept > Limits.VALUES) {
      throw InputException.overLimit(
          Limits.VALUES, "values on the way to its timestamps and in their schemas");
    }
  }

  /** The first member of an array stands for the others. */
  void noteObject(Match object) {
    int count = 0;
    for (Match other = lastObject; other != null; other = other.earlierObject) {
      if (++count == MAX_OBJECTS_NOTED || other.state().equals(object.state())) {
        return;
      }
    }
    object.earlierObject = lastObject;
    lastObject = object;
  }

  /** Counts bytes that are read once more, such as the JSON in a string, against the limit. */
  void countAgain(int bytes) {
    bytesAgain += bytes;
    if (bytesAgain > Limits.EMBEDDED_BYTES) {
      throw InputException.overLimit(Limits.EMBEDDED_BYTES, "bytes of JSON inside strings");
    }
  }

  void forgetBelow(Match match) {
    Arrays.setAll(
        first, slot -> first[slot] == null || first[slot].isBelow(match) ? null : first[slot]);
    if (several != null) {
      several.values().removeIf(all -> lessThoseBelow(match, all).isEmpty());
    }
    values = lessThoseBelow(match, values);
    declared = lessThoseBelow(match, declared);
  }

  /** They are the last that were found. */
  private static List<Match> lessThoseBelow(Match match, List<Match> all) {
    if (all.size() == 1 && all.get(0).isBelow(match)) {
      return List.of();
    }
    while (!all.isEmpty() && all.get(all.size() - 1).isBelow(match)) {
      all.remove(all.size() - 1);
    }
    return all;
  }

  /** Most lists never get a second member, and are spared an array. */
  private static <T> List<T> with(@Nullable List<T> list, T added) {
    if (list == null || list.isEmpty()) {
      return List.of(added);
    }
    List<T> longer = list instanceof ArrayList ? list : new ArrayList<>(list);
    longer.add(added);
    return longer;
  }
}
