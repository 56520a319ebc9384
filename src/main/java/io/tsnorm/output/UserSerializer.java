package io.tsnorm.output;

import io.tsnorm.config.PipelineConfig;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.input.avro.AvroData;
import io.tsnorm.input.avro.GenericAvro;
import io.tsnorm.registry.SerdeFailure;
import io.tsnorm.registry.UserClasses;
import io.tsnorm.registry.WireFormat;
import io.tsnorm.type.OutputException;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.avro.Schema;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes through a user's serializer, and blames a record for a failure only on evidence. */
public final class UserSerializer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(UserSerializer.class);
  private static final int MAX_KEPT_BYTES = 1 << 20;

  private final PipelineConfig config;
  private final @Nullable Schema fixed;
  private @Nullable Serializer<Object> serializer;
  private @Nullable AvroData lastWritten;

  /** Takes the schema that all records have, if there is one: no record is to blame for it. */
  public UserSerializer(PipelineConfig config, @Nullable Schema fixed) {
    this.config = config;
    this.fixed = fixed;
  }

  /** Returns the user's serializer, which the first call creates and configures. */
  public Serializer<Object> start() {
    if (serializer == null) {
      Consumer<Serializer<Object>> setUp = made -> made.configure(config.clientSettings(), false);
      String name = Objects.requireNonNull(config.serializer());
      serializer =
          UserClasses.create(UserClasses.SERIALIZER_KEY, name, config.clientSettings(), setUp);
    }
    return serializer;
  }

  /** Fails if a made-up record shows that no record of the schema could be written. */
  public void probe(String topic, Schema schema) {
    start();
    SerdeFailure failure = failureOn(topic, ProbeRecord.of(schema));
    if (failure == null) {
      return;
    }
    if (failure.isRefusedSchema() || !failure.mayBeAboutValues()) {
      throw failure.asSetUpFault("on a probe record, ");
    }
    LOG.warn("Going on, as real records may pass: on a probe record, {}", failure.message());
  }

  public Framing framingFor(String topic) {
    return (schema, encoded, headers) -> frame(topic, schema, encoded, headers);
  }

  private Output frame(String topic, Schema schema, byte[] encoded, Headers headers) {
    start();
    AvroData data = new AvroData(schema, encoded, WireFormat.PREFIX_LENGTH);
    boolean othersPass = false;
    while (true) {
      // Anew for each try, since rules change a record in place.
      Object datum = decode(data);
      SerdeFailure failure;
      try {
        Output written = serialize(topic, schema, datum, headers);
        lastWritten = encoded.length <= MAX_KEPT_BYTES ? data : lastWritten;
        return written;
      } catch (Exception | LinkageError e) {
        failure = examine(e);
      }
      if (failure.isRefusedSchema() && schema.equals(fixed)) {
        throw failure.asSetUpFault("");
      }
      if (othersPass || failure.isRefusedSchema() || failure.breaksCondition()) {
        throw new OutputException(ErrorCode.SCHEMA_MISMATCH, "", failure.message());
      }
      if (failureOn(topic, control(schema)) != null) {
        throw failure.asSetUpFault("on an input record and on a probe record alike, ");
      }
      // The trouble may just have passed, so the record has to fail once more.
      othersPass = true;
    }
  }

  /** Returns a record of the schema that ought to pass. */
  private Object control(Schema schema) {
    return lastWritten != null && lastWritten.schema().equals(schema)
        ? decode(lastWritten)
        : ProbeRecord.of(schema);
  }

  private @Nullable SerdeFailure failureOn(String topic, Object datum) {
    try {
      serialize(topic, null, datum, new RecordHeaders());
      return null;
    } catch (Exception | LinkageError e) {
      return examine(e);
    }
  }

  private Output serialize(String topic, @Nullable Schema schema, Object datum, Headers headers) {
    Headers copy = new RecordHeaders(headers.toArray());
    byte[] value = start().serialize(topic, copy, datum);
    if (value == null) {
      // Sent on, it would be a tombstone and delete the key.
      throw new SerializationException("it gave no bytes");
    }
    return new Output(value, copy, schema);
  }

  private SerdeFailure examine(Throwable thrown) {
    SerdeFailure failure =
        new SerdeFailure(UserClasses.SERIALIZER_KEY, thrown, config.clientSettings());
    failure.throwIfOutageOrSetUp();
    return failure;
  }

  private static Object decode(AvroData data) {
    return GenericAvro.decode(data.schema(), data.schema(), data.bytes(), data.offset());
  }

  @Override
  public void close() {
    Utils.closeQuietly(serializer, UserClasses.SERIALIZER_KEY);
  }
}
