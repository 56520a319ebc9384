package io.tsnorm.extract;

import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Selector;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.text.Utf8;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A place in a document that some path leads to or through. All of a source's paths form one tree,
 * so that one pass over a record finds them all. A slot is a selector's index in their list.
 */
public sealed class PathNode permits SearchNode {
  private static final int MAX_NAMES_NOTED = 64;
  private static final Step EACH = new FieldPath.Each();

  /** A place that no path leads to, unless it searches. */
  static final PathNode NOWHERE = new PathNode(List.of(), new int[0], Integer.MAX_VALUE);

  final int depth;

  /** The slots whose paths end here. */
  final int[] ends;

  /** The slots whose paths go on from here. */
  final int[] deeper;

  /** The slots whose next step is {@code [*]}. */
  final int[] arrays;

  /** The slots whose last {@code [*]} led here. */
  final int[] members;

  private final String[] names;
  private final byte[][] namesInUtf8;
  private final PathNode[] byName;
  private final int[] indexes;
  private final PathNode[] byIndex;
  private final @Nullable PathNode each;

  // The names that the current record has here, for naming a near miss.
  private final String[] noted;
  private final @Nullable PathNode[] notedChildren;
  private int notedCount;
  // The same for names that lie in the record's text: the start and the end of each.
  private final int[] notedSpans;
  private byte[] notedText = new byte[0];
  private int spanCount;

  // The number of the object that had this name last.
  private int parent = -1;

  static PathNode root(List<Selector> all) {
    IntStream slots = IntStream.range(0, all.size()).filter(slot -> !all.get(slot).searches());
    return new PathNode(
        all, slots.filter(slot -> all.get(slot).root() == FieldPath.Root.VALUE).toArray(), 0);
  }

  private PathNode(List<Selector> all, int[] slots, int depth) {
    this.depth = depth;
    ends = where(all, slots, steps -> steps.size() == depth);
    members = where(all, slots, steps -> depth > 0 && steps.lastIndexOf(EACH) == depth - 1);
    deeper = where(all, slots, steps -> steps.size() > depth);
    arrays = where(all, deeper, steps -> steps.get(depth).equals(EACH));
    List<Step> next =
        Arrays.stream(deeper)
            .mapToObj(slot -> all.get(slot).steps().get(depth))
            .distinct()
            .toList();
    names =
        next.stream()
            .filter(FieldPath.Name.class::isInstance)
            .map(step -> ((FieldPath.Name) step).name())
            .toArray(String[]::new);
    indexes =
        next.stream()
            .filter(FieldPath.Index.class::isInstance)
            .mapToInt(step -> ((FieldPath.Index) step).index())
            .toArray();
    namesInUtf8 =
        Arrays.stream(names)
            .map(name -> name.getBytes(StandardCharsets.UTF_8))
            .toArray(byte[][]::new);
    byName = new PathNode[names.length];
    Arrays.setAll(byName, i -> below(all, deeper, List.of(new FieldPath.Name(names[i]))));
    byIndex = new PathNode[indexes.length];
    Arrays.setAll(byIndex, i -> below(all, deeper, List.of(new FieldPath.Index(indexes[i]), EACH)));
    each = arrays.length == 0 ? null : below(all, deeper, List.of(EACH));
    noted = new String[names.length == 0 ? 0 : MAX_NAMES_NOTED];
    notedChildren = new PathNode[noted.length];
    notedSpans = new int[2 * noted.length];
  }

  /** Stands for the same place as another node. */
  PathNode(PathNode same) {
    depth = same.depth;
    ends = same.ends;
    deeper = same.deeper;
    arrays = same.arrays;
    members = same.members;
    names = same.names;
    namesInUtf8 = same.namesInUtf8;
    byName = same.byName;
    indexes = same.indexes;
    byIndex = same.byIndex;
    each = same.each;
    noted = same.noted;
    notedChildren = same.notedChildren;
    notedSpans = same.notedSpans;
  }

  private PathNode below(List<Selector> all, int[] slots, List<Step> via) {
    return new PathNode(all, where(all, slots, steps -> via.contains(steps.get(depth))), depth + 1);
  }

  private static int[] where(List<Selector> all, int[] slots, Predicate<List<Step>> test) {
    return Arrays.stream(slots).filter(slot -> test.test(all.get(slot).steps())).toArray();
  }

  /** Whether a path ends here. */
  public boolean isEnd() {
    return ends.length > 0;
  }

  public boolean wantsNames() {
    return names.length > 0;
  }

  public boolean wantsMembers() {
    return each != null || indexes.length > 0;
  }

  /** Whether a path goes on from here, and so into the JSON that a string here may hold. */
  public final boolean goesOn() {
    return wantsNames() || wantsMembers();
  }

  /** Notes that the record has this name here, and returns its node if a path goes that way. */
  @SuppressWarnings("ReferenceEquality") // Only a short cut.
  public @Nullable PathNode visit(String name) {
    if (notedCount == noted.length) {
      return child(name);
    }
    // A schema gives the same objects for every record, in the same order.
    if (name != noted[notedCount]) {
      noted[notedCount] = name;
      notedChildren[notedCount] = child(name);
    }
    return notedChildren[notedCount++];
  }

  /** The same for a name that lies in the record's text, of which it makes no string. */
  @SuppressWarnings("ReferenceEquality") // The JSON inside a string is another text.
  public @Nullable PathNode visit(byte[] utf8, int from, int to) {
    if (spanCount < notedSpans.length && (spanCount == 0 || utf8 == notedText)) {
      if (spanCount == 0) {
        notedText = utf8;
      }
      notedSpans[spanCount++] = from;
      notedSpans[spanCount++] = to;
    }
    for (int i = 0; i < namesInUtf8.length; i++) {
      if (Utf8.isName(namesInUtf8[i], utf8, from, to)) {
        return byName[i];
      }
    }
    return null;
  }

  /** Whether paths go on from here, and the object of this number has had the name before. */
  public boolean standsAgainIn(int object) {
    boolean again = parent == object;
    parent = object;
    return again && deeper.length > 0;
  }

  @Nullable PathNode child(String name) {
    for (int i = 0; i < names.length; i++) {
      if (names[i].equals(name)) {
        return byName[i];
      }
    }
    return null;
  }

  @Nullable PathNode child(int index) {
    for (int i = 0; i < indexes.length; i++) {
      if (indexes[i] == index) {
        return byIndex[i];
      }
    }
    return each;
  }

  /** Returns where this name ends in the record's text, or -1 if the record lacks it here. */
  @SuppressWarnings("ReferenceEquality")
  int endOfName(byte[] text, byte[] name) {
    for (int i = 0; i < spanCount && text == notedText; i += 2) {
      if (Arrays.equals(notedText, notedSpans[i], notedSpans[i + 1], name, 0, name.length)) {
        return notedSpans[i + 1];
      }
    }
    return -1;
  }

  List<String> notedNames() {
    List<String> all = new ArrayList<>(Arrays.asList(noted).subList(0, notedCount));
    for (int i = 0; i < spanCount; i += 2) {
      all.add(
          new String(
              notedText, notedSpans[i], notedSpans[i + 1] - notedSpans[i], StandardCharsets.UTF_8));
    }
    return all;
  }

  void forgetNames() {
    notedCount = 0;
    spanCount = 0;
    parent = -1;
    for (PathNode child : byName) {
      child.forgetNames();
    }
    for (PathNode child : byIndex) {
      child.forgetNames();
    }
    if (each != null) {
      each.forgetNames();
    }
  }
}
