package io.tsnorm.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.extract.Outline;
import io.tsnorm.type.Type;
import java.util.Map;

/** A value that has been read. A format's own kind may offer more, to the shapes that know it. */
public interface Payload extends Outline {
  /** Returns the value so that it stands on its own: as UTF-8, or with its schema's id. */
  byte[] bytes();

  boolean isText();

  /** Returns the schemas that the value has, by the path of what each describes. */
  default Map<String, Type> schemas() {
    return Map.of();
  }

  @Override
  default boolean mayHaveKey(String key) {
    return !isText() || new String(bytes(), UTF_8).contains(key);
  }
}
