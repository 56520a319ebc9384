package io.tsnorm.output.inline;

import io.tsnorm.config.OutputStyle;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.output.OutputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * A part of an Avro schema that paths lead to or through. A recursive type gives a cycle. It does
 * not change once {@link #of} has returned.
 */
final class AvroPlan {
  private static final int MAX_PARTS = 10_000;

  final Schema input;
  final Reach reach;

  /** The new type, if every value here is a timestamp. */
  final @Nullable AvroTime time;

  /** See {@link Reach#columnSuffixes}; empty if it gets no columns. */
  final List<String> columnSuffixes;

  /** One for each field or branch, or one for all entries; null where no path goes. */
  final List<@Nullable AvroPlan> parts = new ArrayList<>();

  private AvroPlan(Schema input, Reach reach, @Nullable AvroTime time, List<String> suffixes) {
    this.input = input;
    this.reach = reach;
    this.time = time;
    columnSuffixes = suffixes;
  }

  /**
   * Plans a whole schema.
   *
   * @throws OutputException if it lacks the main timestamp, or the columns cannot be added
   */
  static AvroPlan of(Schema input, SourceConfig source, OutputStyle style) {
    Planner planner = new Planner(style);
    AvroPlan plan = planner.plan(input, null, Reach.of(source));
    if (plan == null || !planner.reachesMain) {
      // No record of it can pass, so it must not become a version of the output's schema.
      throw OutputException.mismatch("", "the schema has no field at the main timestamp's path");
    }
    return plan;
  }

  /** Remembers each record's plan, which ends the walk through a recursive type. */
  private static final class Planner {
    private record Key(String record, Reach reach) {}

    private final OutputStyle style;
    private final Map<Key, AvroPlan> records = new HashMap<>();
    private boolean reachesMain;

    Planner(OutputStyle style) {
      this.style = style;
    }

    @Nullable AvroPlan plan(Schema type, Schema.@Nullable Field field, Reach arriving) {
      if (arriving.isEmpty()) {
        return null;
      }
      Reach reach = arriving.readableBy(target -> AvroTime.suits(type, target));
      reachesMain |= reach.canFindMain(AvroTime.canBe(Schema.Type.STRING, type));
      boolean canHold = AvroTime.canHold(type);
      List<String> suffixes =
          style.columns().isEmpty() || !canHold ? List.of() : reach.columnSuffixes();
      if (field == null && !suffixes.isEmpty()) {
        throw OutputException.mismatch(
            "", "tsnorm.output.columns needs each timestamp to be a field of a record");
      }
      if (canHold && !reach.retyping().isEmpty()) {
        return new AvroPlan(
            type, reach, AvroTime.of(type, field, reach, style.precision()), suffixes);
      }
      return planParts(type, reach, suffixes);
    }

    private AvroPlan planParts(Schema type, Reach reach, List<String> suffixes) {
      AvroPlan plan = new AvroPlan(type, reach, null, suffixes);
      switch (type.getType()) {
        case RECORD -> {
          AvroPlan known = records.putIfAbsent(new Key(type.getFullName(), reach), plan);
          if (known != null) {
            return known;
          }
          if (records.size() > MAX_PARTS) {
            throw OutputException.mismatch("", "the paths lead through too many types");
          }
          type.getFields().forEach(f -> plan.parts.add(plan(f.schema(), f, reach.field(f.name()))));
        }
        case UNION -> type.getTypes().forEach(t -> plan.parts.add(planParts(t, reach, List.of())));
        case ARRAY -> plan.parts.add(plan(type.getElementType(), null, reach.arrayMembers()));
        case MAP -> plan.parts.add(plan(type.getValueType(), null, reach.mapValues()));
        default -> {}
      }
      return plan;
    }
  }
}
