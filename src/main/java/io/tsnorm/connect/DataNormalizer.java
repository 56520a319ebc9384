package io.tsnorm.connect;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.config.FieldPath;
import io.tsnorm.config.FieldPath.Step;
import io.tsnorm.config.SourceConfig;
import io.tsnorm.config.TransformConfig;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.extract.Extractor;
import io.tsnorm.extract.Finder;
import io.tsnorm.extract.InputException;
import io.tsnorm.extract.Matches;
import io.tsnorm.extract.Outline;
import io.tsnorm.extract.Refusal;
import io.tsnorm.extract.Stamp;
import io.tsnorm.extract.Times;
import io.tsnorm.extract.Value;
import io.tsnorm.extract.ValueScanner;
import io.tsnorm.json.JsonRewriter;
import io.tsnorm.path.PathState;
import io.tsnorm.path.Route;
import io.tsnorm.text.BoundedCache;
import io.tsnorm.text.SafeText;
import io.tsnorm.type.OutputException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.errors.DataException;
import org.apache.kafka.connect.header.Header;
import org.jspecify.annotations.Nullable;

/** Runs the core over Connect's own data. Not shared. */
final class DataNormalizer {
  private static final int MAX_SCHEMAS = 2000;
  private static final int MAX_MESSAGE = 1000;
  private static final Step PAYLOAD = new FieldPath.Name(TransformConfig.VALUE);
  private static final Outline NO_OUTLINE = new Outline() {};

  /** A value or a key once it is normalized, its main timestamp and all its flags. */
  record Result(@Nullable Schema schema, @Nullable Object data, @Nullable Stamp main, int flags) {}

  record Known(RetypedStruct retyped, RowCopy shortCut) {}

  private final SourceConfig source;
  private final Finder finder;
  private final List<Route> outside;
  private final Extractor extractor;
  private final JsonRewriter json;
  private final DataTimes writer;
  private final BoundedCache<Schema, Known> schemas = new BoundedCache<>(MAX_SCHEMAS);
  private final Map<FieldConfig, ValueScanner> scanners = new HashMap<>();

  /**
   * Takes whether the data has a field {@code payload}. If not, a path may start with that word.
   */
  DataNormalizer(TransformConfig config, boolean hasPayload) {
    source = config.source();
    finder =
        Finder.of(
            source,
            selector -> {
              List<Step> steps = selector.steps();
              return !hasPayload && steps.indexOf(PAYLOAD) == 0
                  ? steps.subList(1, steps.size())
                  : steps;
            },
            true);
    outside = finder.routes().outsideTheValue();
    extractor = new Extractor(source, finder);
    json = new JsonRewriter(config.style());
    writer = new DataTimes(config.style(), json.times());
  }

  static boolean hasPayload(Object data) {
    return data instanceof Struct struct
        ? struct.schema().field(TransformConfig.VALUE) != null
        : data instanceof Map<?, ?> map
            && map.keySet().stream().anyMatch(TransformConfig.VALUE::equals);
  }

  /** Takes the record's value or key, with its schema if it has one. */
  Result normalize(ConnectRecord<?> record, @Nullable Schema declared, Object data) {
    try {
      // A struct's fields are those of its own schema, whatever the record declares.
      Schema schema = data instanceof Struct struct ? struct.schema() : declared;
      long recordTime = record.timestamp() == null ? -1 : record.timestamp();
      Known known = schema == null ? null : known(schema);
      Result copied = known == null ? null : known.shortCut().apply(data, recordTime);
      if (copied != null) {
        return copied;
      }
      RetypedStruct retyped = known == null ? null : known.retyped();
      Matches matches = new Matches(finder);
      if (retyped != null) {
        matches.top().declare(retyped);
      }
      DataWalker walker = new DataWalker();
      DataWalker.Node top = walker.walk(data, matches.top());
      for (int i = 0; i < outside.size(); i++) {
        findOutside(outside.get(i), record, matches);
      }
      Times times = new Times(matches, recordTime, NO_OUTLINE);
      Refusal why = extractor.read(times);
      if (why != null) {
        throw refusal(why.code(), messageOf(why, data));
      }
      Object output = new DataRewrite(times, retyped, json, writer).apply(top, walker);
      return new Result(
          retyped == null ? null : retyped.schema(), output, times.mainIfAny(), times.flags());
    } catch (InputException e) {
      throw refusal(e.code(), String.valueOf(e.getMessage()));
    } catch (OutputException e) {
      throw refusal(e.code(), e.getMessage());
    }
  }

  Known known(Schema schema) {
    Known known = schemas.get(schema);
    if (known == null) {
      PathState start = finder.routes().start();
      RetypedStruct retyped = new RetypedStruct(schema, source, start, writer);
      known = new Known(retyped, new RowCopy(retyped, source, start, writer, this::scannerOf));
      schemas.put(schema, known, 1);
    }
    return known;
  }

  private ValueScanner scannerOf(FieldConfig field) {
    return scanners.computeIfAbsent(
        field, own -> new ValueScanner(own.options(), own.namesEncoding()));
  }

  private static void findOutside(Route route, ConnectRecord<?> record, Matches matches) {
    Schema schema = record.keySchema();
    Object data = record.key();
    if (route.selector().root() == FieldPath.Root.HEADER) {
      String name = ((FieldPath.Name) route.selector().steps().get(0)).name();
      Header header = record.headers().lastWithName(name);
      schema = header == null ? null : header.schema();
      data = header == null ? null : header.value();
    }
    if (data instanceof byte[] bytes) {
      matches.foundOutside(route, Value.ofBytes(bytes, 0, bytes.length));
    } else if (data != null) {
      matches.foundOutside(
          route, DataValues.of(data, schema == null ? null : ConnectTypes.of(schema)));
    }
  }

  private static String messageOf(Refusal why, Object data) {
    if (!why.field().equals(TransformConfig.VALUE) || hasPayload(data)) {
      return "field " + SafeText.quote(why.field()) + ": " + why.message();
    }
    boolean hasFields = data instanceof Struct || data instanceof Map;
    return (hasFields ? "set path or find=types, or else the whole value is the timestamp: " : "")
        + why.message();
  }

  private static DataException refusal(ErrorCode code, String message) {
    return new DataException(
        code + ": " + SafeText.escape(TransformKeys.withoutPrefix(message), MAX_MESSAGE));
  }
}
