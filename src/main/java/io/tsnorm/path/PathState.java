package io.tsnorm.path;

import static io.tsnorm.config.FieldPath.EACH;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Selector;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.path.Route.Purpose;
import io.tsnorm.text.NameTable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How far all routes have come at one point of a record or a schema. It is immutable. The state
 * below a step is worked out when a record first leads there, and then costs no allocation.
 */
public final class PathState {

  private static final Step EVERY_KEY = new FieldPath.Glob("*");

  private final Routes routes;
  private final BitSet numbers;
  private final Route[] values;
  private final Route[] arrays;
  private final Route[] members;
  private final List<FieldPath.Name> named;
  private final NameTable names;
  private final KeyPattern[] patterns;
  private final int[] indexes;
  // A bit for each length, modulo 64, that a key must have for a route to take it.
  private final long lengths;
  private final boolean isEmpty;
  private final boolean wantsKeys;
  private final boolean wantsMembers;
  private final boolean namesKeys;
  // The states below: for each name, each pattern and each index, then for any other key and any
  // other index. Threads may race to fill them in, which only makes equal states twice.
  private final @Nullable PathState[] below;
  private final boolean findsTypes;
  private @Nullable PathState withoutSearches;
  private @Nullable PathState withoutTypes;
  private @Nullable PathState atTimestamp;

  PathState(Routes routes, BitSet numbers) {
    this.routes = routes;
    this.numbers = numbers;
    isEmpty = numbers.isEmpty();
    values = ending(Purpose.VALUE);
    arrays = ending(Purpose.ARRAY);
    members = ending(Purpose.MEMBER);
    named = next(FieldPath.Name.class).toList();
    names = new NameTable(named.stream().map(FieldPath.Name::name).toList());
    patterns = next(FieldPath.Glob.class).map(KeyPattern::new).toArray(KeyPattern[]::new);
    indexes = next(FieldPath.Index.class).mapToInt(FieldPath.Index::index).sorted().toArray();
    boolean anyDepth = next(FieldPath.AnyDepth.class).findAny().isPresent();
    lengths =
        anyDepth || patterns.length > 0
            ? -1
            : named.stream()
                .mapToLong(
                    key -> (1L << key.name().length()) | (1L << key.name().getBytes(UTF_8).length))
                .reduce(0, (a, b) -> a | b);
    wantsKeys = anyDepth || names.size() + patterns.length > 0;
    wantsMembers = anyDepth || indexes.length > 0 || next(Step.class).anyMatch(EACH::equals);
    namesKeys =
        positions()
            .anyMatch(
                at ->
                    at.next() instanceof FieldPath.Name
                        && at.route().purpose() == Purpose.VALUE
                        && !at.route().isSearch());
    findsTypes = next(FieldPath.AtTimestamp.class).findAny().isPresent();
    below = new PathState[names.size() + patterns.length + indexes.length + 2];
  }

  private Stream<Routes.Position> positions() {
    return numbers.stream().mapToObj(routes::position);
  }

  private Route[] ending(Purpose purpose) {
    return positions()
        .filter(at -> at.next() == null && at.route().purpose() == purpose)
        .map(Routes.Position::route)
        .toArray(Route[]::new);
  }

  private <T extends Step> Stream<T> next(Class<T> kind) {
    return positions()
        .map(Routes.Position::next)
        .filter(kind::isInstance)
        .map(kind::cast)
        .distinct();
  }

  /** Whether no route leads here. */
  public boolean isEmpty() {
    return isEmpty;
  }

  /** Whether a route ends here, and wants the value. */
  public boolean isEnd() {
    return values.length > 0;
  }

  /** Returns those routes. This array and the next two are shared, and must not be changed. */
  public Route[] values() {
    return values;
  }

  /** Returns those that end here if the value is an array. */
  public Route[] arrays() {
    return arrays;
  }

  /** Returns those that end here, and want only to know of this member. */
  public Route[] members() {
    return members;
  }

  public boolean wantsKeys() {
    return wantsKeys;
  }

  public boolean wantsMembers() {
    return wantsMembers;
  }

  /** Whether a path without a star in a key names a key of this object. */
  public boolean namesKeys() {
    return namesKeys;
  }

  /** Whether a selector leads here or through here. */
  public boolean has(Selector selector) {
    return positionOf(selector) != null;
  }

  /** Returns the step that a selector takes from here, or null if it takes none. */
  public @Nullable Step next(Selector selector) {
    Routes.Position position = positionOf(selector);
    return position == null ? null : position.next();
  }

  private Routes.@Nullable Position positionOf(Selector selector) {
    for (int i = numbers.nextSetBit(0); i >= 0; i = numbers.nextSetBit(i + 1)) {
      Route route = routes.position(i).route();
      if (route.purpose() == Purpose.VALUE && route.selector().equals(selector)) {
        return routes.position(i);
      }
    }
    return null;
  }

  /**
   * Returns false for most keys that no route takes, given only how many bytes or chars they have.
   */
  public boolean mayTake(int length) {
    return (lengths >>> length & 1) != 0;
  }

  /** Steps by a key that lies in a record's text, of which it makes no string. */
  public PathState key(byte[] utf8, int from, int to) {
    int name = names.indexOf(utf8, from, to);
    return name >= 0 ? edge(name) : unnamed(utf8, from, to);
  }

  public PathState key(String key) {
    int name = names.indexOf(key);
    if (name >= 0 || patterns.length == 0) {
      return edge(name >= 0 ? name : below.length - 2);
    }
    byte[] utf8 = key.getBytes(UTF_8);
    return unnamed(utf8, 0, utf8.length);
  }

  /** Returns a key as a step: the path's own, if a path names it. */
  public Step stepOf(byte[] utf8, int from, int to) {
    int name = names.indexOf(utf8, from, to);
    return name >= 0
        ? named.get(name)
        : new FieldPath.Name(new String(utf8, from, to - from, UTF_8));
  }

  private PathState unnamed(byte[] utf8, int from, int to) {
    int edge = below.length - 2;
    for (int i = 0; i < patterns.length; i++) {
      if (patterns[i].matches(utf8, from, to)) {
        if (edge != below.length - 2) {
          return follow(taking(new String(utf8, from, to - from, UTF_8)));
        }
        edge = names.size() + i;
      }
    }
    return edge(edge);
  }

  public PathState index(int index) {
    int found = Arrays.binarySearch(indexes, index);
    return edge(found >= 0 ? names.size() + patterns.length + found : below.length - 1);
  }

  /** Takes several steps, of which {@code [*]} stands for every member. */
  public PathState after(List<Step> steps) {
    PathState state = this;
    for (Step step : steps) {
      if (step instanceof FieldPath.Name key) {
        state = state.key(key.name());
      } else {
        state =
            step instanceof FieldPath.Index at
                ? state.index(at.index())
                : state.edge(state.below.length - 1);
      }
    }
    return state;
  }

  /** Returns what reaches every key of an object, whatever its keys are. */
  public PathState everyKey() {
    return followAll(EVERY_KEY, PathState::takesKey);
  }

  /** Returns what may reach a key of an object. */
  public PathState someKey() {
    return follow((route, step) -> takesKey(step));
  }

  public PathState everyMember() {
    return followAll(EACH, PathState::takesMember);
  }

  public PathState someMember() {
    return follow((route, step) -> takesMember(step));
  }

  private static boolean takesKey(Step step) {
    return step instanceof FieldPath.Name || step instanceof FieldPath.Glob;
  }

  private static boolean takesMember(Step step) {
    return step instanceof FieldPath.Index || step.equals(EACH);
  }

  /** An exception for one entry is enough to keep a search from reaching them all. */
  private PathState followAll(Step all, Predicate<Step> some) {
    return follow(
        (route, step) -> route.purpose() == Purpose.EXCEPT ? some.test(step) : step.equals(all));
  }

  /** Returns this state less the paths that have a star in a key. */
  public PathState withoutSearches() {
    PathState state = withoutSearches;
    if (state == null) {
      state = only(route -> !route.isSearch());
      withoutSearches = state;
    }
    return state;
  }

  /** Whether {@code find=types} is still looking here. */
  public boolean findsTypes() {
    return findsTypes;
  }

  /** Returns this state for a value that holds no timestamp by its type. */
  public PathState withoutTypes() {
    PathState state = findsTypes ? withoutTypes : this;
    if (state == null) {
      state = only(route -> !route.selector().equals(FieldPath.BY_TYPE));
      withoutTypes = state;
    }
    return state;
  }

  /** Returns this state for a value that is one. */
  public PathState atTimestamp() {
    PathState state = atTimestamp;
    if (state == null) {
      BitSet next = routes.select(numbers, at -> !at.route().selector().equals(FieldPath.BY_TYPE));
      routes.select(numbers, at -> at.next() instanceof FieldPath.AtTimestamp).stream()
          .forEach(number -> next.set(number + 1));
      state = routes.stateOf(next);
      atTimestamp = state;
    }
    return state;
  }

  public PathState only(Predicate<Route> test) {
    return routes.stateOf(routes.select(numbers, at -> test.test(at.route())));
  }

  private PathState edge(int edge) {
    PathState state = below[edge];
    if (state == null) {
      state = follow(stepsOn(edge));
      below[edge] = routes.hasRoom() ? state : null;
    }
    return state;
  }

  private Predicate<Step> stepsOn(int edge) {
    int pattern = edge - names.size();
    int index = pattern - patterns.length;
    if (pattern < 0) {
      return taking(named.get(edge).name());
    } else if (index < 0) {
      return patterns[pattern].glob::equals;
    } else if (index < indexes.length) {
      return List.of(new FieldPath.Index(indexes[index]), EACH)::contains;
    }
    return index == indexes.length ? step -> false : EACH::equals;
  }

  private Predicate<Step> taking(String key) {
    byte[] utf8 = key.getBytes(UTF_8);
    Set<Step> steps = new HashSet<>(List.of(new FieldPath.Name(key)));
    for (KeyPattern pattern : patterns) {
      if (pattern.matches(utf8, 0, utf8.length)) {
        steps.add(pattern.glob);
      }
    }
    return steps::contains;
  }

  private PathState follow(Predicate<Step> isTaken) {
    return follow((route, step) -> isTaken.test(step));
  }

  private PathState follow(BiPredicate<Route, Step> isTaken) {
    BitSet next = new BitSet();
    for (int i = numbers.nextSetBit(0); i >= 0; i = numbers.nextSetBit(i + 1)) {
      Step step = routes.position(i).next();
      if (step instanceof FieldPath.AnyDepth) {
        next.set(i);
      } else if (step != null && isTaken.test(routes.position(i).route(), step)) {
        next.set(i + 1);
      }
    }
    return routes.stateOf(next);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof PathState state
            && routes.equals(state.routes)
            && numbers.equals(state.numbers));
  }

  @Override
  public int hashCode() {
    return numbers.hashCode();
  }
}
