package io.tsnorm.time;

/** Writes offsets from UTC as text. Seconds appear only where an offset has them. */
public final class Offsets {
  private Offsets() {}

  /** Returns text for people: UTC, UTC-7, UTC+5:30, UTC-0:30. */
  public static String shortText(int offsetSeconds) {
    if (offsetSeconds == 0) {
      return "UTC";
    }
    int size = Math.abs(offsetSeconds);
    StringBuilder out = new StringBuilder(offsetSeconds < 0 ? "UTC-" : "UTC+").append(size / 3600);
    return size % 3600 == 0 ? out.toString() : withMinutes(out, size);
  }

  /** Returns ISO 8601 text: +00:00, -07:00, +05:30. */
  public static String isoText(int offsetSeconds) {
    int size = Math.abs(offsetSeconds);
    StringBuilder out = new StringBuilder(offsetSeconds < 0 ? "-" : "+");
    return withMinutes(CivilTime.pad(out, size / 3600, 2), size);
  }

  private static String withMinutes(StringBuilder out, int size) {
    CivilTime.pad(out.append(':'), size / 60 % 60, 2);
    return (size % 60 == 0 ? out : CivilTime.pad(out.append(':'), size % 60, 2)).toString();
  }
}
