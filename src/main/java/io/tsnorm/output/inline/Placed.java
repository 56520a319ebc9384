package io.tsnorm.output.inline;

import io.tsnorm.extract.InputException;
import io.tsnorm.extract.Limits;
import io.tsnorm.extract.Place;
import io.tsnorm.output.Event;
import io.tsnorm.output.OutputException;
import io.tsnorm.output.Stamp;
import java.util.ArrayList;
import java.util.List;

/** A timestamp in one of its places. It has several where its key stands more than once. */
record Placed(Stamp stamp, Place place) {
  /** Returns those of an event, the main timestamp first. */
  static List<Placed> allOf(Event event) {
    List<Placed> all = new ArrayList<>(1 + event.otherTimes().size());
    add(event.time(), all);
    for (Stamp stamp : event.otherTimes()) {
      add(stamp, all);
    }
    return all;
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
