package io.tsnorm.extract;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.config.FieldConfig.OnDuplicate;
import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Selector;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.config.SourceConfig;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a source's selectors found in the current record, by slot: a selector's index in {@link
 * #selectors()}. A member of an array is named by its indexes, such as {@code [2][0]}. One thread
 * reuses it for record after record.
 */
public final class Matches {
  /** Stands for the line of a text record, or what the regex finds in it. */
  public static final Selector WHOLE_VALUE = new Selector("value", FieldPath.Root.VALUE, List.of());

  private final PathNode root;
  private final PathNode start;
  private final List<Selector> selectors;
  private final int[] wildcards;
  private final @Nullable Value[] values;

  // By slot, once its array was seen. A member that lacks the value maps to null.
  private final Map<Integer, Map<String, @Nullable Value>> members = new HashMap<>();

  // By slot, for the paths that search.
  private final Map<Integer, Finds> finds = new HashMap<>();

  private int objects;
  private int embeddedBytes;
  private boolean keepsPlaces;

  // The array index that the walk is at, for each step of a path.
  private final int[] position;

  // By slot: the rule for a key on its way that stands twice, and how many such keys hide it now.
  private final OnDuplicate[] rules;
  private final int[] hidden;

  private static final Matches NONE = new Matches(List.of(), selector -> OnDuplicate.REJECT);

  public Matches(SourceConfig source) {
    this(selectorsOf(source), selector -> ruleOf(selector, source));
  }

  /** Returns matches for a walk that follows no path, and so leaves them as they are. */
  public static Matches none() {
    return NONE;
  }

  private Matches(List<Selector> selectors, Function<Selector, OnDuplicate> ruleOf) {
    this.selectors = selectors;
    root = PathNode.root(selectors);
    for (int slot = 0; slot < selectors.size(); slot++) {
      if (selectors.get(slot).searches()) {
        finds.put(slot, new Finds(selectors.get(slot).text()));
      }
    }
    start = finds.isEmpty() ? root : SearchNode.root(root, selectors);
    wildcards = selectors.stream().mapToInt(Matches::countWildcards).toArray();
    values = new Value[selectors.size()];
    position = new int[selectors.stream().mapToInt(s -> s.steps().size()).max().orElse(0)];
    rules = selectors.stream().map(ruleOf).toArray(OnDuplicate[]::new);
    hidden = new int[selectors.size()];
  }

  /** Fields that share a selector and disagree get every value, as under the default. */
  private static OnDuplicate ruleOf(Selector selector, SourceConfig source) {
    return source.fields().stream()
        .filter(field -> selectorsOf(field).anyMatch(selector::equals))
        .map(FieldConfig::onDuplicate)
        .reduce((one, other) -> one == other ? one : OnDuplicate.REJECT)
        .orElse(OnDuplicate.REJECT);
  }

  private static Stream<Selector> selectorsOf(FieldConfig field) {
    return Stream.of(field.path(), field.zonePath())
        .filter(Objects::nonNull)
        .flatMap(path -> path.selectors().stream());
  }

  /** Returns every selector of a source's timestamps and zones, once. */
  public static List<Selector> selectorsOf(SourceConfig source) {
    Stream<Selector> named = source.fields().stream().flatMap(Matches::selectorsOf);
    Stream<Selector> implied =
        Stream.ofNullable(
            source.fields().stream().anyMatch(field -> field.path() == null) ? WHOLE_VALUE : null);
    return Stream.concat(implied, named).distinct().toList();
  }

  private static int countWildcards(Selector selector) {
    return selector.searches()
        ? 1
        : (int) selector.steps().stream().filter(FieldPath.Each.class::isInstance).count();
  }

  /** Asks the formats that can for each value's {@link Place}. */
  public void keepPlaces() {
    keepsPlaces = true;
  }

  /** Returns such a place, or null if nobody has asked. */
  public @Nullable Place place(byte[] text, int start, int end, @Nullable Place string) {
    return keepsPlaces ? new Place(text, start, end, string) : null;
  }

  /** Returns the node that a walk starts with. */
  public PathNode root() {
    return start;
  }

  /** Returns the tree of the paths that do not search, which knows the names that it met. */
  PathNode fixedRoot() {
    return root;
  }

  /** Returns where a top-level key ends in the text that was walked, or -1. */
  public int endOfName(byte[] text, byte[] name) {
    return root.endOfName(text, name);
  }

  /** Returns a number for an object that the walk enters; see {@link PathNode#standsAgainIn}. */
  public int nextObject() {
    return objects++;
  }

  /** Counts the JSON inside a string against the record's limit. */
  public void countEmbedded(int bytes) {
    embeddedBytes += bytes;
    if (embeddedBytes > Limits.EMBEDDED_BYTES) {
      throw InputException.overLimit(Limits.EMBEDDED_BYTES, "bytes of JSON inside strings");
    }
  }

  public List<Selector> selectors() {
    return selectors;
  }

  public void clear() {
    Arrays.fill(values, null);
    Arrays.fill(hidden, 0);
    if (!members.isEmpty()) {
      members.clear();
    }
    if (!finds.isEmpty()) {
      finds.values().forEach(Finds::clear);
    }
    objects = 0;
    embeddedBytes = 0;
    root.forgetNames();
  }

  /** Whether any selector points at the key or a header. */
  public boolean wantsKeyOrHeaders() {
    return selectors.stream().anyMatch(selector -> selector.root() != FieldPath.Root.VALUE);
  }

  /** Sets the selectors that point outside the value. A header is given by its name. */
  public void setKeyAndHeaders(byte @Nullable [] key, Function<String, byte @Nullable []> header) {
    for (int slot = 0; slot < values.length; slot++) {
      Selector selector = selectors.get(slot);
      byte[] bytes =
          switch (selector.root()) {
            case VALUE -> null;
            case KEY -> key;
            case HEADER -> header.apply(((FieldPath.Name) selector.steps().get(0)).name());
          };
      if (bytes != null) {
        values[slot] = Value.ofBytes(bytes, 0, bytes.length);
      }
    }
  }

  /** Sets the value of a selector without {@code [*]}. */
  public void set(int slot, Value value) {
    values[slot] = value;
  }

  /** As {@link #set}, but keeps both if the key has stood before. */
  public void add(int slot, Value value) {
    Value earlier = values[slot];
    values[slot] = earlier == null ? value : earlier.and(value);
  }

  /** Whether any path has a star outside brackets. */
  public boolean searches() {
    return !finds.isEmpty();
  }

  /** Offers a value of a flat format to the paths that search. A dot is part of such a key. */
  public void offer(String key, Supplier<Value> value) {
    finds.forEach(
        (slot, found) -> {
          String text = selectors.get(slot).text();
          if (new FieldPath.Glob(text.startsWith("**.") ? text.substring(3) : text).matches(key)) {
            found.add(List.of(new FieldPath.Name(key)), value.get());
          }
        });
  }

  /** Notes the value at a place where paths end. */
  public void found(PathNode node, Value value) {
    if (node instanceof SearchNode search) {
      for (int slot : search.finds()) {
        Objects.requireNonNull(finds.get(slot)).add(search.steps(), value);
      }
    }
    for (int slot : node.ends) {
      if (hidden[slot] > 0) {
        continue;
      }
      if (wildcards[slot] == 0) {
        add(slot, value);
      } else {
        membersOf(slot).merge(currentMember(slot), value, Value::and);
      }
    }
  }

  /** Starts on the value of a key that stands again, and that paths go through. */
  public void enterRepeat(PathNode key) {
    for (int slot : key.deeper) {
      if (rules[slot] == OnDuplicate.FIRST) {
        hidden[slot]++;
      } else if (rules[slot] == OnDuplicate.LAST) {
        forgetBelow(slot, key.depth);
      }
    }
  }

  public void leaveRepeat(PathNode key) {
    for (int slot : key.deeper) {
      hidden[slot] -= rules[slot] == OnDuplicate.FIRST ? 1 : 0;
    }
  }

  private void forgetBelow(int slot, int depth) {
    String outer = currentMember(slot, depth);
    if (outer.isEmpty()) {
      values[slot] = null;
      members.remove(slot);
    } else if (outer.equals(currentMember(slot))) {
      membersOf(slot).put(outer, null);
    } else {
      membersOf(slot).keySet().removeIf(member -> member.startsWith(outer));
    }
  }

  /** Replaces each value that was found in the record's value, given the steps that led to it. */
  public void replaceAll(BiFunction<List<Step>, Value, Value> change) {
    finds.values().forEach(found -> found.replaceAll(change));
    for (int slot = 0; slot < values.length; slot++) {
      List<Step> steps = selectors.get(slot).steps();
      UnaryOperator<Value> each = value -> change.apply(steps, value);
      Value single = values[slot];
      if (single != null) {
        values[slot] = single.map(each);
      }
      Map<String, @Nullable Value> ofSlot = members.get(slot);
      if (ofSlot != null) {
        ofSlot.replaceAll((member, value) -> value == null ? null : value.map(each));
      }
    }
  }

  public void enterArray(PathNode array) {
    for (int slot : array.arrays) {
      if (hidden[slot] == 0) {
        membersOf(slot);
      }
    }
  }

  /** Moves to a member of an array, and returns its node if a path goes that way. */
  public @Nullable PathNode enterMember(PathNode array, int index) {
    PathNode node = array.child(index);
    if (node != null && array.depth < position.length) {
      position[array.depth] = index;
      for (int slot : node.members) {
        if (hidden[slot] > 0) {
          continue;
        }
        Map<String, @Nullable Value> ofSlot = membersOf(slot);
        ofSlot.putIfAbsent(currentMember(slot), null);
        if (ofSlot.size() > Limits.MATCHES) {
          throw InputException.overLimit(
              Limits.MATCHES, "matches of " + selectors.get(slot).text());
        }
      }
    }
    return node;
  }

  private Map<String, @Nullable Value> membersOf(int slot) {
    return members.computeIfAbsent(slot, unused -> new LinkedHashMap<>());
  }

  private String currentMember(int slot) {
    return currentMember(slot, selectors.get(slot).steps().size());
  }

  private String currentMember(int slot, int depth) {
    StringBuilder name = new StringBuilder();
    List<Step> steps = selectors.get(slot).steps();
    for (int i = 0; i < depth; i++) {
      if (steps.get(i) instanceof FieldPath.Each) {
        name.append('[').append(position[i]).append(']');
      }
    }
    return name.toString();
  }

  int wildcards(int slot) {
    return wildcards[slot];
  }

  /** Returns the members that a slot's {@code [*]} matched, or null if there was no array. */
  @Nullable Set<String> members(int slot) {
    Finds found = finds.get(slot);
    if (found != null) {
      return found.names();
    }
    Map<String, @Nullable Value> ofSlot = members.get(slot);
    return ofSlot == null ? null : ofSlot.keySet();
  }

  /** Returns a slot's value for a member; one from an outer array serves all its inner members. */
  @Nullable Value get(int slot, String member) {
    if (wildcards[slot] == 0) {
      return values[slot];
    }
    Finds found = finds.get(slot);
    if (found != null) {
      return found.get(member);
    }
    int end = 0;
    for (int i = 0; i < wildcards[slot] && end < member.length(); i++) {
      end = member.indexOf(']', end) + 1;
    }
    Map<String, @Nullable Value> ofSlot = members.get(slot);
    return ofSlot == null ? null : ofSlot.get(member.substring(0, end));
  }
}
