package io.tsnorm.output.inline;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.config.FieldPath;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.extract.InputException;
import io.tsnorm.extract.Limits;
import io.tsnorm.extract.Place;
import io.tsnorm.output.Event;
import io.tsnorm.output.OutputException;
import io.tsnorm.output.Stamp;
import io.tsnorm.text.SafeText;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A timestamp in one of its places. It has several where its key stands more than once. */
record Placed(Stamp stamp, Place place) {
  /**
   * Returns those of an event, the main timestamp first.
   *
   * @throws OutputException if two different times have one place
   */
  static List<Placed> allOf(Event event) {
    List<Placed> all = new ArrayList<>(1 + event.otherTimes().size());
    add(event.time(), all);
    for (Stamp stamp : event.otherTimes()) {
      add(stamp, all);
    }
    return all.size() == 1 ? all : oneForEachPlace(all, event.source());
  }

  /** Of two readings of one value, that of the more exact path wins. */
  private static List<Placed> oneForEachPlace(List<Placed> all, SourceConfig source) {
    Map<List<Integer>, Placed> byPlace = new LinkedHashMap<>();
    for (Placed each : all) {
      byPlace.merge(each.address(), each, (first, later) -> first.or(later, source));
    }
    return new ArrayList<>(byPlace.values());
  }

  private List<Integer> address() {
    List<Integer> address = new ArrayList<>(2);
    for (Place each = place; each != null; each = each.string()) {
      address.add(each.start());
      address.add(each.end());
    }
    return address;
  }

  private Placed or(Placed other, SourceConfig source) {
    if (breadth(source) != other.breadth(source)) {
      return breadth(source) > other.breadth(source) ? other : this;
    }
    if (stamp.epochSecond() != other.stamp.epochSecond() || stamp.nano() != other.stamp.nano()) {
      throw new OutputException(
              ErrorCode.AMBIGUOUS,
              stamp.toReading().original(),
              "would replace the same value as %s, with another time; keep one of the two, or use another tsnorm.output.shape"
                  .formatted(SafeText.quote(stamp.name())))
          .under(other.stamp.name());
    }
    return this;
  }

  /** Returns 0 for a path that names the value, 1 for one with [*], and 2 for a search. */
  private int breadth(SourceConfig source) {
    for (FieldConfig field : source.otherTimes()) {
      FieldPath path = field.path();
      if (path != null && path.hasWildcard() && field.name().equals(stamp.field())) {
        return path.searches() ? 2 : 1;
      }
    }
    return 0;
  }

  private static void add(Stamp stamp, List<Placed> all) {
    int count = 0;
    for (Place place = stamp.place(); place != null; place = place.twin()) {
      if (++count > Limits.MATCHES) {
        throw InputException.overLimit(Limits.MATCHES, "repeats of one key");
      }
      all.add(new Placed(stamp, place));
    }
  }

  /** Returns the refusal of a timestamp whose type also serves other values. */
  OutputException sharesItsType() {
    return OutputException.mismatch(
            stamp.toReading().original(),
            "has a type that also serves other values, so that cannot change and it can have no columns; in a map or array name every entry with * or [*], or else use another tsnorm.output.shape")
        .under(stamp.name());
  }
}
