package io.tsnorm.encoding.internal.format;

import io.tsnorm.encoding.Encoding;
import io.tsnorm.encoding.Flag;
import io.tsnorm.encoding.internal.scan.Resolver;
import io.tsnorm.encoding.internal.scan.Scan;
import io.tsnorm.encoding.internal.scan.TimeRange;
import io.tsnorm.time.OffsetInstant;

/** GPS time, which counts the leap seconds that UTC leaves out. Both count from 1970 here. */
public final class GpsCodec extends EpochCountCodec {
  private static final long EPOCH = TimeRange.startOf(1980, 1, 6);

  public static final GpsCodec GPS = new GpsCodec();

  // The year and month that began just after each leap second since the epoch, as the IERS
  // announced them. A new leap second needs a new entry.
  private static final int[] MONTHS = {
    1981_07, 1982_07, 1983_07, 1985_07, 1988_01, 1990_01, 1991_01, 1992_07, 1993_07, 1994_07,
    1996_01, 1997_07, 1999_01, 2006_01, 2009_01, 2012_07, 2015_07, 2017_01
  };

  private GpsCodec() {
    super(Encoding.GPS, 0, EPOCH, new TimeRange(EPOCH, TimeRange.ALL.end()), WHOLE_SECOND, false);
  }

  @Override
  boolean resolveSecond(Scan scan, long second, int nano, int flags) {
    long utc = toUtc(second);
    int leap = fromUtc(utc) == second ? 0 : Flag.LEAP_SECOND.bit();
    return Resolver.epoch(scan, utc, nano, flags | leap, encoding);
  }

  @Override
  long secondOf(OffsetInstant time, long wall) {
    return fromUtc(time.epochSecond());
  }

  /** A leap second gives the second after it, as second 60 does in text. */
  private static long toUtc(long gps) {
    int leaps = MONTHS.length;
    while (leaps > 0 && gps - leaps < after(leaps)) {
      leaps--;
    }
    return gps - leaps;
  }

  private static long fromUtc(long utc) {
    int leaps = MONTHS.length;
    while (leaps > 0 && utc < after(leaps)) {
      leaps--;
    }
    return utc + leaps;
  }

  private static long after(int leap) {
    return TimeRange.startOf(MONTHS[leap - 1] / 100, MONTHS[leap - 1] % 100, 1);
  }
}
