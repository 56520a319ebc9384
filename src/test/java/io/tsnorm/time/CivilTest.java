package io.tsnorm.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.fail;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CivilTest {
  private static final int JULIAN_DAY_OF_1970 = 2_440_588;

  @Test
  void agreesWithJavaTimeOnTenMillionJulianDays() {
    for (int julian = 1; julian <= 10_000_000; julian++) {
      check(LocalDate.ofEpochDay(julian - JULIAN_DAY_OF_1970));
    }
  }

  @Test
  void agreesWithJavaTimeAroundFebruaryOfTwoMillionYears() {
    for (int year = Civil.MIN_YEAR; year <= Civil.MAX_YEAR; year++) {
      check(LocalDate.of(year, 1, 1));
      check(LocalDate.of(year, 3, 1).minusDays(1));
      check(LocalDate.of(year, 12, 31));
    }
  }

  private static void check(LocalDate date) {
    long day = date.toEpochDay();
    CivilTime time = CivilTime.of(day * 86_400 + 86_399);
    if (Civil.epochDay(date.getYear(), date.getMonthValue(), date.getDayOfMonth()) != day
        || !time.equals(
            new CivilTime(date.getYear(), date.getMonthValue(), date.getDayOfMonth(), 23, 59, 59))
        || time.dayOfWeek() != date.getDayOfWeek().getValue()
        || time.dayOfYear() != date.getDayOfYear()) {
      fail(date + " gave " + time);
    }
  }

  @Test
  void knowsTheLengthOfEveryMonth() {
    for (int year = -400; year <= 400; year++) {
      for (int month = 1; month <= 12; month++) {
        int length = YearMonth.of(year, month).lengthOfMonth();
        assertThat(Civil.isDate(year, month, length)).isTrue();
        assertThat(Civil.isDate(year, month, length + 1)).isFalse();
        assertThat(Civil.isDate(year, month, 0)).isFalse();
      }
    }
  }

  @Test
  void refusesEachFieldOutOfRange() {
    int[] least = {Civil.MIN_YEAR, 1, 1, 0, 0, 0};
    int[] most = {Civil.MAX_YEAR, 12, 31, 23, 59, 59};
    for (int i = 0; i < least.length; i++) {
      for (int wrong :
          new int[] {
            least[i] - 1, most[i] + 1, most[i] + 33, Integer.MIN_VALUE, Integer.MAX_VALUE
          }) {
        int[] f = {2020, 1, 1, 0, 0, 0};
        f[i] = wrong;
        assertThatThrownBy(() -> Civil.epochSecond(f[0], f[1], f[2], f[3], f[4], f[5]))
            .isInstanceOf(DateTimeException.class);
      }
    }
    assertThatThrownBy(() -> CivilTime.of(Long.MAX_VALUE)).isInstanceOf(DateTimeException.class);
    assertThatThrownBy(() -> CivilTime.normalize(Integer.MAX_VALUE, 1, 1, 0, 0, 0))
        .isInstanceOf(DateTimeException.class);
  }

  @Test
  void normalizesLikeAddingEachField() {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      int[] f = random.ints(5, -100_000, 100_000).toArray();
      int second = random.nextInt();
      LocalDateTime expected =
          LocalDateTime.of(f[0], 1, 1, 0, 0)
              .plusMonths(f[1] - 1)
              .plusDays(f[2] - 1)
              .plusHours(f[3])
              .plusMinutes(f[4])
              .plusSeconds(second);
      CivilTime time = CivilTime.normalize(f[0], f[1], f[2], f[3], f[4], second);
      assertThat(time.epochSecond()).isEqualTo(expected.toEpochSecond(ZoneOffset.UTC));
      assertThat(LocalDateTime.parse(time.toString())).isEqualTo(expected);
    }
  }
}
