package io.tsnorm.config;

import io.tsnorm.encoding.internal.ReadDefaults;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every {@code tsnorm.} setting. This one list drives the checks, the defaults and the docs. */
enum Setting {
  OUTPUT_TOPIC(Scope.JOB, "output.topic", "", "Where normalized records go. Required."),
  DEAD_LETTER_TOPIC(Scope.JOB, "dead.letter.topic", "", "Where refused records go. Required."),
  CREATE_TOPICS(
      Scope.JOB,
      "create.topics",
      List.of("true", "false"),
      "Create those two topics if they are missing, [modelled on the inputs](topics.md)."),
  OUTPUT_RECORD_TIMESTAMP(
      Scope.JOB,
      "output.record.timestamp",
      List.of("input", "event"),
      "The Kafka timestamp of an output record: the input record's, or the normalized time."
          + " Retention counts from it, so under `event` old events can be deleted at once."),
  OUTPUT_PARTITION(
      Scope.JOB,
      "output.partition",
      List.of("key", "input"),
      "The partition of a record: the one that Kafka's Java client gives its key, or the number"
          + " that it had in the input. Records without a key always keep their number."),
  OUTPUT_SHAPE(
      Scope.JOB,
      "output.shape",
      Stream.of(PipelineConfig.Shape.values()).map(PipelineConfig.Shape::id).toList(),
      "The [shape](output.md) of output records: `NormalizedEvent` around the input value, Avro with a column for each field, or the input's own record with its timestamps replaced."),
  OUTPUT_ENCODING(
      Scope.JOB,
      "output.encoding",
      "rfc3339",
      "For inline JSON: the [encoding](encodings.md) that timestamps are written in. Numbers are written without quotes."),
  OUTPUT_PRECISION(
      Scope.JOB,
      "output.precision",
      List.of("micros", "seconds", "millis", "nanos"),
      "How many digits of a second inline output keeps. In Avro it picks the logical type. In typed output it applies only if you set it."),
  OUTPUT_ZONE(
      Scope.JOB,
      "output.zone",
      List.of("UTC", "sender"),
      "For inline JSON: whether text shows the time in UTC, or with the offset that it came with."),
  OUTPUT_COLUMNS(
      Scope.JOB,
      "output.columns",
      "",
      "Any of `offset`, `packed`, `flags` and `original`, separated by commas. Each adds a field such as `ts_offset` beside every timestamp."),
  OUTPUT_SCHEMA(
      Scope.JOB,
      "output.schema",
      "",
      "The `.avsc` file that typed output fills from JSON, CSV or `kv`. A relative path is looked up beside the"
          + " settings file first."),
  OUTPUT_SERIALIZER(
      Scope.JOB,
      "output.serializer",
      "",
      "A Kafka `Serializer` class for `GenericRecord` that replaces the built-in registry client."),
  ZONE_RULES(
      Scope.JOB,
      "zone.rules",
      ReadDefaults.text("zone.rules"),
      "Where [zone rules](zones.md) come from: `bundled`, `jdk`, the `newest` of those two, or a"
          + " folder of TZif files."),
  HTTP_LISTEN(
      Scope.JOB,
      "http.listen",
      "",
      "`HOST:PORT` for `/metrics`, `/health/live` and `/health/ready`; a port alone means"
          + " 127.0.0.1. Off by default."),
  LOG_LEVEL(
      Scope.JOB,
      "log.level",
      List.of("info", "off", "error", "warn", "debug"),
      "How much `run` logs of its own."),
  LOG_KAFKA_LEVEL(
      Scope.JOB,
      "log.kafka.level",
      List.of("warn", "off", "error", "info", "debug"),
      "How much Kafka's libraries log under `run`."),
  LOG_FORMAT(
      Scope.JOB, "log.format", List.of("text", "json"), "Lines of text, or a JSON object a line."),

  INPUT_TOPICS(Scope.SOURCE, "input.topics", "", "Topics to read, separated by commas."),
  INPUT_PATTERN(
      Scope.SOURCE,
      "input.pattern",
      "",
      "Instead of `input.topics`: a Java regular expression that matches whole topic names."),
  INPUT_FORMAT(
      Scope.SOURCE,
      "input.format",
      Stream.of(SourceConfig.Format.values()).map(SourceConfig.Format::id).toList(),
      "The format of record values."),
  INPUT_CHARSET(
      Scope.SOURCE,
      "input.charset",
      "",
      "The code page of text that has no byte-order mark, such as `windows-1252`. Else UTF-8."),
  INPUT_DESERIALIZER(
      Scope.SOURCE,
      "input.deserializer",
      "",
      "For `avro`: a Kafka `Deserializer` class for `GenericRecord` that replaces the built-in"
          + " registry client."),
  INPUT_DESCRIPTOR(
      Scope.SOURCE,
      "input.descriptor",
      "",
      "For `protobuf` without a schema id: the file that `protoc --include_imports --descriptor_set_out` writes. A relative path is looked up beside the settings file first."),
  INPUT_MESSAGE(
      Scope.SOURCE,
      "input.message",
      "",
      "With `input.descriptor`: the full name of the message that each value holds."),
  SPLIT(
      Scope.SOURCE,
      "split",
      List.of("none", "members", "lines"),
      "Makes an event of each match of the `[*]` in `path`, or of each line of a value; see [batches](batches.md)."),
  REGEX(
      Scope.SOURCE,
      "regex",
      "",
      "For `text`: an RE2 expression whose first group is the timestamp. Else the whole value is."),
  CSV_COLUMNS(Scope.SOURCE, "csv.columns", "", "For `csv`: column names, separated by commas."),
  CSV_DELIMITER(
      Scope.SOURCE,
      "csv.delimiter",
      "",
      "For `csv`: one character, or `tab`. Else a comma on a topic, and detected in a file."),

  PATH(
      Scope.FINDING,
      "path",
      "",
      "Where the timestamp is: `a.b`, `a[0].b`, `a[\"x.y\"]`, `header:NAME`, `key:`; `a,b` for the"
          + " first present; `a + b` joined by a space; in a further field also `a[*].b` and `**.*_at`; for `csv`"
          + " a column's name, or its number from 1. Required, except for `text`."),
  AFTER(
      Scope.FINDING,
      "after",
      "",
      "For a time inside text: an RE2 expression that ends where the timestamp starts; more as `after.1`, `after.2` and so on, tried in order. Further fields do not inherit it."),
  ZONE_PATH(
      Scope.FINDING, "zone.path", "", "A path to the record's own zone, which wins over `zone`."),
  ZONE_PATH_UNIT(
      Scope.FINDING,
      "zone.path.unit",
      "",
      List.of("minutes", "seconds", "hours", "minutes-west"),
      "What a number at `zone.path` counts, ahead of UTC; `minutes-west` counts behind it, as"
          + " JavaScript and Windows do. Without it such a number is refused."),
  CLOCK(
      Scope.FINDING,
      "clock",
      "",
      "`HHmmss` or `HHmm`: in `a + b`, `b` is a time of day held as a number, which may have lost"
          + " its leading zeros. `a` is then read alone, by `encoding`."),
  NULL_VALUES(
      Scope.FINDING,
      "null.values",
      "",
      "Placeholders that mean absent, such as `0,0000-00-00,infinity`."),
  ON_MISSING(
      Scope.FINDING,
      "on.missing",
      List.of("reject", "skip", "record-time"),
      "What an absent timestamp leads to. `skip` is for further fields, and is their default."),
  ON_DUPLICATE(
      Scope.FINDING,
      "on.duplicate",
      List.of("reject", "first", "last"),
      "What a key that stands twice, with different values, leads to."),
  ON_INVALID(
      Scope.FINDING,
      "on.invalid",
      List.of("reject", "skip"),
      "For a further field only: `skip` leaves out a value that cannot be read, and flags the main"
          + " timestamp `FIELD_SKIPPED`."),

  ENCODING(
      "encoding",
      "[Encodings](encodings.md) to try in order. Among several numeric ones `auto.range` decides."),
  PATTERN(
      "pattern",
      "java.time letters, or strptime if it has `%`; more as `pattern.1`, `pattern.2` and so on,"
          + " tried in order. Makes `pattern` the default encoding."),
  LOCALE("locale", "The language of month and day names."),
  ZONE("zone", "The zone of values that name none: an IANA id, a Windows zone name or an offset."),
  ZONE_ABBREVIATIONS(
      "zone.abbreviations", "What abbreviations mean, such as `IST=Asia/Kolkata,CST=-06:00`."),
  ZONE_OVERRIDE(
      "zone.override", "Keep a value's wall time, and use `zone` in place of its own offset."),
  DATE_ORDER(
      "date.order", "`DMY`, `MDY` or `YMD`, for dates such as 04/05/2024. Binding when set."),
  DST_GAP(
      "dst.gap",
      "For a wall time that the zone skipped: `reject`, or `shift` forward by the gap's length."),
  DST_OVERLAP(
      "dst.overlap",
      "For a wall time that came twice: `earlier`, `later`, `reject`, or `nearest` the record"
          + " timestamp if within an hour of it, else the earlier."),
  YEAR_PIVOT("year.pivot", "The first year of the two-digit window."),
  AUTO_RANGE("auto.range", "Where a bare number must land for its unit to be inferred."),
  VALID_RANGE(
      "valid.range", "Instants outside it are refused. The end is excluded. It may be widened."),
  MAX_AHEAD(
      "max.ahead",
      "Refuse times further than this ISO duration after the record timestamp, such as `PT1H`."),
  MAX_BEHIND("max.behind", "The same, before the record timestamp."),
  EPOCH_LOCAL("epoch.local", "Epoch counts run on the local clock of `zone`."),
  TM_LENIENT("tm.lenient", "Out-of-range `struct tm` fields carry over, as in `timegm`.");

  static final String PREFIX = "tsnorm.";

  /** Where a key may stand, and who reads its value. */
  enum Scope {
    /** Only at the top level. */
    JOB,
    /** At the top level or in a source. */
    SOURCE,
    /** At any level; says where a value is. */
    FINDING,
    /** At any level; says how a value is read, and is parsed by {@code ReadOptions}. */
    READING
  }

  final Scope scope;
  final String key;
  final String defaultValue;
  final String doc;

  @SuppressWarnings("ImmutableEnumChecker") // Always a List.of.
  final List<String> choices;

  Setting(Scope scope, String key, String defaultValue, String doc) {
    this(scope, key, defaultValue, List.of(), doc);
  }

  /** A reading key, which has the same default here as in the library. */
  Setting(String key, String doc) {
    this(Scope.READING, key, ReadDefaults.text(key), doc);
  }

  /** A setting with a closed set of values, of which the first is the default. */
  Setting(Scope scope, String key, List<String> choices, String doc) {
    this(scope, key, choices.get(0), choices, doc);
  }

  Setting(Scope scope, String key, String defaultValue, List<String> choices, String doc) {
    this.scope = scope;
    this.key = key;
    this.defaultValue = defaultValue;
    this.choices = choices;
    this.doc = doc;
  }

  /** Returns the setting for a key that has no prefix and no level, or null. */
  static @Nullable Setting find(String key) {
    if (key.matches("pattern\\.\\d{1,4}")) {
      return PATTERN;
    }
    if (key.matches("after\\.\\d{1,4}")) {
      return AFTER;
    }
    for (Setting setting : values()) {
      if (setting.key.equals(key)) {
        return setting;
      }
    }
    return null;
  }

  String fullKey() {
    return PREFIX + key;
  }
}
