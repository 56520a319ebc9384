package io.tsnorm.bench;

import io.tsnorm.time.Civil;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.RunnerException;

/**
 * Civil fields to epoch seconds. The first two check their input; the four methods after them do
 * not, and {@code table} is the one that {@link Civil} uses.
 */
@State(Scope.Thread)
@OperationsPerInvocation(Values.COUNT)
public class CivilBench {
  private record Fields(int year, int month, int day, int hour, int minute, int second) {}

  private interface Days {
    int of(int year, int month, int day);
  }

  private final Fields[] inputs = new Fields[Values.COUNT];

  public CivilBench() {
    Random random = new Random(42);
    for (int i = 0; i < inputs.length; i++) {
      LocalDateTime t = LocalDateTime.ofInstant(Values.instant(random), ZoneOffset.UTC);
      inputs[i] =
          new Fields(
              t.getYear(),
              t.getMonthValue(),
              t.getDayOfMonth(),
              t.getHour(),
              t.getMinute(),
              t.getSecond());
    }
  }

  public static void main(String[] args) throws RunnerException {
    for (int day = 1 - 2_440_588; day <= 10_000_000 - 2_440_588; day++) {
      LocalDate date = LocalDate.ofEpochDay(day);
      int y = date.getYear();
      int m = date.getMonthValue();
      int d = date.getDayOfMonth();
      Values.requireEqual(
          day,
          fliegelDays(y, m, d),
          shiftDays(y, m, d),
          hinnantDays(y, m, d),
          Civil.epochDay(y, m, d));
    }
    CivilBench bench = new CivilBench();
    Values.requireEqual(bench.ours(), bench.javaTime(), bench.table());
    new Rounds(CivilBench.class, args)
        .ratio("javaTime", "ours")
        .ratio("fliegel", "table")
        .ratio("shift", "table")
        .ratio("hinnant", "table");
  }

  @Benchmark
  public long ours() {
    long sum = 0;
    for (Fields f : inputs) {
      sum += Civil.epochSecond(f.year, f.month, f.day, f.hour, f.minute, f.second);
    }
    return sum;
  }

  @Benchmark
  public long javaTime() {
    long sum = 0;
    for (Fields f : inputs) {
      sum +=
          LocalDateTime.of(f.year, f.month, f.day, f.hour, f.minute, f.second)
              .toEpochSecond(ZoneOffset.UTC);
    }
    return sum;
  }

  @Benchmark
  public long shift() {
    return sum(CivilBench::shiftDays);
  }

  @Benchmark
  public long fliegel() {
    return sum(CivilBench::fliegelDays);
  }

  @Benchmark
  public long table() {
    return sum(Civil::epochDay);
  }

  @Benchmark
  public long hinnant() {
    return sum(CivilBench::hinnantDays);
  }

  // Each JVM runs one method, so the call is inlined.
  private long sum(Days days) {
    long sum = 0;
    for (Fields f : inputs) {
      sum += days.of(f.year, f.month, f.day) * 86_400L + (f.hour * 3600 + f.minute * 60 + f.second);
    }
    return sum;
  }

  // Henry Fliegel and Thomas Van Flandern's Julian day number.
  private static int fliegelDays(int year, int month, int day) {
    int early = (month - 14) / 12;
    return 1461 * (year + 4800 + early) / 4
        + 367 * (month - 2 - 12 * early) / 12
        - 3 * ((year + 4900 + early) / 100) / 4
        + day
        - 32_075
        - 2_440_588;
  }

  // Joshua Haberman's method for upb: years from March, and the month by a product and a shift.
  private static int shiftDays(int year, int month, int day) {
    int beforeMarch = (month - 3) >> 31;
    int years = year + 4800 + beforeMarch;
    int months = month - 3 + (beforeMarch & 12);
    int centuries = (int) (years * 1_374_389_535L >>> 37);
    int toYear = (years * 1461 >>> 2) - centuries + (centuries >>> 2);
    return toYear + (62_719 * months + 769 >>> 11) + day - 2_472_633;
  }

  // Howard Hinnant's eras of 400 years.
  private static int hinnantDays(int year, int month, int day) {
    int marchYear = month <= 2 ? year - 1 : year;
    int era = (marchYear >= 0 ? marchYear : marchYear - 399) / 400;
    int ofEra = marchYear - era * 400;
    int ofYear = (153 * (month > 2 ? month - 3 : month + 9) + 2) / 5 + day - 1;
    return era * 146_097 + ofEra * 365 + ofEra / 4 - ofEra / 100 + ofYear - 719_468;
  }
}
