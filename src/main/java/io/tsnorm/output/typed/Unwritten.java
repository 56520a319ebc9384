package io.tsnorm.output.typed;

import io.tsnorm.extract.Place;
import io.tsnorm.extract.Stamp;
import io.tsnorm.extract.Times;
import io.tsnorm.json.JsonTree;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds the timestamps that no column took. One whose column lies in an inner record misses it if
 * the record has no such object, or a union takes another branch.
 */
final class Unwritten {
  private record Written(Stamp stamp, int position) {}

  private final Times times;
  private final Set<String> fields;
  private final List<Written> written = new ArrayList<>();

  /** Takes the names of the timestamps to watch. */
  Unwritten(Times times, Set<String> fields) {
    this.times = times;
    this.fields = fields;
  }

  void noteWritten(Stamp stamp, int position) {
    written.add(new Written(stamp, position));
  }

  /** Forgets what was written after this position of the output. */
  void rewind(int position) {
    while (!written.isEmpty() && written.get(written.size() - 1).position() > position) {
      written.remove(written.size() - 1);
    }
  }

  /** Notes their keys as left out. Of a timestamp inside a string, the key is noted already. */
  void addTo(LeftOut leftOut, JsonTree tree) {
    Set<Stamp> taken = Collections.newSetFromMap(new IdentityHashMap<>());
    written.forEach(each -> taken.add(each.stamp()));
    Set<Integer> starts = new HashSet<>();
    Stream.concat(Stream.of(times.main()), times.others().stream())
        .filter(stamp -> fields.contains(stamp.field()) && !taken.contains(stamp))
        .forEach(
            stamp -> {
              Place place = stamp.place();
              if (place != null && place.words() == null && place.last().string() == null) {
                starts.add(place.last().start());
              }
            });
    for (int token = JsonTree.ROOT;
        !starts.isEmpty() && token < tree.after(JsonTree.ROOT);
        token++) {
      if (starts.remove(tree.start(token))) {
        leftOut.addWhole(token);
      }
    }
  }
}
