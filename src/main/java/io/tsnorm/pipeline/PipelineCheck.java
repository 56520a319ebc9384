package io.tsnorm.pipeline;

import io.tsnorm.config.FormatOptions.AvroOptions;
import io.tsnorm.config.PipelineConfig;
import io.tsnorm.config.Problems;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.input.InputFormat;
import io.tsnorm.output.OutputShape;
import io.tsnorm.registry.RegistryConfig;
import io.tsnorm.registry.UserClasses;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/** Finds the mistakes in a pipeline's settings that show before any record or network call. */
final class PipelineCheck {
  private PipelineCheck() {}

  /** Checks how records are read and shaped, and returns the shape. */
  static OutputShape records(PipelineConfig config, Problems problems) {
    config.sources().forEach(source -> InputFormat.of(source).check(source, problems));
    return OutputShape.of(config, problems);
  }

  static boolean hasUsersClass(PipelineConfig config) {
    return config.serializer() != null
        || config.sources().stream().anyMatch(source -> source.options().hasUsersClass());
  }

  /** Checks the user's classes, and returns the built-in client's settings if it is needed. */
  static @Nullable RegistryConfig connections(
      PipelineConfig config, OutputShape shape, Pipeline.Mode mode, Problems problems) {
    if (mode == Pipeline.Mode.OFFLINE) {
      return null;
    }
    boolean needsClient =
        mode == Pipeline.Mode.JOB && config.serializer() == null && shape.needsRegistry();
    if (mode == Pipeline.Mode.JOB && config.serializer() != null) {
      UserClasses.check(
          UserClasses.SERIALIZER_KEY, config.serializer(), Serializer.class, problems);
    }
    for (SourceConfig source : config.sources()) {
      String deserializer = AvroOptions.of(source).deserializer();
      if (deserializer != null) {
        UserClasses.check(UserClasses.keyOf(source), deserializer, Deserializer.class, problems);
      }
      needsClient |= InputFormat.of(source).needsRegistry(source);
    }
    if (!needsClient) {
      return null;
    }
    return hasUsersClass(config)
        ? RegistryConfig.shared(config.clientSettings(), problems)
        : RegistryConfig.from(config.clientSettings(), problems);
  }
}
