package io.tsnorm.encoding;

/** GPS time, which counts the leap seconds that UTC leaves out. Both count from 1970 here. */
final class GpsTime {
  static final long EPOCH = Range.startOf(1980, 1, 6);

  // The year and month that began just after each leap second since the epoch, as the IERS
  // announced them. A new leap second needs a new entry.
  private static final int[] MONTHS = {
    1981_07, 1982_07, 1983_07, 1985_07, 1988_01, 1990_01, 1991_01, 1992_07, 1993_07, 1994_07,
    1996_01, 1997_07, 1999_01, 2006_01, 2009_01, 2012_07, 2015_07, 2017_01
  };

  private GpsTime() {}

  /** A leap second gives the second after it, as second 60 does in text. */
  static long toUtc(long gps) {
    int leaps = MONTHS.length;
    while (leaps > 0 && gps - leaps < after(leaps)) {
      leaps--;
    }
    return gps - leaps;
  }

  static long fromUtc(long utc) {
    int leaps = MONTHS.length;
    while (leaps > 0 && utc < after(leaps)) {
      leaps--;
    }
    return utc + leaps;
  }

  private static long after(int leap) {
    return Range.startOf(MONTHS[leap - 1] / 100, MONTHS[leap - 1] % 100, 1);
  }
}
