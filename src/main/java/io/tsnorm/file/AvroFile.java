package io.tsnorm.file;

import io.tsnorm.config.FormatOptions.AvroOptions;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.input.avro.DatumSkipper;
import io.tsnorm.registry.WireFormat;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.generic.GenericDatumReader;
import org.jspecify.annotations.Nullable;

/** Cuts an Avro container file into records, each framed as it would be on a topic, with id 0. */
final class AvroFile implements RecordFile {
  private final DataFileStream<Object> container;
  private byte[] block = new byte[0];
  private DatumSkipper records = new DatumSkipper(block);
  private long leftInBlock;
  private long count;

  AvroFile(InputStream in) throws IOException {
    try {
      container = new DataFileStream<>(in, new GenericDatumReader<>());
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      throw damaged(e);
    }
  }

  @Override
  public Schema schema() {
    return container.getSchema();
  }

  /** The file has the schema, so a user's deserializer, which would ask a registry, has no part. */
  @Override
  public SourceConfig adapt(SourceConfig source) {
    return source.withOptions(new AvroOptions(null));
  }

  @Override
  public @Nullable Entry next() throws IOException {
    try {
      while (leftInBlock <= 0) {
        if (!container.hasNext()) {
          // Avro takes a file that stops inside a block for one that has ended, but only once.
          if (container.hasNext()) {
            throw new EOFException("it is cut short");
          }
          return null;
        }
        leftInBlock = container.getBlockCount();
        ByteBuffer data = container.nextBlock();
        block = new byte[data.remaining()];
        data.get(block);
        records = new DatumSkipper(block);
      }
      int start = records.position();
      records.skip(schema());
      int length = records.position() - start;
      leftInBlock--;
      byte[] value = new byte[WireFormat.PREFIX_LENGTH + length];
      System.arraycopy(block, start, value, WireFormat.PREFIX_LENGTH, length);
      return new Entry(++count, value);
    } catch (IOException | RuntimeException | OutOfMemoryError | NoClassDefFoundError e) {
      // Avro allocates what a block claims as its size, and loads a codec's library on first use.
      throw damaged(e);
    }
  }

  private IOException damaged(Throwable cause) {
    String why = cause.getMessage() == null ? cause.toString() : cause.getMessage();
    return new IOException("the Avro file cannot be read past record " + count + ": " + why, cause);
  }
}
