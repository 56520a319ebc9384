package io.tsnorm.detect.sample;

import io.tsnorm.config.TransformConfig;
import io.tsnorm.path.PathList;
import io.tsnorm.type.Kind;
import io.tsnorm.type.Type;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The instants and wall times that a sample's schemas declare, whether or not they have values. */
public final class DeclaredTimes {
  private final Map<String, Kind> kinds = new LinkedHashMap<>();
  private int withSchema;
  private int withoutSchema;
  private boolean hasEnvelope;

  void add(Map<String, Type> schemasOfRecord) {
    withSchema += schemasOfRecord.isEmpty() ? 0 : 1;
    withoutSchema += schemasOfRecord.isEmpty() ? 1 : 0;
    hasEnvelope |= schemasOfRecord.containsKey(TransformConfig.VALUE);
    Set<Type> seen = new HashSet<>();
    schemasOfRecord.forEach((path, schema) -> walk(path, schema, seen));
  }

  /** A type that is used in several places, or in itself, is noted at the first. */
  private void walk(String path, Type type, Set<Type> seen) {
    Kind kind = type.time().kind();
    if (kind.isTimestamp()) {
      kinds.putIfAbsent(path, kind);
    } else if (seen.add(type)) {
      for (int i = 0; i < type.parts().size(); i++) {
        String below =
            switch (type.shape()) {
              case STRUCT -> PathList.below(path, type.names().get(i));
              case ARRAY -> path + "[*]";
              case PAIR -> path + "[" + i + "]";
              case MAP -> path + ".*";
              default -> path;
            };
        walk(below, type.parts().get(i), seen);
      }
    }
  }

  public boolean anyRecordHasSchema() {
    return withSchema > 0;
  }

  /** Whether any record as a whole is Connect's envelope. */
  public boolean hasEnvelope() {
    return hasEnvelope;
  }

  /** Whether there are any, and no record would be refused for want of a schema. */
  public boolean suitFindingByType() {
    return !kinds.isEmpty() && withoutSchema == 0;
  }

  public List<String> paths() {
    return List.copyOf(kinds.keySet());
  }

  public List<String> wallTimes() {
    return kinds.keySet().stream().filter(path -> kinds.get(path) == Kind.WALL_TIME).toList();
  }
}
