package io.tsnorm.text;

import static io.tsnorm.text.Throttle.HELD_BACK;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ThrottleTest {
  @Test
  void eachPeriodLetsAFewThroughAndReportsWhatTheLastHeldBack() {
    Throttle throttle = new Throttle(2, 100);
    assertThat(LongStream.of(5, 6, 7, 104, 105, 106, 107, 900).map(now -> throttle.admit("a", now)))
        .containsExactly(0L, 0L, HELD_BACK, HELD_BACK, 2L, 0L, HELD_BACK, 1L);
  }

  @Test
  void kindsAreApartAndCanBeForgotten() {
    Throttle once = new Throttle(1, Long.MAX_VALUE);
    assertThat(once.admits("a")).isTrue();
    assertThat(once.admits("b")).isTrue();
    assertThat(once.admits("a")).isFalse();
    once.forget("a");
    assertThat(once.admits("a")).isTrue();
    assertThat(once.admits("b")).isFalse();
  }

  @Test
  void threadsShareOneCount() {
    Throttle throttle = new Throttle(3, 100);
    assertThat(IntStream.range(0, 10_000).parallel().filter(i -> throttle.admit("a", 0) == 0))
        .hasSize(3);
    assertThat(throttle.admit("a", 100)).isEqualTo(9997);
  }
}
