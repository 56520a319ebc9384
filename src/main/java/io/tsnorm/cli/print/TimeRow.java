package io.tsnorm.cli.print;

import io.tsnorm.encoding.Flag;
import io.tsnorm.encoding.Reading;
import io.tsnorm.time.Offsets;
import java.util.List;

/** One timestamp as the table's cells, not yet escaped. A cell is empty if nothing is known. */
record TimeRow(String value, String utc, String offset, String encoding, List<String> flags) {
  /** Stands for a main timestamp that a record does not have. */
  static final TimeRow NONE = new TimeRow("", "-", "", "", List.of());

  static TimeRow of(Reading reading) {
    return new TimeRow(
        reading.original(),
        reading.time().toInstant().toString(),
        Offsets.shortText(reading.time().offsetSeconds()),
        reading.encoding().id(),
        reading.flags().stream().map(Flag::name).toList());
  }

  String encodingAndFlags() {
    return (encoding + " " + String.join(" ", flags)).strip();
  }
}
