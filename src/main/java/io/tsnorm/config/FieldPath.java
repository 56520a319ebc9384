package io.tsnorm.config;

import java.util.List;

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
      return steps.contains(new Each());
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

  public boolean hasWildcard() {
    return selectors().stream().anyMatch(Selector::hasWildcard);
  }
}
