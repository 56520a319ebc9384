package io.tsnorm.registry;

import java.util.function.LongSupplier;
import org.apache.avro.Schema;

/**
 * A client for Confluent's Schema Registry protocol. It is thread-safe, every call is bounded in
 * time, and every failure is a {@link RegistryException}.
 */
public final class RegistryClient implements AutoCloseable {
  /** The id to put in front of a record, and the schema to encode it with. */
  public record WriterSchema(int id, Schema schema) {}

  // The topic is part of the key because the same number can mean two schemas in two contexts.
  private record Input(SchemaId id, String topic) {}

  private record Output(String topic, Schema schema) {}

  private final Http http;
  private final RestApi api;
  private final SchemaFetcher fetcher;
  private final WriterSchemas writers;
  private final MissBudget misses;
  private final LookupCache<Input, Schema> inputs;
  private final LookupCache<Output, WriterSchema> outputs;

  /** Creates a client without contacting the registry. */
  public RegistryClient(RegistryConfig config) {
    this(config, System::nanoTime);
  }

  RegistryClient(RegistryConfig config, LongSupplier nanoTime) {
    http = new Http(config.http);
    api = new RestApi(config, config.auth.credentials(http, nanoTime), http);
    fetcher = new SchemaFetcher(api);
    writers = new WriterSchemas(config.writing, api, fetcher);
    misses = new MissBudget(nanoTime);
    inputs = new LookupCache<>(config.cacheSize, nanoTime, this::fetch);
    outputs = new LookupCache<>(config.cacheSize, nanoTime, this::resolve);
  }

  /** Returns the schema of a record from {@code topic}. It blocks unless {@link #isKnown}. */
  public Schema schema(SchemaId id, String topic) {
    return inputs.get(new Input(id, topic));
  }

  /** Whether {@link #schema} would answer or refuse from memory. It never blocks. */
  public boolean isKnown(SchemaId id, String topic) {
    return inputs.isKnown(new Input(id, topic));
  }

  /**
   * Returns how to write records of {@code schema} to {@code topic}, registering the schema if the
   * settings say so. Under {@code use.schema.id} and {@code use.latest.version} the result holds
   * the registry's schema instead. The first call blocks. It never fails with {@code NOT_FOUND}.
   */
  public WriterSchema writerSchema(String topic, Schema schema) {
    return outputs.get(new Output(topic, schema));
  }

  /** Fails as {@link #writerSchema} would, but changes nothing in the registry. */
  public void verify(String topic, Schema schema) {
    writers.verify(topic, schema);
  }

  /** Fails unless a registry answers and accepts the credentials. */
  public void ping() {
    api.ping();
  }

  /** Makes calls that are waiting, and later ones that need the registry, fail as unavailable. */
  @Override
  public void close() {
    http.close();
  }

  private Schema fetch(Input input) {
    http.pause(misses.pay());
    Schema schema = fetcher.fetch(input.id(), SubjectStrategy.ofTopic(input.topic()));
    misses.refund();
    return schema;
  }

  private WriterSchema resolve(Output output) {
    return writers.resolve(output.topic(), output.schema());
  }
}
