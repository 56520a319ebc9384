package io.tsnorm.output.inline;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Selector;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.encoding.Flag;
import io.tsnorm.encoding.internal.Codecs;
import io.tsnorm.extract.Absence;
import io.tsnorm.extract.TypeNames;
import io.tsnorm.extract.Value;
import io.tsnorm.extract.ValueScanner;
import io.tsnorm.output.Stamp;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A path whose values are replaced: the first part of one alternative of a field. */
final class Target {
  private static final byte[] NO_TEXT = new byte[0];

  final FieldConfig field;
  final List<Step> steps;
  final boolean isMain;
  final boolean searches;
  private final boolean isJoined;
  private final boolean hasAlternatives;

  private Target(SourceConfig source, FieldConfig field, FieldPath path, List<Selector> parts) {
    this.field = field;
    steps = withWholeBatch(parts.get(0).steps(), source);
    isMain = field.equals(source.time());
    searches = parts.get(0).searches();
    isJoined = parts.size() > 1;
    hasAlternatives = path.alternatives().size() > 1;
  }

  static List<Target> allOf(SourceConfig source) {
    List<Target> all = new ArrayList<>();
    for (FieldConfig field : source.fields()) {
      FieldPath path = Objects.requireNonNull(field.path());
      path.alternatives().forEach(parts -> all.add(new Target(source, field, path, parts)));
    }
    return all;
  }

  /** An array that was split has one member, so the path to that one reaches them all. */
  private static List<Step> withWholeBatch(List<Step> written, SourceConfig source) {
    List<Step> steps = new ArrayList<>(source.batchAlong(written));
    steps.addAll(written.subList(steps.size(), written.size()));
    return steps;
  }

  /** Whether the timestamp is a piece of a string, which then stays a string. */
  boolean isInWords() {
    return !field.after().isEmpty();
  }

  /** Whether a record can pass with a value here that gives no timestamp, null aside. */
  boolean allowsNoTime(boolean canBeBlank) {
    boolean toleratesAbsence = hasAlternatives || field.onMissing() == FieldConfig.OnMissing.SKIP;
    return field.skipsInvalid()
        || (toleratesAbsence && (canBeBlank || !field.nullValues().isEmpty()));
  }

  /** Whether it can read a structure of that type's name and with these keys. */
  boolean readsStructure(@Nullable String name, List<String> keys) {
    return TypeNames.isStructuredDate(name) || Codecs.takesStructure(field.options(), keys);
  }

  /** Reads a schema's default. Returns null if it is no time, or needs a record to be one. */
  @Nullable Stamp readDefault(Value value) {
    ValueScanner scanner = new ValueScanner(field.options(), field.namesEncoding());
    if (isJoined
        || value.kind() == Value.Kind.OVERSIZED
        || new Absence(field.nullValues()).isAbsent(value)
        || !scanner.scan(value, null, -1)
        || (field.zonePath() != null && (scanner.flags() & Flag.ZONE_APPLIED.bit()) != 0)) {
      return null;
    }
    return new Stamp(
        field.name(),
        "",
        scanner.epochSecond(),
        scanner.nano(),
        scanner.offsetSeconds(),
        scanner.encoding(),
        scanner.flags(),
        NO_TEXT,
        0,
        0,
        null);
  }
}
