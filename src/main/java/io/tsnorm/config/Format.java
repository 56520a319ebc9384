package io.tsnorm.config;

import java.util.Set;

/** The formats of record values, and what each can do. Ask that, rather than which one it is. */
public enum Format implements Choice {
  JSON(Trait.TEXT, Trait.KEYS, Trait.SPLITS, Trait.REWRITABLE),
  AVRO(Trait.KEYS, Trait.SCHEMA, Trait.SPLITS, Trait.REWRITABLE),
  TEXT(Trait.TEXT, Trait.FLAT),
  CSV(Trait.TEXT, Trait.KEYS, Trait.FLAT, Trait.COLUMNS),
  KV(Trait.TEXT, Trait.KEYS, Trait.FLAT),
  PROTOBUF(Trait.KEYS, Trait.SCHEMA);

  private enum Trait {
    TEXT,
    KEYS,
    FLAT,
    COLUMNS,
    SCHEMA,
    SPLITS,
    REWRITABLE
  }

  @SuppressWarnings("ImmutableEnumChecker") // Always a Set.of.
  private final Set<Trait> traits;

  Format(Trait... traits) {
    this.traits = Set.of(traits);
  }

  /** Whether a value is characters, and so has a character set and lines. */
  public boolean isText() {
    return traits.contains(Trait.TEXT);
  }

  /** Whether a record has named values, so that it takes a path to find the timestamp. */
  public boolean hasKeys() {
    return traits.contains(Trait.KEYS);
  }

  /** Whether a record has one level, whose keys may have dots. */
  public boolean isFlat() {
    return traits.contains(Trait.FLAT);
  }

  /** Whether values get their names from the settings or a file's header, not from the record. */
  public boolean hasColumns() {
    return traits.contains(Trait.COLUMNS);
  }

  /** Whether a record shows its own nesting, so that any part of one is a record too. */
  public boolean isDocument() {
    return !isFlat() && !traits.contains(Trait.SCHEMA);
  }

  /** Whether an array in a record can be split into events. */
  public boolean splitsArrays() {
    return traits.contains(Trait.SPLITS);
  }

  /** Whether a record can be written again with other timestamps in it. */
  public boolean isRewritable() {
    return traits.contains(Trait.REWRITABLE);
  }

  /** Whether a record carries a schema from which the output's can be derived. */
  public boolean lendsSchema() {
    return traits.contains(Trait.SCHEMA) && isRewritable();
  }

  /** Whether a record has keys but no schema, and so can fill one that the user gives. */
  public boolean fillsSchema() {
    return hasKeys() && !traits.contains(Trait.SCHEMA);
  }
}
