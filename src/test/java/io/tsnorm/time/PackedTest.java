package io.tsnorm.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.math.BigInteger;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;

class PackedTest {
  private static final long LAST_SECOND = Instant.parse("+60056-05-28T05:36:10Z").getEpochSecond();

  @Property(seed = "1")
  void followsTheFormulaAndComesBackWithinHalfAStep(
      @ForAll @LongRange(min = -11_644_473_600L, max = 1_833_029_933_769L) long second,
      @ForAll @IntRange(max = 999_999_999) int nano,
      @ForAll @IntRange(min = -54_000, max = 57_600) int offset) {
    BigInteger expected =
        BigInteger.valueOf(second + 11_644_473_600L)
            .multiply(BigInteger.valueOf(10_000_000))
            .add(BigInteger.valueOf(nano / 100 + 63))
            .andNot(BigInteger.valueOf(127))
            .or(BigInteger.valueOf((offset + 54_450) / 900));
    long packed = Packed.pack(second, nano, offset);
    assertThat(Long.toUnsignedString(packed)).isEqualTo(expected.toString());
    OffsetInstant back = Packed.unpack(packed);
    assertThat((back.epochSecond() - second) * 1_000_000_000 + back.nano() - nano)
        .isBetween(-6499L, 6300L);
    assertThat(back.offsetSeconds() - offset).isBetween(-450, 450);
    assertThat(Packed.pack(back)).isEqualTo(packed);
  }

  @Example
  void endsBeforeRoundingWouldWrap() {
    assertThat(Packed.pack(LAST_SECOND, 955_155_299, 0)).isEqualTo(0xffff_ffff_ffff_ffbcL);
    assertThat(Packed.fits(LAST_SECOND, 955_155_300, 0)).isFalse();
    assertThat(Packed.fits(-11_644_473_601L, 999_999_999, 0)).isFalse();
    assertThat(Packed.fits(0, 0, -54_001)).isFalse();
    assertThatIllegalArgumentException().isThrownBy(() -> Packed.pack(0, 0, 57_601));
    assertThatIllegalArgumentException().isThrownBy(() -> Packed.unpack(125));
  }

  @Example
  void nowHasTheOffsetOfItsOwnInstant() {
    Instant change = Instant.parse("2023-03-26T01:00:00Z");
    ZoneId berlin = ZoneId.of("Europe/Berlin");
    assertThat(Packed.unpack(Packed.now(Clock.fixed(change, berlin))).localText())
        .isEqualTo("2023-03-26T03:00:00+02:00");
    assertThat(Packed.unpack(Packed.now(Clock.fixed(change.minusSeconds(1), berlin))).localText())
        .isEqualTo("2023-03-26T01:59:59+01:00");
  }
}
