package io.tsnorm.detect.schemas;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.SchemaFormatter;

/** A schema on its way into a file, which stays as it was until the schema has proved good. */
public final class SchemaFile implements AutoCloseable {
  // All but ASCII and letters, so that no key can steer a terminal or be half a character.
  private static final Pattern UNSAFE = Pattern.compile("[^\\n\\r -~\\p{L}]");

  /** The file, by a path that holds from any folder. */
  public final Path target;

  /** Where the schema is until it is kept. */
  public final Path draft;

  public SchemaFile(Path file, Schema schema) {
    try {
      Path absolute = file.toAbsolutePath();
      if (Files.exists(file) && !(Files.isRegularFile(file) && Files.isWritable(file))) {
        throw new IOException("it is not a file that can be written");
      }
      target =
          Files.exists(file)
              ? file.toRealPath()
              : Objects.requireNonNull(absolute.getParent())
                  .toRealPath()
                  .resolve(file.getFileName());
    } catch (IOException e) {
      throw unwritable(file, e);
    }
    draft = target.resolveSibling(".tsnorm-" + UUID.randomUUID() + ".avsc");
    try {
      Files.writeString(draft, textOf(schema), StandardOpenOption.CREATE_NEW);
    } catch (IOException e) {
      close();
      throw unwritable(file, e);
    }
  }

  private static String textOf(Schema schema) {
    return UNSAFE
            .matcher(SchemaFormatter.format("json/pretty", schema))
            .replaceAll(
                unsafe ->
                    unsafe
                        .group()
                        .chars()
                        .mapToObj(c -> "\\\\u%04x".formatted(c))
                        .collect(Collectors.joining()))
        + "\n";
  }

  public void keep() {
    try {
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw unwritable(target, e);
    }
  }

  private static UncheckedIOException unwritable(Path file, IOException cause) {
    String why = cause instanceof FileSystemException e ? e.getReason() : cause.getMessage();
    if (cause instanceof NoSuchFileException) {
      why = "no such folder";
    } else if (cause instanceof AccessDeniedException) {
      why = "permission denied";
    }
    return new UncheckedIOException("cannot write " + file + ": " + why, cause);
  }

  @Override
  public void close() {
    try {
      if (Files.exists(draft)) {
        Files.delete(draft);
      }
    } catch (IOException e) {
      throw unwritable(target, e);
    }
  }
}
