package io.tsnorm.encoding;

import static io.tsnorm.encoding.TimestampScanner.NO_REFERENCE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.tsnorm.time.OffsetInstant;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimestampScannerTest {
  @ParameterizedTest
  @CsvSource({
    "filetime, 80d1cc64e11dd601, 2020-04-29T04:48:15Z",
    "filetime, 80d1cc64, UNRECOGNIZED",
    "packed, 01d61de164ccd1d2, 2020-04-29T10:18:15+05:30",
    "systemtime, e407040003001d00040030000f000700, 2020-04-29T04:48:15.007Z",
    "uuid, 017f22e279b07cc398c4dc0c0c07398f, 2022-02-22T19:22:22Z",
    "tai64n, 400000000000000b00000002, 1970-01-01T00:00:01.000000002Z",
    "unix-millis, ffffffffffffffff, 1969-12-31T23:59:59.999Z",
    "unix-nanos, 8000000000000000, 1677-09-21T00:12:43.145224192Z",
    "time32, 80000000, 1901-12-13T20:45:52Z",
    "hfs, ffffffff, 2040-02-06T06:28:15Z",
    "'unix-millis,unix-seconds', 000000005ea9070f, 2020-04-29T04:48:15Z",
    "unix-seconds, 0001, UNRECOGNIZED",
    "ole, 0000000000000000, UNRECOGNIZED",
    "iso8601, 323032302d30342d3239, 2020-04-29T00:00:00Z",
    "auto, 80d1cc64e11dd601, AMBIGUOUS bytes 80d1cc64e11dd601: bytes do not say what they are; set tsnorm.encoding"
  })
  void readsBinary(String encoding, String hex, String expected) {
    TimestampScanner scanner =
        new TimestampScanner(
            ReadOptions.builder().set("encoding", encoding).set("zone", "UTC").build());
    byte[] bytes = HexFormat.of().parseHex("ff" + hex + "ff");
    assertThat(outcome(scanner, scanner.scanBinary(bytes, 1, bytes.length - 2, NO_REFERENCE)))
        .startsWith(expected);
  }

  @Test
  void aRecordsZoneWinsUntilItIsCleared() {
    TimestampScanner scanner =
        new TimestampScanner(
            ReadOptions.builder()
                .set("zone", "Asia/Tokyo")
                .set("zone.abbreviations", "IST=+05:30")
                .build());
    scanner.recordZone("ist");
    assertThat(scan(scanner, "2020-04-29 04:48")).isEqualTo("2020-04-29T04:48:00+05:30");
    scanner.recordZone(" Pacific Standard Time ");
    assertThat(scan(scanner, "2020-04-29 04:48")).isEqualTo("2020-04-29T04:48:00-07:00");
    scanner.recordZone("Europe/Berln");
    assertThat(scan(scanner, "2020-04-29 04:48"))
        .startsWith("UNKNOWN_ZONE")
        .contains("tsnorm.zone.path", "Europe/Berlin");
    assertThat(scan(scanner, "1588135695")).startsWith("UNKNOWN_ZONE");
    assertThat(scan(scanner, "2020-04-29T04:48+01")).isEqualTo("2020-04-29T04:48:00+01:00");
    scanner.recordZone(null);
    assertThat(scan(scanner, "2020-04-29 04:48")).isEqualTo("2020-04-29T04:48:00+09:00");
  }

  @Test
  void theRecordsTimeStandsIn() {
    TimestampScanner scanner =
        new TimestampScanner(ReadOptions.builder().set("epoch.local", "true").build());
    assertThat(outcome(scanner, scanner.scanRecordTime(-1))).isEqualTo("1969-12-31T23:59:59.999Z");
    assertThat(Flag.setOf(scanner.flags())).containsExactly(Flag.OFFSET_UNKNOWN, Flag.RECORD_TIME);
    assertThat(scanner.encoding()).isEqualTo(Encoding.UNIX_MILLIS);
    assertThat(outcome(scanner, scanner.scanRecordTime(NO_REFERENCE))).startsWith("MISSING_FIELD");
    assertThat(outcome(scanner, scanner.scanRecordTime(Long.MAX_VALUE))).startsWith("OUT_OF_RANGE");
  }

  @Test
  void valuesEndAt1024Bytes() {
    TimestampScanner scanner = new TimestampScanner(ReadOptions.defaults());
    String longest = "2020-04-29T04:48:15." + "0".repeat(1003) + "Z";
    assertThat(scan(scanner, longest)).isEqualTo("2020-04-29T04:48:15Z");
    assertThat(scan(scanner, longest + " ")).startsWith("TOO_LARGE").hasSizeLessThan(200);
  }

  @Test
  void aMessageIsSafeAndOutlivesTheCallersBuffer() {
    TimestampScanner scanner = new TimestampScanner(ReadOptions.defaults());
    byte[] bytes = "a\u001b[2J\nb".getBytes(UTF_8);
    assertThat(scanner.scanText(bytes, 0, bytes.length, NO_REFERENCE)).isFalse();
    bytes[0] = 'x';
    assertThat(scanner.message()).startsWith("\"a\\u001b[2J\\nb\": ");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2020-04-29T04:48:15.123+02:00",
        "2020-04-29 04:48:15",
        "1588135695123",
        "Wed, 29 Apr 2020 04:48:15 GMT",
        "29/Apr/2020:04:48:15 -0700",
        "Wed Apr 29 04:48:15 PDT 2020",
        "4/29/2020 4:48:15 AM"
      })
  void commonValuesAllocateNothing(String value) {
    TimestampScanner scanner =
        new TimestampScanner(ReadOptions.builder().set("zone", "Europe/Berlin").build());
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    byte[] bytes = value.getBytes(UTF_8);
    assertThat(scanner.scanText(bytes, 0, bytes.length, 0)).isTrue();
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < 20_000; i++) {
      scanner.scanText(bytes, 0, bytes.length, 0);
    }
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(20_000);
  }

  @Test
  void aReaderServesManyThreads() {
    TimestampReader reader = TimestampReader.of(ReadOptions.defaults());
    assertThat(
            IntStream.range(1_500_000_000, 1_500_100_000)
                .parallel()
                .allMatch(i -> reader.read(Integer.toString(i)).time().epochSecond() == i))
        .isTrue();
  }

  private static String scan(TimestampScanner scanner, String value) {
    byte[] bytes = value.getBytes(UTF_8);
    return outcome(scanner, scanner.scanText(bytes, 0, bytes.length, NO_REFERENCE));
  }

  private static String outcome(TimestampScanner scanner, boolean read) {
    return read
        ? new OffsetInstant(scanner.epochSecond(), scanner.nano(), scanner.offsetSeconds())
            .localText()
        : scanner.code() + " " + scanner.message();
  }

  @Test
  void noAbbreviationIsSuggestedForAnother() {
    TimestampScanner scanner = new TimestampScanner(ReadOptions.defaults());
    for (String name : new String[] {"PST", "IST", "CST", "GST"}) {
      scanner.recordZone(name);
      assertThat(scan(scanner, "2020-04-29 04:48"))
          .contains("tsnorm.zone.abbreviations=" + name + "=")
          .doesNotContain("did you mean");
    }
    scanner.recordZone("pst");
    assertThat(scan(scanner, "2020-04-29 04:48")).startsWith("UNKNOWN_ZONE").doesNotContain("EST");
  }

  @Property(seed = "21", tries = 300)
  void aNumberIsReadAsItsDigitsAre(
      @ForAll Encoding encoding, @ForAll long bits, @ForAll boolean isLocal) {
    if (encoding == Encoding.PATTERN) {
      return;
    }
    ReadOptions options =
        ReadOptions.builder()
            .encoding(encoding)
            .set("zone", "Europe/Berlin")
            .set("epoch.local", "" + isLocal)
            .build();
    TimestampScanner scanner = new TimestampScanner(options);
    for (int shift = 0; shift < Long.SIZE; shift += 3) {
      byte[] digits = Long.toString(bits >> shift).getBytes(StandardCharsets.UTF_8);
      assertThat(outcomeOf(scanner.scanNumber(bits >> shift, 0), scanner))
          .isEqualTo(outcomeOf(scanner.scanText(digits, 0, digits.length, 0), scanner));
    }
  }

  private static java.util.List<Object> outcomeOf(boolean isRead, TimestampScanner scanner) {
    return isRead
        ? List.of(
            scanner.epochSecond(),
            scanner.nano(),
            scanner.offsetSeconds(),
            scanner.flags(),
            scanner.encoding())
        : List.of(scanner.code(), scanner.message());
  }
}
