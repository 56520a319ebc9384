package io.tsnorm.pipeline;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.text.SafeText;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** What becomes of one input record. */
public sealed interface Outcome {
  /** Returns the name of the source that read the record. */
  String source();

  /**
   * An output record. The time and the encoding are the main timestamp's.
   *
   * @param value framed Avro, or inline JSON
   * @param headers the ones to send; the input's own object if they are unchanged
   * @param encoding null if the record has no main timestamp, and so no time either
   * @param flags those of all its timestamps, each as its {@code Flag.bit()}
   * @param droppedKeys how many of the input's keys the output's schema has left out
   */
  @SuppressWarnings("ArrayRecordComponent") // Handed to Kafka as it is, and never compared.
  record Accepted(
      String source,
      byte[] value,
      Headers headers,
      long epochSecond,
      int nano,
      @Nullable Encoding encoding,
      int flags,
      int droppedKeys)
      implements Outcome {}

  /** A record without a value, which stays one. */
  record Tombstone(String source, Headers headers) implements Outcome {}

  /**
   * A dead letter's reason. Its texts are escaped and bounded.
   *
   * @param field the path of the value at fault, or empty
   * @param value that value, or empty
   */
  record Rejected(String source, ErrorCode code, String field, String value, String message)
      implements Outcome {
    public static final int MAX_FIELD_OR_VALUE = 200;
    public static final int MAX_MESSAGE = 1000;

    public Rejected {
      field = SafeText.escape(field, MAX_FIELD_OR_VALUE);
      value = SafeText.escape(value, MAX_FIELD_OR_VALUE);
      message = SafeText.escape(message, MAX_MESSAGE);
    }
  }
}
