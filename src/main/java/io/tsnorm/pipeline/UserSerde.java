package io.tsnorm.pipeline;

import io.tsnorm.config.PipelineConfig;
import io.tsnorm.config.Problems;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.SafeText;
import io.tsnorm.input.InputException;
import io.tsnorm.output.GenericAvro;
import io.tsnorm.output.OutputException;
import io.tsnorm.registry.WireFormat;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericContainer;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** Runs the user's own serializer and deserializers. Each thread has its own instances. */
final class UserSerde implements AutoCloseable {
  static final String SERIALIZER_KEY = "tsnorm.output.serializer";

  private final PipelineConfig config;
  private final Map<String, Deserializer<?>> deserializers = new HashMap<>();
  private @Nullable Serializer<Object> serializer;

  UserSerde(PipelineConfig config) {
    this.config = config;
  }

  static String keyOf(SourceConfig source) {
    return source.keyPrefix() + "input.deserializer";
  }

  static void check(String key, String name, Class<?> kind, Problems problems) {
    String shown = SafeText.escape(name, 200);
    try {
      Class<?> type = Class.forName(name, false, Utils.getContextOrKafkaClassLoader());
      if (!kind.isAssignableFrom(type)) {
        problems.add(key, shown + " is not a Kafka " + kind.getSimpleName());
      } else if (Arrays.stream(type.getConstructors()).allMatch(c -> c.getParameterCount() > 0)) {
        problems.add(key, shown + " has no public constructor without arguments");
      }
    } catch (ClassNotFoundException e) {
      problems.add(key, "no class " + shown + "; put its jars in lib/ or TSNORM_CLASSPATH");
    } catch (LinkageError e) {
      problems.add(key, shown + " cannot be loaded: " + e + "; add the jars that it needs");
    }
  }

  /** Returns the record as its deserializer sees it, encoded again for our own reader. */
  AvroData deserialize(SourceConfig source, String name, InputRecord record, byte[] value) {
    String key = keyOf(source);
    Deserializer<?> deserializer = deserializers.get(key);
    if (deserializer == null) {
      Consumer<Deserializer<?>> setUp = made -> made.configure(config.clientSettings(), false);
      deserializer = create(key, name, setUp);
      deserializers.put(key, deserializer);
    }
    try {
      Headers copy = new RecordHeaders(record.headers().toArray());
      Object datum = deserializer.deserialize(record.topic(), copy, value.clone());
      if (datum instanceof GenericContainer container) {
        Schema schema = container.getSchema();
        return new AvroData(schema, GenericAvro.encode(schema, datum, 0), 0);
      }
    } catch (OutOfMemoryError e) {
      // A decoder that believes a corrupt length asks for one huge array, and the heap is fine.
      throw new InputException(ErrorCode.TOO_LARGE, key + " ran out of memory on this record");
    } catch (RuntimeException | LinkageError e) {
      SerdeFailure failure = new SerdeFailure(key, e, config.clientSettings());
      failure.throwUnlessRecordsFault();
      ErrorCode code = failure.isNotFound() ? ErrorCode.UNKNOWN_SCHEMA : ErrorCode.MALFORMED_RECORD;
      throw new InputException(code, failure.message());
    }
    throw new InputException(ErrorCode.MALFORMED_RECORD, key + " gave no Avro record");
  }

  /**
   * Serializes a record that we encoded; the serializer may add to the headers.
   *
   * @param isFixed whether all records have this schema, so that none is to blame for its refusal
   */
  byte[] serialize(String name, Schema schema, boolean isFixed, byte[] encoded, Headers headers) {
    if (serializer == null) {
      Consumer<Serializer<Object>> setUp = made -> made.configure(config.clientSettings(), false);
      serializer = create(SERIALIZER_KEY, name, setUp);
    }
    Object datum = GenericAvro.decode(schema, schema, encoded, WireFormat.PREFIX_LENGTH);
    byte[] value;
    try {
      value = serializer.serialize(config.outputTopic(), headers, datum);
    } catch (RuntimeException | LinkageError e) {
      SerdeFailure failure = new SerdeFailure(SERIALIZER_KEY, e, config.clientSettings());
      failure.throwUnlessRecordsFault();
      if (isFixed && failure.isRegistrysAnswer()) {
        throw failure.asSetUpFault();
      }
      throw new OutputException(ErrorCode.SCHEMA_MISMATCH, "", failure.message());
    }
    if (value == null) {
      // Sent on, it would be a tombstone and delete the key.
      throw new OutputException(ErrorCode.SCHEMA_MISMATCH, "", SERIALIZER_KEY + " gave no bytes");
    }
    return value;
  }

  @SuppressWarnings("unchecked") // The class's kind was checked when the pipeline opened.
  private <T> T create(String key, String name, Consumer<T> setUp) {
    try {
      Class<?> type = Class.forName(name, true, Utils.getContextOrKafkaClassLoader());
      T made = (T) type.getConstructor().newInstance();
      setUp.accept(made);
      return made;
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      SerdeFailure failure = new SerdeFailure(key, e, config.clientSettings());
      failure.throwUnlessRecordsFault();
      throw failure.asSetUpFault();
    }
  }

  @Override
  public void close() {
    deserializers.forEach((key, deserializer) -> Utils.closeQuietly(deserializer, key));
    Utils.closeQuietly(serializer, SERIALIZER_KEY);
  }
}
