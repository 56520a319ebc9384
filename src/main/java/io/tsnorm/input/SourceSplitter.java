package io.tsnorm.input;

import io.tsnorm.config.SourceConfig;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/** Turns a source's records into their events, each with its record's key and headers. */
public final class SourceSplitter {
  /** The header that holds an event's place in its record, in decimal digits from 0. */
  public static final String INDEX_HEADER = "__tsnorm.index";

  private static final Header[] FIRST_INDEXES =
      IntStream.range(0, 256).mapToObj(SourceSplitter::indexHeader).toArray(Header[]::new);

  private final Splitter splitter;

  public SourceSplitter(SourceConfig source, ReadContext context) {
    splitter = InputFormat.of(source).newSplitter(source, context);
  }

  /**
   * Splits a record that has a value, and fails as {@link Splitter#split} does. An event out of a
   * letter is split again, since the path may now go deeper, but it keeps its place.
   */
  public List<InputRecord> split(InputRecord record) {
    byte[] value = SourceInput.valueOf(record);
    List<Piece> values = splitter.split(record, value);
    if (values == null) {
      return List.of(record);
    }
    Header[] shared = record.headers().toArray();
    long bytes = values.size() * sharedBytes(record.key(), shared);
    List<InputRecord> events = new ArrayList<>(values.size());
    // The last place is for each event's index, unless the record has brought one from a letter.
    Header[] all = Arrays.copyOf(shared, shared.length + (record.isEvent() ? 0 : 1));
    for (Piece each : values) {
      bytes += each.length();
      Pieces.check(bytes);
      int index = record.isEvent() ? record.index() : events.size();
      if (!record.isEvent()) {
        all[shared.length] =
            index < FIRST_INDEXES.length ? FIRST_INDEXES[index] : indexHeader(index);
      }
      events.add(
          new InputRecord(
              record.topic(),
              record.partition(),
              record.offset(),
              record.timestamp(),
              record.key(),
              each.toBytes(),
              new RecordHeaders(all),
              index));
    }
    return events;
  }

  private static Header indexHeader(int index) {
    return new RecordHeader(
        INDEX_HEADER, Integer.toString(index).getBytes(StandardCharsets.US_ASCII));
  }

  /** See {@link Splitter#check}. */
  public void check(InputRecord record) {
    splitter.check(SourceInput.valueOf(record));
  }

  private static long sharedBytes(byte @Nullable [] key, Header[] headers) {
    long bytes = key == null ? 0 : key.length;
    for (Header header : headers) {
      // Even an empty header has a place in each event's list.
      bytes += Long.BYTES + header.key().length();
      bytes += header.value() == null ? 0 : header.value().length;
    }
    return bytes;
  }
}
