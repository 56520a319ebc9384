package io.tsnorm.encoding;

/** Why a value or a record was refused. The names are stable. */
public enum ErrorCode {
  /** The record is not in its input format. */
  MALFORMED_RECORD,
  /** The record has no timestamp where one is expected. */
  MISSING_FIELD,
  /** The value is in none of the encodings tried. */
  UNRECOGNIZED,
  /** The form is right, but there is no such date, time or offset. */
  INVALID_DATE,
  /** The time is outside its encoding's range or a configured one. */
  OUT_OF_RANGE,
  /** The value could mean more than one instant. */
  AMBIGUOUS,
  /** The value is a wall time and no zone is known. */
  MISSING_ZONE,
  /** A zone's name is not known. */
  UNKNOWN_ZONE,
  /** The zone's clocks skipped that time. */
  DST_GAP,
  /** The zone's clocks showed that time twice. */
  DST_OVERLAP,
  /** The registry does not have the record's schema. */
  UNKNOWN_SCHEMA,
  /** The record does not fit its schema. */
  SCHEMA_MISMATCH,
  /** The value or the record is too long. */
  TOO_LARGE
}
