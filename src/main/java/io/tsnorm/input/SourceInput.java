package io.tsnorm.input;

import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.extract.Finder;
import io.tsnorm.extract.InputException;
import io.tsnorm.extract.Limits;
import io.tsnorm.extract.Matches;
import io.tsnorm.extract.Value;
import io.tsnorm.path.Route;
import java.util.List;
import java.util.Objects;

/** Finds what a source's paths point at in a record: in its value, key and headers. Not shared. */
public final class SourceInput implements AutoCloseable {
  private final Finder finder;
  private final RecordReader reader;
  private final List<Route> outside;

  /** Takes whether the timestamps are to be replaced where they stand. */
  public SourceInput(SourceConfig source, ReadContext context, boolean inPlace) {
    finder = InputFormat.finderOf(source, inPlace);
    reader = InputFormat.of(source).newReader(source, context);
    outside = finder.routes().outsideTheValue();
  }

  public Finder finder() {
    return finder;
  }

  /** See {@link RecordReader#start}. */
  public void start() {
    reader.start();
  }

  /** Fills new matches from a record that has a value, and fails as {@link RecordReader#read}. */
  public Payload read(InputRecord record, Matches matches) {
    Payload payload = reader.read(record, valueOf(record), matches.top());
    for (int i = 0; i < outside.size(); i++) {
      Route route = outside.get(i);
      List<Step> header = route.selector().steps();
      byte[] bytes =
          header.isEmpty() ? record.key() : record.header(((FieldPath.Name) header.get(0)).name());
      if (bytes != null) {
        matches.foundOutside(route, Value.ofBytes(bytes, 0, bytes.length));
      }
    }
    return payload;
  }

  static byte[] valueOf(InputRecord record) {
    byte[] value = Objects.requireNonNull(record.value());
    if (value.length > Limits.RECORD_BYTES) {
      throw new InputException(
          ErrorCode.TOO_LARGE, "the value has more than " + Limits.RECORD_BYTES + " bytes");
    }
    return value;
  }

  @Override
  public void close() {
    reader.close();
  }
}
