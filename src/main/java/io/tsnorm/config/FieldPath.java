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
      return steps.contains(new Each()) || searches();
    }

    /** Whether it has a star outside brackets, and so finds keys that it does not name. */
    public boolean searches() {
      return steps.stream().anyMatch(step -> step instanceof Glob || step instanceof AnyDepth);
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
  public record Glob(String pattern) implements Step {
    public boolean matches(String key) {
      int first = pattern.indexOf('*');
      if (first < 0 || !key.regionMatches(0, pattern, 0, first)) {
        return key.equals(pattern);
      }
      int at = first;
      int from = first + 1;
      for (int star; (star = pattern.indexOf('*', from)) >= 0; from = star + 1) {
        int found = key.indexOf(pattern.substring(from, star), at);
        if (found < 0) {
          return false;
        }
        at = found + star - from;
      }
      int rest = pattern.length() - from;
      return key.length() - rest >= at
          && key.regionMatches(key.length() - rest, pattern, from, rest);
    }
  }

  /** Any number of steps, or none. */
  public record AnyDepth() implements Step {}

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
