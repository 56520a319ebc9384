package io.tsnorm.pipeline;

import io.tsnorm.config.Secrets;
import io.tsnorm.encoding.SafeText;
import io.tsnorm.registry.RegistryException;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.FileSystemException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;

/** Works out whose fault it is when a user's serializer or deserializer throws. */
final class SerdeFailure {
  private static final int MAX_CAUSES = 16;
  private static final Set<Integer> RETRIABLE_STATUSES = Set.of(401, 403, 407, 408, 429);
  private static final Pattern NETWORK_CLASS =
      Pattern.compile("(?i).*\\.(net|ssl|\\w*http\\w*)\\..*");

  private final String key;
  private final List<Throwable> causes = new ArrayList<>();
  private final Map<String, String> settings;

  SerdeFailure(String key, Throwable thrown, Map<String, String> settings) {
    this.key = key;
    this.settings = settings;
    for (Throwable t = thrown; t != null && causes.size() < MAX_CAUSES; t = t.getCause()) {
      causes.add(t);
    }
  }

  /** Throws what the caller of the normalizer expects for an outage or a faulty set-up. */
  void throwUnlessRecordsFault() {
    if (causes.stream().anyMatch(SerdeFailure::isSetUpFault)) {
      throw asSetUpFault();
    }
    if (causes.stream().anyMatch(SerdeFailure::isOutage)) {
      throw new RegistryException(RegistryException.Kind.UNAVAILABLE, message());
    }
  }

  IllegalStateException asSetUpFault() {
    // Without its cause, whose text has not been searched for secrets.
    return new IllegalStateException(message());
  }

  boolean isNotFound() {
    return causes.stream().anyMatch(cause -> status(cause) == 404);
  }

  boolean isRegistrysAnswer() {
    return causes.stream().anyMatch(cause -> status(cause) > 0);
  }

  String message() {
    String text =
        causes.stream()
            .map(cause -> cause.getClass().getSimpleName() + ": " + cause.getMessage())
            .collect(Collectors.joining("; "));
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      if (!setting.getValue().isBlank() && Secrets.isSecret(setting.getKey(), setting.getValue())) {
        text = text.replace(setting.getValue(), "[hidden]");
      }
    }
    String shown = SafeText.escape(text, 700).replaceAll("://[^/\\s]*@", "://[hidden]@");
    return key + " failed: " + shown;
  }

  private static boolean isSetUpFault(Throwable cause) {
    return cause instanceof ConfigException
        || cause instanceof LinkageError
        || cause instanceof FileNotFoundException
        || cause instanceof FileSystemException;
  }

  private static boolean isOutage(Throwable cause) {
    int status = status(cause);
    if (status > 0) {
      return status >= 500 || RETRIABLE_STATUSES.contains(status);
    }
    return cause instanceof RetriableException
        || cause instanceof AuthenticationException
        || cause instanceof AuthorizationException
        || cause instanceof TimeoutException
        || cause instanceof InterruptedException
        || (cause instanceof RegistryException e && OutputSchemas.isOutage(e))
        || (cause instanceof IOException && !isAboutData(cause));
  }

  /** Avro's decoder throws IOException for corrupt data, which no amount of waiting mends. */
  private static boolean isAboutData(Throwable cause) {
    StackTraceElement[] frames = cause.getStackTrace();
    if (cause instanceof EOFException) {
      return Arrays.stream(frames)
          .limit(5)
          .noneMatch(frame -> NETWORK_CLASS.matcher(frame.getClassName()).matches());
    }
    return cause instanceof CharacterCodingException
        || (frames.length > 0 && frames[0].getClassName().startsWith("org.apache.avro."));
  }

  /** Returns the HTTP status of Confluent's exception, whose class we do not link to, or 0. */
  private static int status(Throwable cause) {
    try {
      return cause.getClass().getSimpleName().equals("RestClientException")
              && cause.getClass().getMethod("getStatus").invoke(cause) instanceof Integer status
          ? status
          : 0;
    } catch (ReflectiveOperationException e) {
      return 0;
    }
  }
}
