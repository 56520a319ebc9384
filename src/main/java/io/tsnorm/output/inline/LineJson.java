package io.tsnorm.output.inline;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.config.OutputStyle.Column;
import io.tsnorm.config.Problems;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.extract.InputException;
import io.tsnorm.extract.Limits;
import io.tsnorm.extract.Stamp;
import io.tsnorm.json.JsonRewriter;
import io.tsnorm.output.Event;
import io.tsnorm.text.JsonString;
import io.tsnorm.text.SafeText;
import io.tsnorm.type.InlineCheck;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a line of text, pairs or CSV as a JSON object of its timestamps and the line itself. */
final class LineJson {
  private static final String MESSAGE = "message";

  private LineJson() {}

  /** Notes a name that two members of the object would have. */
  static void check(SourceConfig source, String newField, List<Column> columns, Problems problems) {
    Set<String> taken = new HashSet<>(Set.of(MESSAGE));
    for (FieldConfig field : source.fields()) {
      String name = field.isMain() ? newField : field.name();
      Stream.concat(Stream.of(name), columns.stream().map(column -> column.nameBeside(name)))
          .filter(key -> !taken.add(key))
          .forEach(
              key ->
                  problems.add(
                      field.isMain() ? InlineCheck.NEW_FIELD : field.keyPrefix() + "path",
                      "a line's JSON has the key "
                          + SafeText.quote(key)
                          + " already; choose another name"));
    }
  }

  static byte[] of(Event event, JsonRewriter json) {
    if (!event.payload().isText()) {
      throw InputException.malformed(
          "the line has bytes that are no text, which JSON cannot hold; if it is in another code page, set %sinput.charset"
              .formatted(event.source().keyPrefix()));
    }
    StringJoiner members = new StringJoiner(",", "{", "}");
    Stamp main = event.times().mainIfAny();
    if (main != null) {
      members.add(
          json.membersOf(Objects.requireNonNull(event.source().find().newField()), main, false));
    }
    event
        .times()
        .others()
        .forEach(stamp -> members.add(json.membersOf(stamp.name(), stamp, false)));
    byte[] line = event.payload().bytes();
    // A control character takes six bytes as JSON, so the record's own size is no bound.
    if (line.length > Limits.RECORD_BYTES / 3
        && line.length + 5L * controlsIn(line) > 2L * Limits.RECORD_BYTES) {
      throw InputException.overLimit(2 * Limits.RECORD_BYTES, "bytes once its text is escaped");
    }
    members.add('"' + MESSAGE + "\":" + JsonString.quote(new String(line, UTF_8)));
    return members.toString().getBytes(UTF_8);
  }

  private static long controlsIn(byte[] line) {
    return IntStream.range(0, line.length).filter(i -> line[i] >= 0 && line[i] < ' ').count();
  }
}
