package io.tsnorm.type;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Selector;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.encoding.internal.Codecs;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * A path whose values inline output reads: the first part of one alternative of a field.
 *
 * @param isReplaced false for a main timestamp that goes into a new field
 */
public record Target(FieldConfig field, FieldPath path, List<Selector> parts, boolean isReplaced) {
  public static List<Target> allOf(SourceConfig source) {
    List<Target> all = new ArrayList<>();
    for (FieldConfig field : source.fields()) {
      FieldPath path = Objects.requireNonNull(field.path());
      boolean isReplaced = source.replaces(field);
      path.alternatives().forEach(parts -> all.add(new Target(field, path, parts, isReplaced)));
    }
    return all;
  }

  /**
   * Returns what the names of a timestamp's columns add to its key, if it is a piece of a text. One
   * text can hold several timestamps, so the further ones add their own names.
   */
  public static String suffixOf(String field) {
    return field.equals(FieldConfig.MAIN) ? "" : "_" + field.replace('-', '_');
  }

  public Selector selector() {
    return parts.get(0);
  }

  /** Whether the timestamp is a piece of a string, which then stays a string. */
  boolean isInWords() {
    return isReplaced && !field.after().isEmpty();
  }

  /** Whether a record can pass with a value here that gives no timestamp, null aside. */
  boolean allowsNoTime(boolean canBeBlank) {
    boolean toleratesAbsence =
        path.alternatives().size() > 1 || field.onMissing() == FieldConfig.OnMissing.SKIP;
    // A column whose type is a timestamp is never blank, and a required one should stay so.
    boolean mayBeBlank = canBeBlank && !field.findsByType();
    return field.skipsInvalid()
        || (toleratesAbsence && (mayBeBlank || !field.nullValues().isEmpty()));
  }

  /** Whether it makes a timestamp of every value of a type that it ends at. */
  boolean retypes(Type type) {
    return isReplaced && !isInWords() && type.branches().stream().allMatch(this::suits);
  }

  private boolean suits(Type type) {
    Kind kind = type.time().kind();
    if (!selector().searches()) {
      return kind.standsAlone();
    }
    // A search that skips what it cannot read comes across much that is not meant for it.
    return kind.isSearched(true) && (!field.skipsInvalid() || mayBeRead(type));
  }

  private boolean mayBeRead(Type type) {
    return switch (type.shape()) {
      case ARRAY, MAP, PAIR -> false;
      case STRUCT ->
          type.time().kind() != Kind.PLAIN || Codecs.takesStructure(field.options(), type.names());
      default -> true;
    };
  }
}
