package io.tsnorm.config;

import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Where a value is. The first alternative whose parts are all present gives the value: its parts
 * joined by a space.
 *
 * @param text the path as the user wrote it
 */
public record FieldPath(String text, List<List<Selector>> alternatives) {

  /** The step {@code [*]}. */
  public static final Step EACH = new Each();

  /** What {@code find=types} looks for. */
  public static final Selector BY_TYPE =
      new Selector("find=types", Root.VALUE, List.of(new AnyDepth(), new AtTimestamp()));

  /** The part of a record that a selector starts from. */
  public enum Root {
    VALUE,
    KEY,
    HEADER
  }

  /**
   * One place in a record. A header has one step, its name; the whole key has none.
   *
   * @param text as the user wrote it, which is also how a CSV column with a dot in its name reads
   */
  public record Selector(String text, Root root, List<Step> steps) {
    public boolean hasWildcard() {
      return steps.contains(EACH) || searches();
    }

    /** Whether it has a star outside brackets, and so finds keys that it does not name. */
    public boolean searches() {
      return steps.stream().anyMatch(step -> step instanceof Glob || step instanceof AnyDepth);
    }

    /** Returns it as one step, for a format with one level, whose keys may have dots. */
    public Step asOneKey() {
      if (searches()) {
        String pattern = text.startsWith("**.") ? text.substring(3) : text;
        return pattern.contains("*") ? new Glob(pattern) : new Name(pattern);
      }
      return steps.size() == 1 && steps.get(0) instanceof Name only ? only : new Name(text);
    }

    Selector with(List<Step> others) {
      return new Selector(text, root, List.copyOf(others));
    }
  }

  /** One step down into a document. */
  public sealed interface Step {}

  /** The member of an object, a record or a map. */
  public record Name(String name) implements Step {}

  /** An array's member, from 0. */
  public record Index(int index) implements Step {}

  /** Every member of an array. */
  public record Each() implements Step {}

  /** Every key that fits a pattern, in which a star stands for any text. */
  public record Glob(String pattern) implements Step {}

  /** Any number of steps, or none. */
  public record AnyDepth() implements Step {}

  /** Takes no step, but goes on only where a schema declares an instant or a wall time. */
  public record AtTimestamp() implements Step {}

  /**
   * Parses a path.
   *
   * @throws IllegalArgumentException if it is not one
   */
  public static FieldPath parse(String text) {
    return new FieldPathParser(text).parse();
  }

  public List<Selector> selectors() {
    return alternatives.stream().flatMap(List::stream).toList();
  }

  public boolean searches() {
    return selectors().stream().anyMatch(Selector::searches);
  }

  /** Returns the path with each selector changed. It is still shown as the user wrote it. */
  FieldPath map(UnaryOperator<Selector> change) {
    return new FieldPath(
        text, alternatives.stream().map(parts -> parts.stream().map(change).toList()).toList());
  }

  public boolean hasWildcard() {
    return selectors().stream().anyMatch(Selector::hasWildcard);
  }
}
