package io.tsnorm.config;

import io.tsnorm.config.FieldConfig.OnInvalid;
import io.tsnorm.config.FieldConfig.OnMissing;
import io.tsnorm.text.SafeText;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Builds the sources and their fields from the keys that name them. */
final class Sources {
  private record Location(
      @Nullable FieldPath path, List<String> after, @Nullable FieldPath zonePath) {}

  private Sources() {}

  static List<SourceConfig> read(List<Key> keys, Level top) {
    List<String> names =
        keys.stream().map(Key::source).filter(Objects::nonNull).distinct().sorted().toList();
    List<SourceConfig> sources = new ArrayList<>();
    // Beside named sources, top-level keys are only defaults unless they name topics too.
    if (names.isEmpty() || top.has(Setting.INPUT_TOPICS) || top.has(Setting.INPUT_PATTERN)) {
      sources.add(source(null, keys, top));
      if (names.contains(SourceConfig.DEFAULT)) {
        top.problem(
            Setting.INPUT_TOPICS, "declares the source \"default\"; rename tsnorm.source.default");
      }
    }
    for (String name : names) {
      sources.add(source(name, keys, top.inner(List.of(new Key(name, null, "").level()))));
    }
    return List.copyOf(sources);
  }

  private static SourceConfig source(@Nullable String name, List<Key> keys, Level given) {
    String prefix = new Key(name, null, "").level();
    Format format = given.choice(Setting.INPUT_FORMAT, Format.class);
    boolean byType = findsTypes(given, format);
    Level level = byType ? given.withDefault(Setting.MARKERS, "keep") : given;
    // A top-level path that serves JSON sources means nothing to a text source beside them.
    Level finding = format.hasKeys() ? level : level.innermost(1);
    FormatOptions options = FormatOptions.read(format, level);
    SourcePaths paths = new SourcePaths(level, finding, format, options);
    boolean isInline = level.choice(Setting.OUTPUT_SHAPE).equals("inline");
    String newField = level.parse(Setting.OUTPUT_FIELD, text -> text);
    if (newField != null && !isInline) {
      level.problem(Setting.OUTPUT_FIELD, "needs tsnorm.output.shape=inline");
    }
    if (format.hasKeys() && !(byType && isInline && newField == null)) {
      level.require(
          Setting.PATH,
          byType
              ? "the main timestamp, which only inline output with no output.field can do without"
              : "where the timestamp is in a record, such as ts or meta.created");
    }
    List<FieldConfig> further = new ArrayList<>(furtherFields(name, keys, level, paths, format));
    if (byType) {
      further.add(typesField(prefix, level, paths, further));
    }
    return new SourceConfig(
        name == null ? SourceConfig.DEFAULT : name,
        prefix,
        format,
        options,
        new SourceConfig.Decoding(level.parse(Setting.INPUT_CHARSET, Sources::charset), false),
        paths.split,
        paths.batch,
        mainField(prefix, level, finding, paths, isInline),
        List.copyOf(further),
        new SourceConfig.Find(byType, paths.except(level), newField));
  }

  /** As with the path, a top-level key means nothing to a flat source beside others. */
  private static boolean findsTypes(Level level, Format format) {
    if (format.isFlat() && level.innermost(1).choice(Setting.FIND).equals("types")) {
      level.problem(
          Setting.FIND, "types needs records with a schema, and " + format.id() + " has none");
    }
    return !format.isFlat() && level.choice(Setting.FIND).equals("types");
  }

  /** It reads each value as its type says, whatever encoding the main timestamp has. */
  private static FieldConfig typesField(
      String prefix, Level level, SourcePaths paths, List<FieldConfig> further) {
    if (further.stream().anyMatch(field -> field.name().equals(FieldConfig.TYPES))) {
      level.problem(Setting.FIND, "calls its timestamps \"types\"; rename tsnorm.field.types");
    }
    FieldPath path = new FieldPath(FieldPath.BY_TYPE.text(), List.of(List.of(FieldPath.BY_TYPE)));
    // A level of its own, so that its encoding wins over the source's patterns too.
    Level own = level.inner(List.of(prefix + "field." + FieldConfig.TYPES + "."));
    return field(
        FieldConfig.TYPES,
        prefix,
        new Location(path, List.of(), paths.zone(level, path)),
        OnMissing.SKIP,
        OnInvalid.REJECT,
        own.with(Setting.ENCODING, "auto").with(Setting.CLOCK, ""));
  }

  /** Notes keys that no source's format uses, since the user meant them to do something. */
  static void checkFormats(List<Key> keys, List<SourceConfig> sources, Problems problems) {
    for (Key key : keys) {
      Format needed = key.setting() == null ? null : FormatOptions.OWNERS.get(key.setting());
      if (needed != null
          && sources.stream()
              .filter(source -> key.source() == null || source.name().equals(key.source()))
              .noneMatch(source -> source.format() == needed)) {
        problems.add(
            key.level() + key.leaf(), "needs " + key.level() + "input.format=" + needed.id());
      }
    }
  }

  /** Notes keys that no timestamp under them has a use for. */
  static void checkFields(List<Key> keys, List<SourceConfig> sources, Problems problems) {
    for (Key key : keys) {
      List<FieldConfig> fields =
          sources.stream()
              .filter(source -> key.source() == null || source.name().equals(key.source()))
              .flatMap(source -> source.fields().stream())
              .filter(field -> key.field() == null || field.name().equals(key.field()))
              .toList();
      String name = key.level() + key.leaf();
      if (key.setting() == Setting.CLOCK && fields.stream().noneMatch(Sources::isJoined)) {
        problems.add(name, "needs a path that joins a date and a time, such as day + time");
      }
      if (key.setting() == Setting.ZONE_PATH_UNIT
          && fields.stream().allMatch(field -> field.zonePath() == null)) {
        problems.add(name, "needs " + key.level() + "zone.path");
      }
    }
  }

  private static boolean isJoined(FieldConfig field) {
    return field.path() != null
        && field.path().alternatives().stream().anyMatch(parts -> parts.size() > 1);
  }

  private static FieldConfig mainField(
      String prefix, Level level, Level finding, SourcePaths paths, boolean isInline) {
    OnMissing onMissing = level.choice(Setting.ON_MISSING, OnMissing.class);
    if (onMissing == OnMissing.SKIP && !isInline) {
      level.problem(
          Setting.ON_MISSING,
          "the main timestamp cannot be skipped, except in inline output; use reject or record-time");
    }
    OnInvalid onInvalid = level.choice(Setting.ON_INVALID, OnInvalid.class);
    if (onInvalid == OnInvalid.SKIP) {
      level.problem(
          Setting.ON_INVALID,
          "the main timestamp cannot be skipped, and fields do not inherit this; write tsnorm.field.NAME.on.invalid");
    }
    return field(
        FieldConfig.MAIN,
        prefix,
        new Location(paths.main, after(finding), paths.zone(level, paths.main)),
        onMissing,
        onInvalid,
        level);
  }

  private static List<FieldConfig> furtherFields(
      @Nullable String source,
      List<Key> keys,
      Level sourceLevel,
      SourcePaths paths,
      Format format) {
    List<String> names =
        keys.stream()
            .filter(key -> key.source() == null || key.source().equals(source))
            .map(Key::field)
            .filter(Objects::nonNull)
            .distinct()
            .sorted()
            .toList();
    List<FieldConfig> fields = new ArrayList<>();
    for (String name : names) {
      String shared = new Key(null, name, "").level();
      List<String> prefixes =
          source == null ? List.of(shared) : List.of(new Key(source, name, "").level(), shared);
      Level level = sourceLevel.inner(prefixes);
      Level own = level.innermost(prefixes.size());
      List<String> after = after(own);
      if (format.hasKeys() || after.isEmpty()) {
        own.require(Setting.PATH, "a further field does not inherit its path");
      }
      OnMissing onMissing =
          own.has(Setting.ON_MISSING)
              ? own.choice(Setting.ON_MISSING, OnMissing.class)
              : OnMissing.SKIP;
      OnInvalid onInvalid = own.choice(Setting.ON_INVALID, OnInvalid.class);
      if (onInvalid == OnInvalid.RECORD_TIME) {
        own.problem(
            Setting.ON_INVALID, "record-time is for the main timestamp; use reject or skip");
      }
      FieldPath path = paths.further(own);
      fields.add(
          field(
              name,
              prefixes.get(0),
              new Location(path, after, paths.zone(level, path)),
              onMissing,
              onInvalid,
              level));
    }
    return List.copyOf(fields);
  }

  private static FieldConfig field(
      String name,
      String prefix,
      Location location,
      OnMissing onMissing,
      OnInvalid onInvalid,
      Level level) {
    if (!location.after().isEmpty() && level.has(Setting.CLOCK)) {
      level.problem(Setting.CLOCK, "cannot stand beside after, which reads the whole timestamp");
    }
    return new FieldConfig(
        name,
        prefix,
        location.path(),
        location.after(),
        location.zonePath(),
        Set.copyOf(Level.split(level.get(Setting.NULL_VALUES))),
        onMissing,
        level.readOptions(),
        level.namesEncoding(),
        level.has(Setting.ZONE_PATH_UNIT)
            ? level.choice(Setting.ZONE_PATH_UNIT, FieldConfig.ZoneUnit.class)
            : null,
        level.parse(Setting.CLOCK, FieldConfig.Clock::parse),
        level.choice(Setting.ON_DUPLICATE, FieldConfig.OnDuplicate.class),
        onInvalid);
  }

  private static List<String> after(Level level) {
    return level.numbered(Setting.AFTER, Sources::expression);
  }

  static String expression(String text) {
    try {
      return com.google.re2j.Pattern.compile(text).pattern();
    } catch (com.google.re2j.PatternSyntaxException e) {
      throw new IllegalArgumentException(
          "is not an RE2 expression, which has no look-around or back-references: %s at %s"
              .formatted(e.getDescription(), SafeText.quote(e.getPattern())),
          e);
    }
  }

  private static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          SafeText.quote(name) + " is not a character set, such as windows-1252 or UTF-16LE", e);
    }
  }
}
