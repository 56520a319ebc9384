package io.tsnorm.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.tsnorm.config.Problems;
import java.util.HashMap;
import java.util.Map;
import org.assertj.core.api.AbstractStringAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Builds clients from {@code key=value} settings, and checks their failures. */
final class Clients {
  private Clients() {}

  static Map<String, String> settings(String url, String... more) {
    Map<String, String> settings = new HashMap<>();
    settings.put("schema.registry.url", url);
    settings.put("retries.wait.ms", "1");
    for (String setting : more) {
      String[] parts = setting.split("=", 2);
      settings.put(parts[0], parts[1]);
    }
    return settings;
  }

  static RegistryConfig config(String url, String... more) {
    Problems problems = new Problems();
    RegistryConfig config = RegistryConfig.from(settings(url, more), problems);
    assertThat(problems.list()).isEmpty();
    return config;
  }

  static RegistryClient client(String url, String... more) {
    return new RegistryClient(config(url, more));
  }

  static AbstractStringAssert<?> assertFails(RegistryException.Kind kind, ThrowingCallable call) {
    RegistryException failure = catchThrowableOfType(RegistryException.class, call);
    assertThat(failure).as("a failure").isNotNull();
    assertThat(failure.kind()).as(failure.getMessage()).isEqualTo(kind);
    return assertThat(failure.getMessage()).hasLineCount(1);
  }
}
