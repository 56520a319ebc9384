package io.tsnorm.encoding.internal.scan;

import static io.tsnorm.encoding.internal.scan.Fields.ABSENT;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.ErrorCode;
import io.tsnorm.encoding.Flag;
import io.tsnorm.time.Civil;
import io.tsnorm.time.CivilTime;
import io.tsnorm.time.Offsets;
import java.time.zone.ZoneOffsetTransition;

/** The time rules: from fields or a count, with the options, to one instant and offset. */
public final class Resolver {
  private static final int DAY = 86_400;
  private static final long FIRST_MIDNIGHT = TimeRange.startOf(1, 1, 1);
  private static final long LAST_MIDNIGHT = TimeRange.startOf(9999, 12, 31);

  private Resolver() {}

  /** Resolves a count since 1970 that is UTC by its nature. */
  public static boolean instant(
      Scan scan, long epochSecond, int nano, int flags, Encoding encoding) {
    if (!TimeRange.ALL.contains(epochSecond)) {
      return scan.refuseAsOutsideValidRange(epochSecond, encoding);
    }
    ZoneTable zone = scan.zone;
    if (zone != null) {
      int offset = zone.offsetAt(epochSecond);
      return scan.accept(epochSecond, nano, offset, flags | Flag.ZONE_APPLIED.bit(), encoding);
    }
    return scan.unknownRecordZone != null
        ? refuseForNoZone(scan)
        : scan.accept(epochSecond, nano, 0, flags | Flag.OFFSET_UNKNOWN.bit(), encoding);
  }

  /** Resolves a UTC count, with the offset and flags in {@code scan.fields} if it has any. */
  public static boolean instantWithOffset(
      Scan scan, long epochSecond, int nano, Encoding encoding) {
    Fields f = scan.fields;
    if (f.offset == ABSENT) {
      return instant(scan, epochSecond, nano, f.flags, encoding);
    }
    return f.offset == Fields.BAD_OFFSET
        ? refuseOffset(scan)
        : scan.accept(epochSecond, nano, f.offset, f.flags, encoding);
  }

  /** Resolves a count since 1970 that is UTC unless {@code epoch.local} says otherwise. */
  public static boolean epoch(Scan scan, long second, int nano, int flags, Encoding encoding) {
    return scan.options.epochLocal
        ? wallCount(scan, second, nano, flags, encoding)
        : instant(scan, second, nano, flags, encoding);
  }

  /** Resolves a count since 1970 on the local clock. */
  public static boolean wallCount(
      Scan scan, long localSecond, int nano, int flags, Encoding encoding) {
    if (!TimeRange.ALL.contains(localSecond)) {
      return scan.refuseAsOutsideValidRange(localSecond, encoding);
    }
    Fields fields = scan.fields.clear();
    fields.hour = 0;
    fields.nano = nano;
    fields.flags = flags;
    return place(scan, localSecond, encoding);
  }

  /** Resolves a date alone, which has a start even where the clocks skip midnight. */
  public static boolean wallDate(Scan scan, long midnight, int flags, Encoding encoding) {
    scan.fields.clear().setDate(midnight / DAY);
    scan.fields.flags = flags;
    return fields(scan, encoding);
  }

  /** Checks and resolves {@code scan.fields}. */
  public static boolean fields(Scan scan, Encoding encoding) {
    Fields f = scan.fields;
    int hour = f.hour == ABSENT ? 0 : f.hour;
    boolean endOfDay = hour == 24 && (f.minute | f.second | f.nano) == 0 && allowsHour24(encoding);
    if (((hour | f.minute | f.second) < 0 || hour > 23 || f.minute > 59 || f.second > 60)
        && !endOfDay) {
      return refuseTime(scan, hour, f.minute, f.second);
    }
    if (f.offset == Fields.BAD_OFFSET) {
      return refuseOffset(scan);
    }
    if (scan.options.zoneOverride) {
      f.dropZone();
    }
    LocalCalendar calendar = scan.options.calendar;
    if (calendar != LocalCalendar.GREGORIAN && !calendar.convert(scan, encoding)) {
      return false;
    }
    int time = hour * 3600 + f.minute * 60 + Math.min(f.second, 59);
    if (f.year == ABSENT && !inferYear(scan, time)) {
      return false;
    }
    if (f.year <= Civil.MIN_YEAR || f.year >= Civil.MAX_YEAR) {
      return scan.refuseAsOutsideValidRange(Long.MAX_VALUE, encoding);
    }
    if (!Civil.isDate(f.year, f.month, f.day)) {
      return refuseDate(scan, f.year, f.month, f.day);
    }
    long epochDay = Civil.epochDay(f.year, f.month, f.day);
    if (f.weekday != ABSENT && f.weekday != Civil.dayOfWeek(epochDay)) {
      return refuseWeekday(scan, epochDay, f.weekday, f.flags);
    }
    return place(scan, epochDay * DAY + time, encoding);
  }

  private static boolean allowsHour24(Encoding encoding) {
    return encoding == Encoding.ISO8601 || encoding == Encoding.AUTO;
  }

  // The latest such date at most 7 days after the reference, and at most a year before it.
  private static boolean inferYear(Scan scan, int time) {
    Fields f = scan.fields;
    long reference = scan.referenceSecond();
    if (!Civil.isDate(2000, f.month, f.day)) {
      return refuseDate(scan, ABSENT, f.month, f.day);
    }
    if (!TimeRange.ALL.contains(reference)) {
      return scan.refuse(
          ErrorCode.AMBIGUOUS, "it has no year, and there is no record timestamp to take one from");
    }
    CivilTime now = CivilTime.of(reference);
    long yearAgo =
        reference
            - TimeRange.startOf(now.year(), now.month(), now.day())
            + TimeRange.startOf(now.year() - 1, now.month(), now.day());
    for (int year = now.year() + 1; year >= now.year() - 2; year--) {
      long local = TimeRange.startOf(year, f.month, f.day) + time;
      if (local > reference + 8 * DAY || !Civil.isDate(year, f.month, f.day)) {
        continue;
      }
      long utc = local - likelyOffset(scan, local);
      if (utc <= reference + 7 * DAY && utc >= yearAgo) {
        f.year = year;
        f.flags |= Flag.YEAR_INFERRED.bit();
        return true;
      }
    }
    return scan.refuse(
        ErrorCode.INVALID_DATE,
        () ->
            "it has no year, and the year before "
                + TimeRange.text(reference)
                + " has no such day");
  }

  private static int likelyOffset(Scan scan, long local) {
    Fields f = scan.fields;
    int offset = f.offset;
    if (offset == ABSENT && f.abbreviation != 0) {
      offset = Abbreviations.offset(scan, f.abbreviation, local);
    }
    ZoneTable zone = f.zone != null ? f.zone : scan.zone;
    return offset != ABSENT
        ? offset
        : zone == null ? 0 : ZoneTable.before(zone.offsetsAtLocal(local));
  }

  // The offset comes from the value, else a zone named in it, else the record's or configured zone.
  private static boolean place(Scan scan, long local, Encoding encoding) {
    Fields f = scan.fields;
    if (f.abbreviation != 0 && !applyAbbreviation(scan, local)) {
      return false;
    }
    ZoneTable named = f.zone;
    if (f.offset != ABSENT) {
      return named == null
          ? finish(scan, local - f.offset, f.offset, encoding)
          : agree(scan, local - f.offset, named, encoding);
    }
    return (named == null && isMarker(local, f.nano))
        ? marker(scan, local, encoding)
        : inZone(scan, local, encoding);
  }

  private static boolean isMarker(long local, int nano) {
    return local >= LAST_MIDNIGHT
        ? local < LAST_MIDNIGHT + DAY
        : local == FIRST_MIDNIGHT && nano == 0;
  }

  private static boolean marker(Scan scan, long local, Encoding encoding) {
    if (scan.options.markers == ScanOptions.Markers.KEEP) {
      scan.fields.flags |= Flag.MARKER.bit();
      return finish(scan, local, 0, encoding);
    }
    boolean read = inZone(scan, local, encoding);
    scan.isConvertedMarker = scan.options.validRange.contains(local);
    return read || scan.adviseOnMarker();
  }

  private static boolean inZone(Scan scan, long local, Encoding encoding) {
    Fields f = scan.fields;
    ZoneTable zone = f.zone != null ? f.zone : scan.zone;
    if (zone == null) {
      return refuseForNoZone(scan);
    }
    f.flags |= f.zone == null ? Flag.ZONE_APPLIED.bit() : 0;
    long offsets = zone.offsetsAtLocal(local);
    int before = ZoneTable.before(offsets);
    int after = ZoneTable.after(offsets);
    if (f.standardTime && zone.isSummerTime(local - before)) {
      return scan.refuse(
          ErrorCode.AMBIGUOUS,
          "it names a standard time in summer, which on Windows means the zone's summer time");
    }
    if (before == after) {
      return finish(scan, local - before, before, encoding);
    }
    return before < after
        ? inGap(scan, local, zone, encoding)
        : inOverlap(scan, local, zone, offsets, encoding);
  }

  private static boolean applyAbbreviation(Scan scan, long local) {
    if (scan.fields.offset != ABSENT) {
      return AbbreviationRules.agreesWithOffset(scan, local);
    }
    ZoneTable changing = AbbreviationRules.zoneChangingUnderName(scan, local);
    if (changing != null) {
      scan.fields.zone = changing;
      return true;
    }
    return Abbreviations.apply(scan, local);
  }

  // As in RFC 9557, Z beside a zone gives the instant, and the zone gives the offset.
  private static boolean agree(Scan scan, long utc, ZoneTable zone, Encoding encoding) {
    Fields f = scan.fields;
    int stated = f.offset;
    int actual = zone.offsetAt(utc);
    if (f.offsetIsZulu) {
      f.flags &= ~Flag.OFFSET_UNKNOWN.bit();
      return finish(scan, utc, actual, encoding);
    }
    // Writers round the seconds out of old offsets.
    return Math.abs(stated - actual) < 60
        ? finish(scan, utc, stated, encoding)
        : scan.refuse(
            ErrorCode.AMBIGUOUS,
            () ->
                "its offset is "
                    + Offsets.isoText(stated)
                    + ", but "
                    + zone.id()
                    + " was at "
                    + Offsets.isoText(actual)
                    + " then");
  }

  private static boolean inGap(Scan scan, long local, ZoneTable zone, Encoding encoding) {
    ZoneOffsetTransition gap = zone.changeAtLocal(local);
    int after = gap.getOffsetAfter().getTotalSeconds();
    long shifted = local - gap.getOffsetBefore().getTotalSeconds();
    scan.fields.flags |= Flag.DST_GAP.bit();
    if (scan.fields.hour == ABSENT && gap.toEpochSecond() + after < local + DAY) {
      return finish(scan, gap.toEpochSecond(), after, encoding); // the day began after midnight
    }
    if (scan.options.gap == ScanOptions.DstGap.SHIFT) {
      return finish(scan, shifted, after, encoding);
    }
    return scan.refuse(
        ErrorCode.DST_GAP,
        () ->
            zone.id()
                + " skipped from "
                + gap.getDateTimeBefore()
                + " to "
                + gap.getDateTimeAfter()
                + "; set tsnorm.dst.gap=shift to read it as "
                + CivilTime.of(shifted + after)
                + Offsets.isoText(after)
                + ", or correct tsnorm.zone if the source uses another zone");
  }

  private static boolean inOverlap(
      Scan scan, long local, ZoneTable zone, long offsets, Encoding encoding) {
    Fields f = scan.fields;
    int earlier = ZoneTable.before(offsets);
    int later = ZoneTable.after(offsets);
    ScanOptions.Overlap rule = scan.options.overlap;
    boolean useLater;
    if (f.isDst >= 0 || f.hour == ABSENT) {
      useLater = f.isDst == 0;
    } else if (rule == ScanOptions.Overlap.REJECT) {
      return scan.refuse(
          ErrorCode.DST_OVERLAP,
          () ->
              zone.id()
                  + " showed that time twice, at "
                  + Offsets.isoText(earlier)
                  + " and then at "
                  + Offsets.isoText(later)
                  + "; set tsnorm.dst.overlap to nearest, earlier or later");
    } else if (rule == ScanOptions.Overlap.NEAREST && scan.referenceMillis != Scan.NO_REFERENCE) {
      long millis = local * 1000 + f.nano / 1_000_000 - scan.referenceMillis;
      long toLater = Math.abs(millis - later * 1000L);
      useLater = toLater <= 3_600_000 && toLater < Math.abs(millis - earlier * 1000L);
    } else {
      useLater = rule == ScanOptions.Overlap.LATER;
    }
    f.flags |= Flag.DST_OVERLAP.bit();
    int offset = useLater ? later : earlier;
    return finish(scan, local - offset, offset, encoding);
  }

  // Second 60 has been counted as 59 up to here.
  private static boolean finish(Scan scan, long utc, int offset, Encoding encoding) {
    Fields f = scan.fields;
    if (f.second != 60) {
      return scan.accept(utc, f.nano, offset, f.flags, encoding);
    }
    return Math.floorMod(utc + 1, DAY) == 0
        ? scan.accept(utc + 1, f.nano, offset, f.flags | Flag.LEAP_SECOND.bit(), encoding)
        : scan.refuse(ErrorCode.INVALID_DATE, "second 60 exists only at 23:59:60 UTC");
  }

  private static boolean refuseForNoZone(Scan scan) {
    String name = scan.unknownRecordZone;
    if (name != null) {
      return scan.refuse(
          ErrorCode.UNKNOWN_ZONE,
          () ->
              "tsnorm.zone.path leads to an "
                  + (ZoneTables.isAbbreviation(name)
                      ? "unknown zone \"%1$s\"; say what it stands for with tsnorm.zone.abbreviations=%1$s=ZONE"
                          .formatted(name)
                      : scan.options.zones.unknown(name)
                          + "; if it names a sender, add it to tsnorm.zone.abbreviations as NAME=ZONE"));
    }
    return scan.refuse(
        ErrorCode.MISSING_ZONE,
        () ->
            (scan.options.zoneOverride
                    ? "it is read as a local time, whatever offset it has"
                    : "it is a local time with no offset or zone")
                + "; set tsnorm.zone to the sender's zone, such as UTC or Europe/Berlin, or"
                + " tsnorm.zone.path to a field that holds it");
  }

  private static boolean refuseOffset(Scan scan) {
    return scan.refuse(ErrorCode.INVALID_DATE, "no such offset: they run from -23:59 to +23:59");
  }

  private static boolean refuseTime(Scan scan, int hour, int minute, int second) {
    return scan.refuse(
        ErrorCode.INVALID_DATE,
        () ->
            hour < 0 || hour > 24
                ? "there is no hour " + hour
                : minute < 0 || minute > 59
                    ? "there is no minute " + minute
                    : hour == 24
                        ? "hour 24 exists only in ISO 8601's 24:00:00"
                        : "there is no second " + second);
  }

  private static boolean refuseDate(Scan scan, int year, int month, int day) {
    return scan.refuse(
        ErrorCode.INVALID_DATE,
        () ->
            month < 1 || month > 12
                ? "there is no month " + month
                : EnglishWords.monthName(month)
                    + (year == ABSENT ? "" : " " + year)
                    + " has no day "
                    + day);
  }

  private static boolean refuseWeekday(Scan scan, long epochDay, int weekday, int flags) {
    return scan.refuse(
        ErrorCode.INVALID_DATE,
        () ->
            TimeRange.text(epochDay * DAY)
                + " is a "
                + EnglishWords.weekdayName(Civil.dayOfWeek(epochDay))
                + ", not a "
                + EnglishWords.weekdayName(weekday)
                + ((flags & Flag.CENTURY_INFERRED.bit()) == 0 ? "" : "; check tsnorm.year.pivot"));
  }
}
