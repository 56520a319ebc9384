package io.tsnorm.output;

import org.apache.avro.Schema;
import org.apache.kafka.common.header.Headers;

/**
 * Makes Avro data name its schema: through the built-in registry client, or a user's serializer.
 */
public interface Framing {
  /**
   * Frames data that was encoded behind room for a prefix.
   *
   * @throws OutputException if the schema or the record is refused
   * @throws io.tsnorm.registry.RegistryException in an outage
   */
  Output frame(Schema schema, byte[] encoded, Headers headers);
}
