package io.tsnorm.pipeline;

import io.tsnorm.pipeline.LogicalRecords.Kind;
import io.tsnorm.pipeline.LogicalRecords.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** A path into a logical record, with a matcher that shares nothing with the product's. */
record LogicalPath(List<String> steps) {
  private static final String ANY_DEPTH = "**";
  private static final String MEMBERS = "[*]";
  private static final String FIRST = "[0]";

  /** The values of a map that is written as an object, and of one that is written as pairs. */
  private static final String VALUES = "{*}";

  private static final String VALUES_OF_PAIRS = "[*][1]";

  /** A value that a path found, and the keys and indexes that lead to it. */
  record Match(List<Object> place, Kind kind, Object value) {}

  static LogicalPath of(String... steps) {
    return new LogicalPath(List.of(steps));
  }

  /** Returns a path that ends at a leaf of the record, or in a search. */
  static LogicalPath random(Type record, Random random) {
    List<String> steps = new ArrayList<>();
    for (Type type = record; !type.kind().isLeaf(); ) {
      if (type.kind() == Kind.ARRAY) {
        steps.add(random.nextInt(4) == 0 ? FIRST : MEMBERS);
      } else if (type.kind() == Kind.MAP) {
        steps.add(VALUES);
      } else if (random.nextInt(4) == 0) {
        List<String> endings = steps.isEmpty() ? List.of("*_at") : List.of("*_at", "*", "*");
        steps.addAll(
            random.nextInt(3) == 0
                ? List.of(ANY_DEPTH, "*_at")
                : List.of(endings.get(random.nextInt(endings.size()))));
        break;
      } else {
        List<String> names = type.fields().keySet().stream().filter(n -> !n.equals("ts")).toList();
        steps.add(names.get(random.nextInt(names.size())));
      }
      type = type.at(steps.get(steps.size() - 1));
    }
    return new LogicalPath(steps);
  }

  LogicalPath under(LogicalPath parent) {
    return new LogicalPath(Stream.concat(parent.steps.stream(), steps.stream()).toList());
  }

  LogicalPath throughPairs() {
    return new LogicalPath(
        steps.stream().map(s -> s.equals(VALUES) ? VALUES_OF_PAIRS : s).toList());
  }

  /** Whether a key has a star. {@code [*]} alone names what it finds. */
  boolean isSearch() {
    return steps.stream().anyMatch(step -> step.contains("*") && !step.startsWith("["));
  }

  boolean hasOnlyNames() {
    return steps.stream().allMatch(step -> step.matches("\\w+"));
  }

  /** Whether it takes one member of an array, whose type the others share. */
  boolean picksOneMember() {
    return steps.contains(FIRST);
  }

  /** Returns the kind that it ends at, or null if it ends in a search among fields. */
  Kind endIn(Type record) {
    Type type = record;
    for (int i = 0; i < steps.size() && type != null; i++) {
      type = type.at(steps.get(i));
    }
    return type == null ? null : type.kind();
  }

  /** Returns it as a setting. A search at any depth needs no prefix to get to the record. */
  String text(String prefix) {
    String text = String.join(".", steps).replace(".[", "[").replace(VALUES, "*");
    return text.startsWith(ANY_DEPTH) ? text : prefix + text;
  }

  /** Returns the values that it finds, less the nulls. */
  List<Match> find(Type type, Object record) {
    List<Match> matches = new ArrayList<>();
    find(0, new Match(List.of(), type.kind(), record), type, matches);
    return matches;
  }

  private void find(int done, Match here, Type type, List<Match> matches) {
    if (here.value() == null) {
      return;
    }
    if (done == steps.size()) {
      matches.add(here);
      return;
    }
    String step = steps.get(done);
    if (step.equals(ANY_DEPTH)) {
      find(done + 1, here, type, matches);
    }
    LogicalRecords.parts(here.value())
        .forEach(
            (key, value) -> {
              List<Object> place = Stream.concat(here.place().stream(), Stream.of(key)).toList();
              Match part = new Match(place, type.at(key).kind(), value);
              if (fits(step, key)) {
                find(step.equals(ANY_DEPTH) ? done : done + 1, part, type.at(key), matches);
              }
            });
  }

  private static boolean fits(String step, Object key) {
    return switch (step) {
      case ANY_DEPTH, MEMBERS, VALUES, VALUES_OF_PAIRS -> true;
      case FIRST -> key.equals(0);
      default -> key instanceof String name && name.matches(step.replace("*", ".*"));
    };
  }
}
