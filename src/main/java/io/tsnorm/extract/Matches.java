package io.tsnorm.extract;

import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.path.Route;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a source's paths found in one record. */
public final class Matches {
  private static final int MAX_OBJECTS_NOTED = 64;

  /** An object in which a path names a key. */
  record Visited(Match object, Supplier<List<String>> keys) {}

  private final Finder finder;
  private final Match top;
  private final @Nullable List<Match>[] bySlot;
  private List<Match> values = List.of();
  private List<Match> declared = List.of();
  private List<Visited> objects = List.of();
  private @Nullable Map<Integer, Map<List<Step>, List<Match>>> byMember;
  private int bytesAgain;

  @SuppressWarnings({"unchecked", "rawtypes"})
  public Matches(Finder finder) {
    this.finder = finder;
    top = new Match(this, null, null, finder.routes().start());
    bySlot = new List[finder.routes().size()];
  }

  /** Returns the point that a walk of the record's value starts from. */
  public Match top() {
    return top;
  }

  /** Hands over the record's key or a header, for a route that points there. */
  public void foundOutside(Route route, Value value) {
    Match match = new Match(this, null, null, top.state());
    match.set(value);
    bySlot[route.slot()] = List.of(match);
  }

  /** Returns the points from which a schema holds, outer ones first. */
  public List<Match> declared() {
    return declared;
  }

  /** Returns the values where paths end, each after those inside it. Only if they are replaced. */
  List<Match> values() {
    return values;
  }

  List<Visited> objects() {
    return objects;
  }

  List<Match> of(@Nullable Route route) {
    List<Match> found = route == null ? null : bySlot[route.slot()];
    return found == null ? List.of() : found;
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

  void add(List<Route> routes, Match match) {
    for (int i = 0; i < routes.size(); i++) {
      Route route = routes.get(i);
      List<Match> all = with(bySlot[route.slot()], match);
      if (all.size() > Limits.MATCHES) {
        throw InputException.overLimit(Limits.MATCHES, "matches of " + route.selector().text());
      }
      bySlot[route.slot()] = all;
    }
  }

  void noteDeclared(Match match) {
    declared = with(declared, match);
    if (declared.size() > Limits.MATCHES) {
      throw InputException.overLimit(Limits.MATCHES, "schemas");
    }
  }

  /** The first member of an array stands for the others. */
  void noteObject(Match object, Supplier<List<String>> keys) {
    boolean isWanted = objects.size() < MAX_OBJECTS_NOTED;
    for (int i = 0; i < objects.size() && isWanted; i++) {
      isWanted = !objects.get(i).object().state().equals(object.state());
    }
    if (isWanted) {
      objects = with(objects, new Visited(object, keys));
    }
  }

  /** Counts bytes that are read once more, such as the JSON in a string, against the limit. */
  void countAgain(int bytes) {
    bytesAgain += bytes;
    if (bytesAgain > Limits.EMBEDDED_BYTES) {
      throw InputException.overLimit(Limits.EMBEDDED_BYTES, "bytes of JSON inside strings");
    }
  }

  void forgetBelow(Match match) {
    Arrays.setAll(bySlot, slot -> lessThoseBelow(match, bySlot[slot]));
    values = lessThoseBelow(match, values);
    declared = lessThoseBelow(match, declared);
  }

  /** They are the last that were found. */
  private static List<Match> lessThoseBelow(Match match, @Nullable List<Match> all) {
    if (all == null || (all.size() == 1 && all.get(0).isBelow(match))) {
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
