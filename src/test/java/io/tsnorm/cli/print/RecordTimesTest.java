package io.tsnorm.cli.print;

import static org.assertj.core.api.Assertions.assertThat;

import io.tsnorm.config.OutputStyle;
import io.tsnorm.config.PipelineConfig;
import io.tsnorm.config.Problems;
import io.tsnorm.config.Settings;
import io.tsnorm.output.avro.TimestampTypes;
import java.io.IOException;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.DecoderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordTimesTest {
  // 2024-05-04T10:00:00Z
  private static final long MILLIS = 1_714_816_800_000L;
  private static final String INSTANT = "{'type':'long','logicalType':'timestamp-millis'}";
  private static final String TYPED = "output.shape=typed output.schema=a.avsc path=ts";

  /** Takes a record's fields and its value in Avro's JSON, both with single quotes. */
  private static RecordTimes times(String settings, String fields, String json) throws IOException {
    PipelineConfig config =
        Settings.load(List.of(), List.of(settings.split(" "))).pipeline(new Problems());
    Schema schema =
        new Schema.Parser()
            .parse(("{'type':'record','name':'R','fields':[" + fields + "]}").replace('\'', '"'));
    Object value =
        new GenericDatumReader<>(schema)
            .read(null, DecoderFactory.get().jsonDecoder(schema, json.replace('\'', '"')));
    return new RecordTimes(config, schema, value, List.of());
  }

  private static String field(String name, String type) {
    return "{'name':'" + name + "','type':" + type + "}";
  }

  @Test
  void findsTimesInArraysAndMapsAndKnowsTheMainOne() throws IOException {
    RecordTimes times =
        times(
            TYPED,
            String.join(
                ",",
                field("seen", "{'type':'array','items':" + INSTANT + "}"),
                field("other_times", "{'type':'map','values':" + INSTANT + "}"),
                field("id", "'long'"),
                field("time", INSTANT)),
            "{'seen':[-1],'other_times':{'paid':0},'id':5,'time':" + MILLIS + "}");

    assertThat(times.all())
        .map(found -> found.path() + " " + found.time().utc())
        .containsExactly(
            "seen[0] 1969-12-31T23:59:59.999Z",
            "paid 1970-01-01T00:00:00Z",
            "time 2024-05-04T10:00:00Z");
    assertThat(times.main()).isEqualTo(times.all().get(2));
  }

  @ParameterizedTest
  @CsvSource({
    "timestamp-millis,'offset,flags',7200,2024-05-04T10:00:00Z,UTC+2",
    "timestamp-millis,'offset,flags',0,2024-05-04T10:00:00Z,UTC",
    "timestamp-millis,offset,0,2024-05-04T10:00:00Z,UTC?",
    "timestamp-millis,flags,7200,2024-05-04T10:00:00Z,''",
    "local-timestamp-millis,offset,7200,2024-05-04T08:00:00Z,UTC+2",
    "local-timestamp-millis,flags,7200,2024-05-04T10:00:00 local,''"
  })
  void claimsOnlyWhatTheColumnsHold(
      String type, String columns, int offset, String utc, String shown) throws IOException {
    RecordTimes times =
        times(
            TYPED + " output.columns=original," + columns,
            String.join(
                ",",
                field("time", INSTANT.replace("timestamp-millis", type)),
                field("time_offset", "'int'"),
                field("time_flags", "'string'"),
                field("time_original", "'string'")),
            "{'time':%s,'time_offset':%s,'time_flags':'DST_GAP,LEAP_SECOND','time_original':'x'}"
                .formatted(MILLIS, offset));

    List<String> flags = columns.contains("flags") ? List.of("DST_GAP", "LEAP_SECOND") : List.of();
    assertThat(times.all())
        .map(RecordTimes.Found::time)
        .containsExactly(new TimeRow("x", utc, shown, "", flags));
  }

  @Test
  void inlineAvroShowsWhatTheJobWroteAndItsPathNamesTheMainOne() throws IOException {
    String ours = TimestampTypes.of(OutputStyle.Precision.MILLIS).toString();
    RecordTimes times =
        times(
            "output.shape=inline input.format=avro path=created field.paid.path=paid",
            String.join(",", field("time", INSTANT), field("paid", ours), field("created", ours)),
            "{'time':1,'paid':2,'created':3}");

    assertThat(times.all()).map(RecordTimes.Found::path).containsExactly("paid", "created");
    assertThat(times.main()).isEqualTo(times.all().get(1));
  }
}
