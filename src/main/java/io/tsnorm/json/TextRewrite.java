package io.tsnorm.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.config.FieldPath;
import io.tsnorm.config.OutputStyle;
import io.tsnorm.config.OutputStyle.Column;
import io.tsnorm.extract.Edit;
import io.tsnorm.extract.Edits;
import io.tsnorm.extract.InputException;
import io.tsnorm.extract.Limits;
import io.tsnorm.extract.Match;
import io.tsnorm.extract.Stamp;
import io.tsnorm.extract.Times;
import io.tsnorm.extract.Value;
import io.tsnorm.text.JsonString;
import io.tsnorm.type.OutputException;
import io.tsnorm.type.Target;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Carries out the edits in the texts of one record: a JSON record itself, and the contents of the
 * strings in a record of any format.
 */
public final class TextRewrite {
  private static final byte[] NULL = "null".getBytes(UTF_8);

  private final JsonRewriter json;
  private final Times times;
  // Null if the record is not JSON. Its own strings are then texts of their own.
  private final @Nullable Splice whole;
  private @Nullable Map<Match, Splice> ownStrings;
  private @Nullable Map<Match, Set<String>> keysByObject;

  TextRewrite(JsonRewriter json, Times times, @Nullable Splice whole) {
    this.json = json;
    this.times = times;
    this.whole = whole;
  }

  /** Takes the edit of a value of JSON. */
  public void apply(Edit edit) {
    Match match = edit.match();
    Splice splice = spliceOf(match);
    Stamp stamp = edit.stamp();
    String emptied = edit.emptied();
    if (stamp != null && (edit.isRetyped() || !match.isDeclared())) {
      splice.replace(match.start(), match.end(), json.timeOf(stamp, match.isDeclared()));
      addColumns(splice, match, "", stamp);
    } else if (stamp != null) {
      String text = JsonString.quote(new String(json.times().text(stamp), UTF_8));
      splice.replace(match.start(), match.end(), text.getBytes(UTF_8));
    } else if (emptied != null) {
      empty(edit, emptied, splice);
    }
    for (Stamp piece : edit.words()) {
      replaceWords(match, piece);
      addColumns(splice, match, Target.suffixOf(piece.field()), piece);
    }
  }

  /** Puts the main timestamp, if there is one, and its columns first in an object. */
  void addField(Match object, String name) {
    if (object.text()[object.start()] != '{') {
      throw OutputException.noRoomForField();
    }
    Set<String> taken = keysOf(object);
    if (taken.contains(name)) {
      throw OutputException.fieldTaken().under(name);
    }
    Stamp main = times.mainIfAny();
    if (main != null) {
      for (Column column : json.columns) {
        if (taken.contains(column.nameBeside(name))) {
          throw OutputException.columnTaken().under(column.nameBeside(name));
        }
      }
      String members =
          json.membersOf(name, main, object.isDeclared()) + (taken.isEmpty() ? "" : ",");
      spliceOf(object).replace(object.start() + 1, object.start() + 1, members.getBytes(UTF_8));
    }
  }

  /** Takes the edit of a string that stands in a record of another format. */
  public void applyToContent(Edit edit) {
    Stamp stamp = edit.stamp();
    if (stamp != null) {
      Splice content = contentOf(edit.match(), new byte[0]);
      content.replace(0, content.text().length, json.times().text(stamp));
    } else {
      edit.words().forEach(piece -> replaceWords(edit.match(), piece));
    }
  }

  private void replaceWords(Match string, Stamp piece) {
    Value range = Edits.wordsOf(piece);
    contentOf(string, range.bytes())
        .replace(range.offset(), range.offset() + range.length(), json.times().text(piece));
  }

  /** A placeholder or a skipped value does not fit the new type in Connect's schema. */
  private void empty(Edit edit, String value, Splice splice) {
    Match match = edit.match();
    String key = match.step() instanceof FieldPath.Name name ? name.name() : "";
    Objects.requireNonNull(json.envelopeOf(match.declaredBy()).leaves().get(edit.plan()))
        .requireNullFor(match);
    splice.replace(match.start(), match.end(), NULL);
    if (json.columns.contains(Column.ORIGINAL)) {
      addMember(splice, match, Column.ORIGINAL.nameBeside(key), JsonString.quote(value));
    }
  }

  private Splice spliceOf(Match match) {
    Match string = match.string();
    return string == null ? Objects.requireNonNull(whole) : contentOf(string, match.text());
  }

  private Splice contentOf(Match string, byte[] content) {
    if (whole == null && string.string() == null) {
      ownStrings = ownStrings == null ? new LinkedHashMap<>() : ownStrings;
      return ownStrings.computeIfAbsent(string, unused -> new Splice(content));
    }
    if (string.text()[string.start()] != '"') {
      throw noString();
    }
    return spliceOf(string).inString(string.start(), content);
  }

  /** Adds a timestamp's columns right after its member, if that has a key. */
  private void addColumns(Splice splice, Match match, String suffix, Stamp stamp) {
    for (int i = 0; i < json.columns.size() && match.step() instanceof FieldPath.Name key; i++) {
      Column column = json.columns.get(i);
      addMember(
          splice,
          match,
          column.nameBeside(key.name() + suffix),
          valueOf(column, stamp, json.style(), match.isDeclared()));
    }
  }

  private void addMember(Splice splice, Match after, String key, String value) {
    keysByObject = keysByObject == null ? new HashMap<>() : keysByObject;
    Set<String> taken =
        keysByObject.computeIfAbsent(Objects.requireNonNull(after.parent()), TextRewrite::keysOf);
    if (taken.contains(key)) {
      throw OutputException.columnTaken().under(key);
    }
    splice.replace(
        after.end(), after.end(), ("," + JsonString.quote(key) + ":" + value).getBytes(UTF_8));
  }

  private static Set<String> keysOf(Match object) {
    List<String> keys = JsonTree.keysAt(object.text(), object.start(), Limits.VALUES);
    if (keys.size() == Limits.VALUES) {
      throw InputException.overLimit(Limits.VALUES, "values");
    }
    return new HashSet<>(keys);
  }

  static String valueOf(Column column, Stamp stamp, OutputStyle style, boolean isDeclared) {
    Object value = stamp.column(column, style);
    if (value instanceof LocalDate date && isDeclared) {
      // Connect's date type is a count of days.
      return Long.toString(date.toEpochDay());
    }
    return value == null || value instanceof Integer
        ? String.valueOf(value)
        : JsonString.quote(value.toString());
  }

  /** Replaces Connect's schemas. */
  void finish() {
    List<Match> declared = times.matches().declared();
    for (int i = 0; i < declared.size(); i++) {
      Match payload = declared.get(i);
      if (payload.declaration() instanceof ConnectSchema.Envelope envelope) {
        RetypedEnvelope retyped = json.envelopeOf(payload);
        if (retyped.changes()) {
          spliceOf(payload).replace(envelope.start(), envelope.end(), retyped.schema());
        }
      }
    }
  }

  /** Finishes, and returns the new content of each of the record's own strings that changes. */
  public Map<Match, byte[]> finishStrings() {
    finish();
    if (ownStrings == null) {
      return Map.of();
    }
    Map<Match, byte[]> contents = new LinkedHashMap<>();
    ownStrings.forEach((string, content) -> contents.put(string, content.apply()));
    return contents;
  }

  public static OutputException noString() {
    return OutputException.mismatch(
        "", "inline output can replace what `after` finds only in a string; use a path alone");
  }
}
