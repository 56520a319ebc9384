package io.tsnorm.connect;

import io.tsnorm.config.TransformConfig;
import io.tsnorm.extract.FlagNames;
import io.tsnorm.extract.Stamp;
import io.tsnorm.text.Build;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.components.Versioned;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.apache.kafka.connect.errors.DataException;
import org.apache.kafka.connect.header.Header;
import org.apache.kafka.connect.transforms.Transformation;
import org.jspecify.annotations.Nullable;

/**
 * Normalizes the timestamps in a record's value or key, as the job's inline output does. A record
 * that the job would dead-letter raises a {@link DataException} that starts with the code.
 */
public abstract class Normalize<R extends ConnectRecord<R>>
    implements Transformation<R>, Versioned {
  /** The transform for a record's key. It adds its flags to those of the value. */
  public static final class Key<R extends ConnectRecord<R>> extends Normalize<R> {
    public Key() {
      super(true);
    }
  }

  /** The transform for a record's value. */
  public static final class Value<R extends ConnectRecord<R>> extends Normalize<R> {
    public Value() {
      super(false);
    }
  }

  private final boolean isKey;
  private boolean eventTimestamps;
  private @Nullable DataNormalizer plain;
  private @Nullable DataNormalizer withPayload;

  private Normalize(boolean isKey) {
    this.isKey = isKey;
  }

  @Override
  public String version() {
    return Build.version();
  }

  @Override
  public ConfigDef config() {
    return TransformKeys.definition();
  }

  @Override
  public void configure(Map<String, ?> settings) {
    TransformConfig config = TransformKeys.read(settings);
    eventTimestamps = config.eventTimestamps();
    plain = new DataNormalizer(config, false);
    withPayload = new DataNormalizer(config, true);
  }

  @Override
  public R apply(R record) {
    Object data = isKey ? record.key() : record.value();
    if (data == null) {
      return record;
    }
    DataNormalizer normalizer =
        Objects.requireNonNull(
            DataNormalizer.hasPayload(data) ? withPayload : plain,
            "the transform is not configured");
    DataNormalizer.Result result =
        normalizer.normalize(record, isKey ? record.keySchema() : record.valueSchema(), data);
    R output =
        record.newRecord(
            record.topic(),
            record.kafkaPartition(),
            isKey ? result.schema() : record.keySchema(),
            isKey ? result.data() : record.key(),
            isKey ? record.valueSchema() : result.schema(),
            isKey ? record.value() : result.data(),
            timestampOf(record, result.main()));
    setFlags(output, result.flags());
    return output;
  }

  /** Kafka has no timestamps before 1970. */
  private @Nullable Long timestampOf(R record, @Nullable Stamp main) {
    return eventTimestamps && main != null && main.epochSecond() >= 0
        ? Long.valueOf(main.count(1_000_000, 0))
        : record.timestamp();
  }

  /** The record is new, and has a copy of the input's headers. */
  private void setFlags(R output, int own) {
    int flags = own;
    Header earlier = output.headers().lastWithName(FlagNames.HEADER);
    if (earlier != null) {
      flags |= isKey ? FlagNames.parse(String.valueOf(earlier.value())) : 0;
      output.headers().remove(FlagNames.HEADER);
    }
    if (flags != 0) {
      output.headers().addString(FlagNames.HEADER, FlagNames.text(flags));
    }
  }

  @Override
  public void close() {}
}
