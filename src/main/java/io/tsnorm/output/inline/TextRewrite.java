package io.tsnorm.output.inline;

import io.tsnorm.config.OutputStyle;
import io.tsnorm.extract.Place;
import io.tsnorm.output.OutputException;
import io.tsnorm.output.Stamp;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Replaces the timestamps of one text: a JSON record, or the content of a string in Avro. It serves
 * one record.
 */
final class TextRewrite {
  private final Splice whole;
  private final boolean isAvroString;
  private final TimeText times;
  private final List<OutputStyle.Column> columns;
  private @Nullable Map<Splice, JsonColumns> columnsByText;

  TextRewrite(byte[] text, boolean isAvroString, TimeText times, List<OutputStyle.Column> columns) {
    whole = new Splice(text);
    this.isAvroString = isAvroString;
    this.times = times;
    this.columns = columns;
  }

  /** Returns the changes to the text itself. */
  Splice splice() {
    return whole;
  }

  /** Writes a timestamp in one of its places. */
  void replace(Stamp stamp, Place place) {
    Splice splice = spliceAround(place);
    if (!place.isInWords()) {
      splice.replace(place.start(), place.end(), times.json(stamp));
      addColumns(splice, place, "", stamp);
      return;
    }
    splice.replace(place.start(), place.end(), times.text(stamp));
    Place string = Objects.requireNonNull(place.string());
    // The columns of an Avro string are fields of its record.
    if (!isAvroString || string.string() != null) {
      addColumns(spliceAround(string), string, JsonColumns.suffixOf(stamp.field(), true), stamp);
    }
  }

  private Splice spliceAround(Place place) {
    Place string = place.string();
    if (string == null || (isAvroString && string.string() == null)) {
      return whole;
    }
    if (string.text()[string.start()] != '"') {
      throw OutputException.mismatch(
          "", "inline output can replace what `after` finds only in a string; use a path alone");
    }
    return spliceAround(string).inString(string.start(), place.text());
  }

  private void addColumns(Splice splice, Place place, String suffix, Stamp stamp) {
    if (!columns.isEmpty()) {
      columnsByText = columnsByText == null ? new LinkedHashMap<>() : columnsByText;
      columnsByText
          .computeIfAbsent(splice, text -> new JsonColumns(columns, text))
          .add(place.start(), suffix, stamp);
    }
  }

  byte[] finish() {
    if (columnsByText != null) {
      columnsByText.values().forEach(JsonColumns::write);
    }
    return whole.apply();
  }
}
