package io.tsnorm.input.protobuf;

import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorSet;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.InvalidProtocolBufferException;
import io.tsnorm.config.FormatOptions.ProtobufOptions;
import io.tsnorm.config.Problems;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.text.SafeText;
import io.tsnorm.text.Suggest;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds {@code input.message} in the file at {@code input.descriptor}. */
final class DescriptorSet {
  private static final String NOT_A_SET =
      " is not a descriptor set; make one with protoc --include_imports --descriptor_set_out";

  private DescriptorSet() {}

  /** Returns null if the source has no descriptor set, or if a problem is noted. */
  static @Nullable Descriptor messageOf(SourceConfig source, Problems problems) {
    Path file = ProtobufOptions.of(source).descriptor();
    if (file == null) {
      if (ProtobufOptions.of(source).message() != null) {
        problems.add(
            source.keyPrefix() + "input.message",
            "needs input.descriptor; in Confluent's framing each record names its own message");
      }
      return null;
    }
    String fileKey = source.keyPrefix() + "input.descriptor";
    String name = SafeText.quote(file.toString());
    try (InputStream in = Files.newInputStream(file)) {
      Map<String, Descriptor> messages = messagesIn(FileDescriptorSet.parseFrom(in));
      if (!messages.isEmpty()) {
        return choose(messages, source, problems);
      }
      problems.add(fileKey, name + NOT_A_SET);
    } catch (InvalidProtocolBufferException e) {
      problems.add(fileKey, name + NOT_A_SET);
    } catch (IOException e) {
      problems.add(fileKey, name + (Files.exists(file) ? " cannot be read" : " does not exist"));
    } catch (IllegalArgumentException e) {
      problems.add(fileKey, name + " cannot be used: " + e.getMessage());
    }
    return null;
  }

  private static Map<String, Descriptor> messagesIn(FileDescriptorSet set) {
    Map<String, FileDescriptorProto> files = new LinkedHashMap<>();
    set.getFileList().forEach(file -> files.putIfAbsent(file.getName(), file));
    Linker linker = new Linker(files::get);
    Map<String, Descriptor> messages = new LinkedHashMap<>();
    files.forEach((name, file) -> collect(linker.link(name, file).getMessageTypes(), messages));
    return messages;
  }

  private static void collect(List<Descriptor> types, Map<String, Descriptor> into) {
    for (Descriptor type : types) {
      if (!type.getOptions().getMapEntry()) {
        into.put(type.getFullName(), type);
        collect(type.getNestedTypes(), into);
      }
    }
  }

  private static @Nullable Descriptor choose(
      Map<String, Descriptor> messages, SourceConfig source, Problems problems) {
    String key = source.keyPrefix() + "input.message";
    String wanted = Objects.requireNonNullElse(ProtobufOptions.of(source).message(), "");
    Descriptor found = messages.get(wanted);
    if (wanted.isEmpty() && !problems.mentions(key)) {
      problems.add(key, "is required with input.descriptor: the full name of the values' message");
    } else if (found == null && !problems.mentions(key)) {
      List<String> names = List.copyOf(messages.keySet());
      String hint =
          names.stream()
              .filter(name -> name.endsWith("." + wanted))
              .findFirst()
              .or(() -> Suggest.nearest(wanted, names))
              .map(name -> ", but it has " + SafeText.quote(name))
              .orElse("; give a full name, such as " + SafeText.quote(names.get(names.size() - 1)));
      problems.add(key, "the descriptor set has no message " + SafeText.quote(wanted) + hint);
    }
    return found;
  }
}
