package io.tsnorm.path;

import static io.tsnorm.config.FieldPath.EACH;

import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Selector;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.path.Route.Purpose;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Paths that one pass over a record, or over a schema, follows together. Shared by all threads. */
public final class Routes {
  // Stars let records lead to any combination of the paths, so what is remembered is bounded.
  private static final int MAX_REMEMBERED = 10_000;

  private record Key(Selector selector, Purpose purpose) {}

  /** A route with so many of its steps behind it. */
  record Position(Route route, int taken) {
    @Nullable Step next() {
      return taken < route.steps().size() ? route.steps().get(taken) : null;
    }
  }

  private final Map<Key, Route> routes = new LinkedHashMap<>();
  private final List<Position> positions = new ArrayList<>();
  private final Map<BitSet, PathState> remembered = new ConcurrentHashMap<>();
  private final PathState start;

  /** Takes the selectors, and the steps that each stands for. */
  public Routes(List<Selector> selectors, Function<Selector, List<Step>> stepsOf) {
    this(selectors, Map.of(), stepsOf);
  }

  /** Also takes selectors that serve another purpose than to find a value. */
  public Routes(
      List<Selector> selectors,
      Map<Selector, Purpose> others,
      Function<Selector, List<Step>> stepsOf) {
    BitSet first = new BitSet();
    others.forEach((selector, purpose) -> add(selector, purpose, stepsOf.apply(selector), first));
    for (Selector selector : new LinkedHashSet<>(selectors)) {
      List<Step> steps = stepsOf.apply(selector);
      add(selector, Purpose.VALUE, steps, first);
      // The steps may lack the first of the selector's.
      int cut = selector.steps().size() - steps.size();
      int last = selector.searches() ? -1 : selector.steps().lastIndexOf(EACH) - cut;
      if (selector.steps().contains(EACH) && last >= 0 && selector.steps().indexOf(EACH) >= cut) {
        add(selector, Purpose.ARRAY, steps.subList(0, selector.steps().indexOf(EACH) - cut), first);
        add(selector, Purpose.MEMBER, steps.subList(0, last + 1), first);
      }
    }
    start = stateOf(first);
  }

  private void add(Selector selector, Purpose purpose, List<Step> steps, BitSet first) {
    Route route = new Route(routes.size(), selector, purpose, List.copyOf(steps));
    routes.put(new Key(selector, purpose), route);
    first.set(positions.size(), selector.root() == FieldPath.Root.VALUE);
    for (int taken = 0; taken <= steps.size(); taken++) {
      positions.add(new Position(route, taken));
    }
  }

  /** Returns the state at the top of a record's value. */
  public PathState start() {
    return start;
  }

  public int size() {
    return routes.size();
  }

  /** Returns null if the selector has no route for that purpose. */
  public @Nullable Route find(Selector selector, Purpose purpose) {
    return routes.get(new Key(selector, purpose));
  }

  /** Returns the routes that point at the record's key or at a header. */
  public List<Route> outsideTheValue() {
    return routes.values().stream()
        .filter(route -> route.selector().root() != FieldPath.Root.VALUE)
        .toList();
  }

  /** A route's positions are numbered in a row, so a step leads to the next number. */
  Position position(int number) {
    return positions.get(number);
  }

  PathState stateOf(BitSet numbers) {
    // ** may stand for no step at all.
    for (int i = numbers.nextSetBit(0); i >= 0; i = numbers.nextSetBit(i + 1)) {
      if (position(i).next() instanceof FieldPath.AnyDepth) {
        numbers.set(i + 1);
      }
    }
    applyExceptions(numbers);
    return hasRoom()
        ? remembered.computeIfAbsent(numbers, key -> new PathState(this, key))
        : Objects.requireNonNullElseGet(
            remembered.get(numbers), () -> new PathState(this, numbers));
  }

  /** An exception ends the searches where it ends itself, and is of no use without them. */
  private void applyExceptions(BitSet numbers) {
    BitSet searches = select(numbers, at -> at.route().isSearch());
    BitSet exceptions = select(numbers, at -> at.route().purpose() == Purpose.EXCEPT);
    if (searches.isEmpty() || !select(exceptions, at -> at.next() == null).isEmpty()) {
      numbers.andNot(searches);
      numbers.andNot(exceptions);
    }
  }

  BitSet select(BitSet numbers, Predicate<Position> test) {
    BitSet selected = new BitSet();
    for (int i = numbers.nextSetBit(0); i >= 0; i = numbers.nextSetBit(i + 1)) {
      selected.set(i, test.test(position(i)));
    }
    return selected;
  }

  boolean hasRoom() {
    return remembered.size() < MAX_REMEMBERED;
  }
}
