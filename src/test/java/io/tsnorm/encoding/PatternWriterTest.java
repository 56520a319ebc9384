package io.tsnorm.encoding;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tsnorm.encoding.internal.pattern.PatternWriter;
import io.tsnorm.time.OffsetInstant;
import io.tsnorm.time.ZoneDatabase;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Patterns are written as java.time and GNU date write them. */
class PatternWriterTest {
  private static final List<String> ZONES =
      List.of("UTC", "Asia/Seoul", "America/St_Johns", "Europe/Berlin", "Australia/Lord_Howe");
  private static final List<Locale> LOCALES = List.of(Locale.ENGLISH, Locale.FRENCH, Locale.JAPAN);
  private static final List<List<String>> SAME =
      List.of(
          List.of("yyyy-MM-dd HH:mm:ss.SSS", "%F %T.%3N"),
          List.of("EEEE d MMMM yy, hh:mm a xxx", "%A %-d %B %y, %I:%M %p %:z"),
          List.of("yyyy'年'DDD EEE ppH:mm:ss.SSSSSS Z", "%Y年%j %a %k:%M:%S.%f %z"));

  private static String write(String pattern, Locale locale, ZonedDateTime time) {
    return PatternWriter.of(pattern, locale, ZoneDatabase.newest().zone(time.getZone()))
        .write(
            new OffsetInstant(
                time.toEpochSecond(), time.getNano(), time.getOffset().getTotalSeconds()));
  }

  @Property(tries = 200, seed = "20")
  void bothSyntaxesAgreeWithJavaTime(
      @ForAll @LongRange(min = 0, max = 253_402_000_000L) long second,
      @ForAll @IntRange(max = 999_999_999) int nano,
      @ForAll @IntRange(max = 4) int zone,
      @ForAll @IntRange(max = 2) int language) {
    ZonedDateTime time = Instant.ofEpochSecond(second, nano).atZone(ZoneId.of(ZONES.get(zone)));
    Locale locale = LOCALES.get(language);
    for (List<String> pair : SAME) {
      String expected = DateTimeFormatter.ofPattern(pair.get(0), locale).format(time);
      assertThat(pair)
          .allSatisfy(each -> assertThat(write(each, locale, time)).isEqualTo(expected));
    }
    String named = "yyyy-MM-dd HH:mm z VV";
    assertThat(write(named, locale, time))
        .isEqualTo(DateTimeFormatter.ofPattern(named, locale).format(time));
  }

  // Before about 1900, offsets have seconds, which XXX leaves out.
  @Property(tries = 200, seed = "20")
  void anOffsetOrALiteralZNeverMovesTheInstant(
      @ForAll @LongRange(min = -62_135_596_800L, max = 253_402_300_799L) long second,
      @ForAll @IntRange(max = 4) int zone) {
    ZonedDateTime time = Instant.ofEpochSecond(second).atZone(ZoneId.of(ZONES.get(zone)));
    for (String pattern :
        List.of("yyyy-MM-dd'T'HH:mm:ssXXX", "yyyy-MM-dd'T'HH:mm:ss'Z'", "%FT%T%:z", "%FT%TZ")) {
      assertThat(OffsetDateTime.parse(write(pattern, Locale.ENGLISH, time)).toEpochSecond())
          .isEqualTo(second);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%F %T.%N %z %Z",
        "%c %:z",
        "%D %r %::z",
        "%G-W%V-%u %R %%",
        "%A %-d %B %Y %l:%M %P",
        "%^a %_m %0e %k",
        "%y %j %w %-I %p",
        "%^h%t%_d",
        "%s.%3N"
      })
  void strftimeAgreesWithGnuDate(String pattern) throws IOException, InterruptedException {
    assumeTrue(hasGnuDate() && Files.exists(Path.of("/usr/share/zoneinfo/Asia/Seoul")));
    Random random = new Random(20);
    List<Instant> times =
        Stream.generate(
                () ->
                    Instant.ofEpochSecond(
                        random.nextInt(1_700_000_000), random.nextInt(1_000_000_000)))
            .limit(50)
            .toList();
    String input = times.stream().map(time -> time + "\n").collect(Collectors.joining());
    for (String zone : ZONES) {
      assertThat(times.stream().map(t -> write(pattern, Locale.ENGLISH, t.atZone(ZoneId.of(zone)))))
          .containsExactlyElementsOf(
              run(input, "env", "LC_ALL=C", "TZ=" + zone, "date", "-f", "-", "+" + pattern)
                  .lines()
                  .toList());
    }
  }

  private static boolean hasGnuDate() throws InterruptedException {
    try {
      return run("", "date", "--version").contains("GNU");
    } catch (IOException e) {
      return false;
    }
  }

  private static String run(String input, String... command)
      throws IOException, InterruptedException {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    try (OutputStream in = process.getOutputStream()) {
      in.write(input.getBytes(UTF_8));
    }
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    process.waitFor();
    return output;
  }
}
