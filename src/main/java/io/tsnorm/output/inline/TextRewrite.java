package io.tsnorm.output.inline;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tsnorm.config.FieldPath;
import io.tsnorm.config.OutputStyle.Column;
import io.tsnorm.extract.Edit;
import io.tsnorm.extract.Edits;
import io.tsnorm.extract.Match;
import io.tsnorm.extract.Stamp;
import io.tsnorm.extract.Value;
import io.tsnorm.input.json.ConnectSchema;
import io.tsnorm.output.Event;
import io.tsnorm.text.SafeText;
import io.tsnorm.type.OutputException;
import io.tsnorm.type.Target;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Carries out the edits in the texts of one record: a JSON record itself, and the contents of the
 * strings in a record of any format.
 */
final class TextRewrite {
  private static final byte[] NULL = "null".getBytes(UTF_8);

  private final JsonRewriter json;
  private final Event event;
  // Null if the record is not JSON. Its own strings are then texts of their own.
  private final @Nullable Splice whole;
  private @Nullable Map<Match, Splice> ownStrings;
  private @Nullable Map<Splice, JsonColumns> columnsByText;

  TextRewrite(JsonRewriter json, Event event, @Nullable Splice whole) {
    this.json = json;
    this.event = event;
    this.whole = whole;
  }

  /** Takes the edit of a value of JSON. */
  void apply(Edit edit) {
    Match match = edit.match();
    Splice splice = spliceOf(match);
    Stamp stamp = edit.stamp();
    String emptied = edit.emptied();
    if (stamp != null && (edit.isRetyped() || !match.isDeclared())) {
      splice.replace(match.start(), match.end(), json.times.json(stamp));
      addColumns(splice, match, "", stamp);
    } else if (stamp != null) {
      String text = Splice.quote(new String(json.times.text(stamp), UTF_8));
      splice.replace(match.start(), match.end(), text.getBytes(UTF_8));
    } else if (emptied != null) {
      empty(edit, emptied, splice);
    }
    for (Stamp piece : edit.words()) {
      replaceWords(match, piece);
      addColumns(splice, match, Target.suffixOf(piece.field()), piece);
    }
  }

  /** Takes the edit of a string that stands in a record of another format. */
  void applyToContent(Edit edit) {
    Stamp stamp = edit.stamp();
    if (stamp != null) {
      Splice content = contentOf(edit.match(), new byte[0]);
      content.replace(0, content.text().length, json.times.text(stamp));
    } else {
      edit.words().forEach(piece -> replaceWords(edit.match(), piece));
    }
  }

  private void replaceWords(Match string, Stamp piece) {
    Value range = Edits.wordsOf(piece);
    contentOf(string, range.bytes())
        .replace(range.offset(), range.offset() + range.length(), json.times.text(piece));
  }

  /** A placeholder or a skipped value does not fit the new type in Connect's schema. */
  private void empty(Edit edit, String value, Splice splice) {
    Match match = edit.match();
    String key = match.step() instanceof FieldPath.Name name ? name.name() : "";
    if (json.envelopeOf(match.declaredBy(), event).keepsDefault(edit.plan())) {
      throw OutputException.mismatch(
              "",
              "is empty, and Connect would read a null there as the field's default; to drop that default, set on.invalid=skip or null.values for the field")
          .under(SafeText.escape(key, 80));
    }
    splice.replace(match.start(), match.end(), NULL);
    if (json.columns.contains(Column.ORIGINAL)) {
      String member =
          "," + Splice.quote(Column.ORIGINAL.nameBeside(key)) + ":" + Splice.quote(value);
      splice.replace(match.end(), match.end(), member.getBytes(UTF_8));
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
      throw OutputException.mismatch(
          "", "inline output can replace what `after` finds only in a string; use a path alone");
    }
    return spliceOf(string).inString(string.start(), content);
  }

  private void addColumns(Splice splice, Match match, String suffix, Stamp stamp) {
    if (!json.columns.isEmpty()) {
      columnsByText = columnsByText == null ? new LinkedHashMap<>() : columnsByText;
      columnsByText
          .computeIfAbsent(splice, text -> new JsonColumns(json.columns, text))
          .add(match.start(), suffix, stamp);
    }
  }

  /** Adds Connect's schemas and the columns. */
  void finish() {
    List<Match> declared = event.times().matches().declared();
    for (int i = 0; i < declared.size(); i++) {
      Match payload = declared.get(i);
      if (payload.declaration() instanceof ConnectSchema.Envelope envelope) {
        byte[] schema = json.envelopeOf(payload, event).schema();
        spliceOf(payload).replace(envelope.start(), envelope.end(), schema);
      }
    }
    if (columnsByText != null) {
      columnsByText.values().forEach(JsonColumns::write);
    }
  }

  /** Finishes, and hands over the new content of each of the record's own strings. */
  void finishStrings(BiConsumer<Match, byte[]> action) {
    finish();
    if (ownStrings != null) {
      ownStrings.forEach((string, content) -> action.accept(string, content.apply()));
    }
  }
}
