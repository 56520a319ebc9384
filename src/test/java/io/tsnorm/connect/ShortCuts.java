package io.tsnorm.connect;

import java.util.Map;
import org.apache.kafka.connect.data.SchemaAndValue;

/** Tells tests in other packages which way a record goes. */
public final class ShortCuts {
  private ShortCuts() {}

  public static boolean isTaken(Map<String, String> settings, SchemaAndValue input, long time) {
    DataNormalizer normalizer = new DataNormalizer(TransformKeys.read(settings), false);
    return normalizer.known(input.schema()).shortCut().apply(input.value(), time) != null;
  }
}
