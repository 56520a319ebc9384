package io.tsnorm.file;

import io.tsnorm.config.FieldPath;
import io.tsnorm.config.Format;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.extract.Finder;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileConstants;
import org.jspecify.annotations.Nullable;

/** A file, cut as it streams by into the values that a topic would hold. Text comes as UTF-8. */
public interface RecordFile {
  /**
   * One record.
   *
   * @param position the line that it starts on, or its number in a binary file
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Entry(long position, byte[] value) {}

  /** Returns the next record, or null at the end. */
  @Nullable Entry next() throws IOException;

  /** Returns the schema of an Avro file's records. */
  default @Nullable Schema schema() {
    return null;
  }

  /** Returns what a text file was decoded from. */
  default @Nullable Charset charset() {
    return null;
  }

  /** Returns the delimiter and the columns of a CSV file. */
  default @Nullable CsvLayout layout() {
    return null;
  }

  /** Whether records so far were the members of an array, which a topic would hold as one. */
  default boolean hasCutAnArray() {
    return false;
  }

  /** Opens a stream, which stays the caller's to close, in the source's format. */
  static RecordFile open(InputStream stream, SourceConfig source) throws IOException {
    BufferedInputStream in = new BufferedInputStream(stream);
    in.mark(DataFileConstants.MAGIC.length);
    byte[] head = in.readNBytes(DataFileConstants.MAGIC.length);
    in.reset();
    String setting = source.keyPrefix() + "input.format";
    if (isAvro(head) != (source.format() == Format.AVRO)) {
      throw new IOException(
          isAvro(head)
              ? "it is an Avro container file; set " + setting + "=avro"
              : "it is not an Avro container file, as " + setting + " says");
    }
    String packing = packing(head);
    if (packing != null) {
      throw new IOException("it is " + packing);
    }
    return switch (source.format()) {
      case AVRO -> new AvroFile(in);
      case PROTOBUF -> new DelimitedFile(in, source);
      case CSV -> new CsvFile(new TextFile(in, source.decoding().charset()), source);
      case JSON ->
          new JsonFile(new TextFile(in, source.decoding().charset()), !readsArrays(source));
      case TEXT, KV -> new LineFile(new TextFile(in, source.decoding().charset()));
    };
  }

  /** Whether a file that starts with these bytes is an Avro container. */
  static boolean isAvro(byte[] head) {
    return Arrays.equals(Arrays.copyOf(head, 4), DataFileConstants.MAGIC);
  }

  private static @Nullable String packing(byte[] head) {
    if (Arrays.equals(head, new byte[] {'P', 'K', 3, 4})) {
      return "a ZIP archive, as .xlsx files are; unpack it, or export the sheet as CSV";
    }
    boolean gzip = head.length > 1 && head[0] == 0x1f && head[1] == (byte) 0x8b;
    return gzip ? "compressed with gzip; pipe it through gunzip, and give - as the file" : null;
  }

  /** Where a path starts with an index, an array is one record and not a list of them. */
  private static boolean readsArrays(SourceConfig source) {
    return Stream.concat(
            Stream.of(source.batch()),
            Finder.selectorsOf(source).stream().map(FieldPath.Selector::steps))
        .flatMap(steps -> steps.stream().limit(1))
        .anyMatch(step -> step instanceof FieldPath.Each || step instanceof FieldPath.Index);
  }

  /** Returns the source that reads this file's records. */
  default SourceConfig adapt(SourceConfig source) {
    return source.transcodedFrom(charset());
  }
}
