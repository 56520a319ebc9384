package io.tsnorm.registry;

import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * How a record names its schema.
 *
 * @param id the schema's number, or -1 if it is named by GUID
 * @param guid the schema's GUID, or null if it is named by number
 */
public record SchemaId(int id, @Nullable UUID guid) {
  public static SchemaId of(int id) {
    return new SchemaId(id, null);
  }

  public static SchemaId of(UUID guid) {
    return new SchemaId(-1, guid);
  }

  @Override
  public String toString() {
    return guid == null ? Integer.toString(id) : guid.toString();
  }
}
