package io.tsnorm.extract;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where a value stands in its record, for output that replaces it there.
 *
 * @param text the record's data, or the content of {@code string}
 * @param string the string that it stands in, or null if it stands in the record itself
 * @param isInWords whether it is a piece of that string's text, and not a value of JSON in it
 * @param twin the next place of a key that stands more than once
 */
@SuppressWarnings("ArrayRecordComponent") // The record's own array, never compared.
public record Place(
    byte[] text,
    int start,
    int end,
    @Nullable Place string,
    boolean isInWords,
    @Nullable Place twin) {
  public Place(byte[] text, int start, int end, @Nullable Place string) {
    this(text, start, end, string, false, null);
  }

  /** Returns this place, followed by others instead of its own twins. */
  Place before(@Nullable Place others) {
    return new Place(text, start, end, string, isInWords, others);
  }

  /** Returns the place of a piece of the string here, and of each twin that is written alike. */
  public Place piece(byte[] content, int from, int length) {
    Place pieces = null;
    for (Place each = this; each != null; each = each.twin) {
      if (Arrays.equals(text, start, end, each.text, each.start, each.end)) {
        pieces = new Place(content, from, from + length, each, true, pieces);
      }
    }
    return Objects.requireNonNull(pieces);
  }

  /** Returns the place in the record itself that holds this one. */
  public Place outermost() {
    Place outer = this;
    while (outer.string != null) {
      outer = outer.string;
    }
    return outer;
  }
}
