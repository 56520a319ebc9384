package io.tsnorm.path;

import io.tsnorm.config.FieldPath.Selector;
import io.tsnorm.config.FieldPath.Step;
import java.util.List;

/**
 * One path as the matcher follows it.
 *
 * @param slot its place among the {@link Routes}
 * @param steps those that it takes in this format, which for a flat one are not the selector's
 */
public record Route(int slot, Selector selector, Purpose purpose, List<Step> steps) {
  /** What a route ends at. */
  public enum Purpose {
    /** The selector's value. */
    VALUE,
    /** The array at the selector's first {@code [*]}. */
    ARRAY,
    /** Each member at its last {@code [*]}, whether that has the value or not. */
    MEMBER,
    /** A value at and below which no search takes anything. */
    EXCEPT,
    /** A value that the walk has to reach, and that nothing is taken from. */
    VISIT
  }

  boolean isSearch() {
    return purpose == Purpose.VALUE && selector.searches();
  }
}
