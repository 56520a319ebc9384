package io.tsnorm.pipeline;

import io.tsnorm.config.FieldConfig;
import io.tsnorm.config.FieldPath;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.extract.After;
import io.tsnorm.extract.Limits;
import io.tsnorm.extract.Lookup;
import io.tsnorm.extract.Matches;
import io.tsnorm.extract.RecordZone;
import io.tsnorm.extract.Value;
import io.tsnorm.extract.ValueScanner;
import io.tsnorm.output.Event;
import io.tsnorm.output.Stamp;
import io.tsnorm.pipeline.Outcome.Rejected;
import io.tsnorm.text.SafeText;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads one configured timestamp out of a record's matches. A refusal is returned, not thrown. */
final class FieldReader {
  private static final byte[] NO_TEXT = new byte[0];
  private static final int MAX_ADVISED_LENGTH = 24;

  private final String source;
  private final FieldConfig field;
  private final Lookup path;
  private final @Nullable Lookup zonePath;
  private final @Nullable After after;
  private final ValueScanner scanner;
  private final String missingAdvice;
  private final String nullAdvice;
  private List<FieldReader> alternatives = List.of();

  FieldReader(String source, FieldConfig field, Matches matches, String pathKey) {
    this.source = source;
    this.field = field;
    path = new Lookup(matches, field.path(), field.nullValues(), field.onDuplicate());
    zonePath =
        field.zonePath() == null
            ? null
            : new Lookup(matches, field.zonePath(), words(field), field.onDuplicate());
    after = field.after().isEmpty() ? null : new After(field);
    scanner = new ValueScanner(field.options(), field.namesEncoding());
    missingAdvice = "; check " + pathKey + ", or set " + field.keyPrefix() + "on.missing";
    nullAdvice = "; if it stands for no time, add it to " + field.keyPrefix() + "null.values";
  }

  /**
   * For output that changes a record's schema. There every field of {@code a,b} and the first of
   * {@code a + b} get a timestamp's type, so none of them can keep a value that was not read.
   */
  void readEveryAlternative(Matches matches) {
    FieldPath written = field.path();
    if (after == null && written != null && written.selectors().size() > 1) {
      alternatives =
          written.alternatives().stream()
              .map(parts -> new FieldReader(source, field.alone(parts), matches, "path"))
              .toList();
    }
  }

  /** A placeholder such as 0 means no time, but as a zone it would mean UTC. */
  private static Set<String> words(FieldConfig field) {
    return field.nullValues().stream()
        .filter(placeholder -> !placeholder.matches("[-+]?[0-9:]+"))
        .collect(Collectors.toSet());
  }

  /** Adds what it reads, and returns null unless the record has to be refused. */
  @Nullable Rejected read(Event into) {
    Set<String> members = path.hasWildcard() ? path.members() : null;
    if (members == null) {
      return readMember("", into);
    }
    for (String member : members) {
      int before = into.otherTimes().size();
      Rejected rejected = readMember(member, into);
      if (rejected != null) {
        return rejected;
      }
      if (into.otherTimes().size() == before) {
        into.addGap(field.name(), member, path.placeOf(member));
      }
    }
    return null;
  }

  private @Nullable Rejected readMember(String member, Event into) {
    Rejected rejected = read(member, into);
    return rejected == null && !alternatives.isEmpty() && into.payload().hasSchema()
        ? readPassedOver(member, into)
        : rejected;
  }

  private @Nullable Rejected readPassedOver(String member, Event into) {
    boolean isFirst = true;
    for (FieldReader other : alternatives) {
      Rejected rejected = null;
      if (other.isPresent(member)) {
        rejected = isFirst ? null : other.read(member, into);
        isFirst = false;
      } else if (other.path.hasFirstPart(member)) {
        String why = "a part is absent, and inline output would lose the other; ";
        String cause = other.path.whyAbsent(member, selector -> "");
        rejected = rejected(ErrorCode.MISSING_FIELD, other.path, member, "", why + cause);
      }
      if (rejected != null && !field.skipsInvalid()) {
        return rejected;
      } else if (rejected != null) {
        into.noteSkipped();
      }
    }
    return null;
  }

  private boolean isPresent(String member) {
    return field.clock() == null
        ? path.get(member) != null
        : !path.getDateAndClock(member).isEmpty();
  }

  private @Nullable Rejected read(String member, Event into) {
    List<Value> parts = field.clock() == null ? null : path.getDateAndClock(member);
    Value value = parts == null ? path.get(member) : parts.isEmpty() ? null : parts.get(0);
    boolean hasText = after != null && value != null && isText(value);
    if (after != null && value != null && hasText) {
      value = after.find(value, into.record().timestamp());
    }
    if (value == null && field.onMissing() != FieldConfig.OnMissing.RECORD_TIME) {
      return field.onMissing() == FieldConfig.OnMissing.SKIP
          ? null
          : rejected(ErrorCode.MISSING_FIELD, path, member, "", whyAbsent(member, hasText, into));
    }
    Rejected rejected =
        read(member, value, parts != null && parts.size() > 1 ? parts.get(1) : null, into);
    if (rejected != null && field.skipsInvalid()) {
      into.noteSkipped();
      return null;
    }
    return rejected;
  }

  private static boolean isText(Value value) {
    return value.kind() != Value.Kind.CONFLICT && value.wholeLength() > 0;
  }

  private String whyAbsent(String member, boolean hasText, Event event) {
    return hasText
        ? "the text does not match %1$safter, or has no value there; check it, or set %1$son.missing"
            .formatted(field.keyPrefix())
        : path.whyAbsent(member, selector -> OtherPlace.of(selector, event.payload()))
            + missingAdvice;
  }

  private @Nullable Rejected read(
      String member, @Nullable Value value, @Nullable Value clock, Event into) {
    if (value != null && isUnusable(value)) {
      return unusable(path, member, value);
    }
    if (clock != null && isUnusable(clock)) {
      return unusable(path, member, clock);
    }
    Value zone = zonePath == null ? null : zonePath.get(member);
    if (zone != null && zonePath != null && isUnusable(zone)) {
      return unusable(zonePath, member, zone);
    }
    String zoneName = zone == null ? null : RecordZone.nameOf(zone, field.zoneUnit());
    long recordTime = into.record().timestamp();
    boolean read;
    Value whole = value;
    if (value != null && after != null) {
      read = scanner.scanStart(value, zoneName, recordTime);
      whole = scanner.scannedPart(value);
    } else if (value == null || clock == null || field.clock() == null) {
      read = scanner.scan(value, zoneName, recordTime);
    } else {
      read = scanner.scanDateAndClock(value, clock, field.clock(), zoneName, recordTime);
      whole = Value.text(value + " " + clock).at(value.place());
    }
    if (!read) {
      return refusal(member, whole == null ? "" : whole.toString(), zone);
    }
    into.add(stamp(member, whole));
    return null;
  }

  private Rejected refusal(String member, String shown, @Nullable Value zone) {
    ErrorCode code = scanner.code();
    String message =
        code == ErrorCode.UNKNOWN_ZONE
                && zone != null
                && RecordZone.lacksUnit(zone, field.zoneUnit())
            ? "the record's zone is the number %s, which could count hours, minutes or seconds, east or west; set %szone.path.unit"
                .formatted(zone, field.keyPrefix())
            : scanner.message() + advice(code, shown);
    return rejected(code, path, member, shown, message);
  }

  /** Names two causes that the scanner cannot know of: a placeholder, and a number's locale. */
  private String advice(ErrorCode code, String value) {
    if (code != ErrorCode.UNRECOGNIZED || value.length() > MAX_ADVISED_LENGTH) {
      return "";
    }
    int digits = 0;
    int separators = 0;
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      digits += Character.isDigit(c) ? 1 : 0;
      separators += c == ',' || c == '.' ? 1 : 0;
    }
    if (digits == 0) {
      return nullAdvice;
    }
    boolean localized = digits + separators == value.length() && value.indexOf(',') >= 0;
    return localized ? "; a number needs a decimal point and no commas" : "";
  }

  private Stamp stamp(String member, @Nullable Value value) {
    byte[] original = NO_TEXT;
    int offset = 0;
    int length = 0;
    if (value != null && value.kind() == Value.Kind.TEXT) {
      original = value.bytes();
      offset = value.offset();
      length = value.length();
    } else if (value != null) {
      original = value.toString().getBytes(StandardCharsets.UTF_8);
      length = original.length;
    }
    return new Stamp(
        field.name(),
        member,
        scanner.epochSecond(),
        scanner.nano(),
        scanner.offsetSeconds(),
        scanner.encoding(),
        scanner.flags(),
        original,
        offset,
        length,
        value == null ? null : value.place());
  }

  private static boolean isUnusable(Value value) {
    return value.kind() == Value.Kind.CONFLICT || value.kind() == Value.Kind.OVERSIZED;
  }

  private Rejected unusable(Lookup lookup, String member, Value value) {
    String name = SafeText.quote(lookup.text());
    String shown = value.toString();
    if (value.kind() == Value.Kind.CONFLICT) {
      String message =
          "the record has %s twice, with different values: %s; to take one, set %son.duplicate"
              .formatted(name, shown, field.keyPrefix());
      return rejected(ErrorCode.AMBIGUOUS, lookup, member, shown, message);
    }
    String message =
        name
            + " is too large for a timestamp, which has at most "
            + Limits.TIMESTAMP_BYTES
            + " bytes";
    return rejected(ErrorCode.TOO_LARGE, lookup, member, shown, message);
  }

  /** The field is the path as written, so that letters can be counted by it. */
  private Rejected rejected(
      ErrorCode code, Lookup lookup, String member, String value, String message) {
    String where = member.isEmpty() ? message : field.name() + member + ": " + message;
    return new Rejected(source, code, lookup.text(), value, where);
  }
}
