package io.tsnorm.file;

import io.tsnorm.config.FormatOptions.ProtobufOptions;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.extract.Limits;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Cuts a file of Protobuf messages, each behind its length as a varint, into records. */
final class DelimitedFile implements RecordFile {
  private final InputStream in;
  private long count;

  DelimitedFile(InputStream in, SourceConfig source) throws IOException {
    if (ProtobufOptions.of(source).descriptor() == null) {
      throw new IOException(
          "it is read without a registry, so Protobuf needs %1$sinput.descriptor and %1$sinput.message"
              .formatted(source.keyPrefix()));
    }
    this.in = in;
  }

  @Override
  public @Nullable Entry next() throws IOException {
    long length = 0;
    int next = 0x80;
    for (int shift = 0; next >= 0x80; shift += 7) {
      next = in.read();
      if (next < 0 && shift == 0) {
        return null;
      }
      if (next < 0) {
        throw damaged("is cut short");
      }
      length |= (next & 0x7fL) << shift;
      if (length > Integer.MAX_VALUE || shift >= Integer.SIZE) {
        throw damaged("claims more bytes than Protobuf allows");
      }
    }
    // Just enough of a message that is too long for the pipeline to refuse it as such.
    byte[] value = in.readNBytes((int) Math.min(length, Limits.RECORD_BYTES + 1));
    // A pipe cannot skip.
    for (long left = length - value.length; left > 0; ) {
      int passed = in.readNBytes((int) Math.min(left, Limits.RECORD_BYTES)).length;
      if (passed == 0) {
        throw damaged("is cut short");
      }
      left -= passed;
    }
    return new Entry(++count, value);
  }

  private IOException damaged(String fault) {
    return new IOException(
        "its message %d %s; each must follow its length, as writeDelimitedTo writes them"
            .formatted(count + 1, fault));
  }
}
