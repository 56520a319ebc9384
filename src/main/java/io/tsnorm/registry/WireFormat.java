package io.tsnorm.registry;

import java.nio.ByteBuffer;
import java.util.UUID;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/**
 * Confluent's framing: a magic byte and a big-endian schema id, either in front of the Avro data or
 * in a header. Magic 0 is followed by a 4-byte number, magic 1 by a 16-byte GUID.
 */
public final class WireFormat {
  public static final String VALUE_SCHEMA_ID_HEADER = "__value_schema_id";
  public static final int PREFIX_LENGTH = 1 + Integer.BYTES;

  private static final int GUID_PREFIX_LENGTH = 1 + 2 * Long.BYTES;
  private static final byte NUMBER_MAGIC = 0;
  private static final byte GUID_MAGIC = 1;

  /** A record's schema, and the index in its value at which the Avro data starts. */
  public record Frame(SchemaId id, int payloadOffset) {}

  private WireFormat() {}

  /**
   * Returns the framing of a record, or null if it has none.
   *
   * @param idHeader the value of the last {@link #VALUE_SCHEMA_ID_HEADER}; it wins over a prefix
   */
  public static @Nullable Frame read(byte[] value, byte @Nullable [] idHeader) {
    if (idHeader == null) {
      return readPrefix(value);
    }
    Frame header = readPrefix(idHeader);
    return header == null || header.payloadOffset() != idHeader.length
        ? null
        : new Frame(header.id(), 0);
  }

  /** Returns how a value names its schema, or null if it does not. */
  public static @Nullable Frame frameOf(byte[] value, Headers headers) {
    return read(value, idHeader(headers));
  }

  /**
   * As {@link #frameOf}, for a format that puts more behind the id, in a header too. The offset
   * counts in the header if there is one.
   */
  public static @Nullable Frame prefixOf(byte[] value, Headers headers) {
    byte[] header = idHeader(headers);
    return readPrefix(header == null ? value : header);
  }

  public static byte @Nullable [] idHeader(Headers headers) {
    Header header = headers.lastHeader(VALUE_SCHEMA_ID_HEADER);
    return header == null ? null : header.value();
  }

  /** Readers prefer that header to the prefix, and would take the output for the input's schema. */
  public static Headers withoutSchemaId(Headers headers) {
    return headers.lastHeader(VALUE_SCHEMA_ID_HEADER) == null
        ? headers
        : new RecordHeaders(headers.toArray()).remove(VALUE_SCHEMA_ID_HEADER);
  }

  /**
   * The id header is not carried over, so it goes in front of the data, where readers take it too.
   */
  public static byte[] selfContained(byte[] value, Headers headers) {
    byte[] id = idHeader(headers);
    return id == null
        ? value
        : ByteBuffer.allocate(id.length + value.length).put(id).put(value).array();
  }

  /** Writes the prefix for {@code id} into the first {@link #PREFIX_LENGTH} bytes. */
  public static void writePrefix(byte[] into, int id) {
    ByteBuffer.wrap(into).put(NUMBER_MAGIC).putInt(id);
  }

  private static @Nullable Frame readPrefix(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (bytes.length >= PREFIX_LENGTH && bytes[0] == NUMBER_MAGIC) {
      return new Frame(SchemaId.of(in.getInt(1)), PREFIX_LENGTH);
    }
    if (bytes.length >= GUID_PREFIX_LENGTH && bytes[0] == GUID_MAGIC) {
      UUID guid = new UUID(in.getLong(1), in.getLong(1 + Long.BYTES));
      return new Frame(SchemaId.of(guid), GUID_PREFIX_LENGTH);
    }
    return null;
  }
}
