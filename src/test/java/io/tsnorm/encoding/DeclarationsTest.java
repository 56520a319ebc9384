package io.tsnorm.encoding;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tsnorm.encoding.internal.Codecs;
import io.tsnorm.encoding.internal.format.Form;
import io.tsnorm.time.OffsetInstant;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds what the codecs declare against what they do. */
class DeclarationsTest {
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
  private static final OffsetInstant TIME = new OffsetInstant(1_588_135_695, 123_456_789, 7200);

  // For each layout, its required keys and then the others.
  private static final String[][] LAYOUTS = {
    {"dwLowDateTime dwHighDateTime", "dw_low_date_time"},
    {"wYear wMonth wDay", "wHour wMinute wSecond wMilliseconds wDayOfWeek"},
    {"tm_year tm_mon tm_mday", "tm_hour tm_min tm_sec tm_isdst tm_gmtoff tm_zone tm_wday tm_yday"},
    {"$date", "$date.$numberLong"},
    {"seconds", "tv_sec epochSecond nanos nano tv_nsec micros tv_usec millis milliseconds"},
    {"year month day", "monthValue dayOfMonth hour minutes second seconds nano micros millis"},
    {"date.year monthValue dayOfMonth", "month dayOfWeek dayOfYear chronology.id tz offset hours"},
    {"_0 _1 _2", "_3 _4 _5 _6 _7"},
    {"id", "1st 2 chronology zone " + "long".repeat(245)}
  };

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"AUTO", "PATTERN", "UUID"})
  void anEncodingWritesItsForm(Encoding encoding) {
    String written = TimestampWriter.of(encoding, ZoneOffset.ofHours(2)).write(TIME);
    Form form;
    try {
      form = formOf(JSON.readTree(written));
    } catch (JsonProcessingException e) {
      form = Form.Scalar.TEXT;
    }
    // As text, since maps are equal in any order.
    assertThat(Codecs.formOf(encoding)).hasToString(form.toString());
    if (!Codecs.hasFraction(encoding)) {
      assertThat(Codecs.write(encoding, TIME, 3, ReadOptions.defaults())).isEqualTo(written);
    }
  }

  private static Form formOf(JsonNode value) {
    if (value.isObject()) {
      Map<String, Form> members = new LinkedHashMap<>();
      value.properties().forEach(member -> members.put(member.getKey(), formOf(member.getValue())));
      return new Form.Struct(members);
    }
    if (value.isArray()) {
      Form first = formOf(value.get(0));
      assertThat(value).allMatch(member -> formOf(member).equals(first));
      return new Form.Array(first);
    }
    return value.isTextual()
        ? Form.Scalar.TEXT
        : value.isIntegralNumber() ? Form.Scalar.WHOLE : Form.Scalar.DECIMAL;
  }

  @ParameterizedTest
  @CsvSource({
    "RFC3339, 2020-04-29T04:48:15Z, 0, 3, 2020-04-29T04:48:15.000Z",
    "RFC3339, 2020-04-29T04:48:15.987654321Z, 3208, 6, 2020-04-29T04:48:15.987654Z",
    "ISO8601, 2020-04-29T04:48:15.9Z, 3208, 0, 2020-04-29T05:41:43+00:53:28",
    "ISO8601, +12020-04-29T04:48:15.5Z, 0, 9, +12020-04-29T04:48:15.500000000Z",
    "LDAP, 2020-04-29T04:48:15.05Z, 0, 6, 20200429044815.050000Z",
    "LDAP, 2020-04-29T04:48:15.05Z, -3600, 0, 20200429034815-0100",
    "LDAP, 2020-04-29T04:48:15Z, 72000, 0, 20200430004815+2000",
    "HL7, 2020-04-29T04:48:15.98769Z, 0, 9, 20200429044815.9876+0000",
    "HL7, 2020-04-29T04:48:15Z, 19800, 3, 20200429101815.000+0530"
  })
  void aFractionHasTheDigitsAskedFor(
      Encoding encoding, Instant at, int offset, int digits, String expected) {
    OffsetInstant time = new OffsetInstant(at.getEpochSecond(), at.getNano(), offset);
    assertThat(Codecs.write(encoding, time, digits, ReadOptions.defaults())).isEqualTo(expected);
  }

  /** Registered schemas rest on how the readers answer an object whose members are all 2000. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "auto",
        "filetime",
        "systemtime",
        "tm",
        "mongo",
        "seconds-nanos",
        "parts",
        "unix-millis,tm,parts",
        "packed,uuid,rfc2822,filetime"
      })
  void theDeclaredMembersAreThoseThatAreRead(String encodings) {
    ReadOptions options = ReadOptions.builder().set("encoding", encodings).build();
    TimestampScanner scanner = new TimestampScanner(options);
    Random random = new Random(1);
    int taken = 0;
    for (int i = 0; i < 5000; i++) {
      Set<String> keys = keys(random);
      ObjectNode object = JSON.createObjectNode();
      keys.forEach(key -> object.put(key, 2000));
      byte[] text = object.toString().getBytes(UTF_8);
      boolean isKnown =
          scanner.scanText(text, 0, text.length, TimestampScanner.NO_REFERENCE)
              || (scanner.code() != ErrorCode.UNRECOGNIZED
                  && scanner.code() != ErrorCode.TOO_LARGE);
      assertThat(Codecs.takesStructure(options, keys)).as("%s", keys).isEqualTo(isKnown);
      taken += isKnown ? 1 : 0;
    }
    assertThat(taken).isBetween(100, 4000);
  }

  private static Set<String> keys(Random random) {
    String[] layout = LAYOUTS[random.nextInt(LAYOUTS.length)];
    String[] other = LAYOUTS[random.nextInt(LAYOUTS.length)];
    Set<String> keys = new LinkedHashSet<>(some(layout[0], 0.9, random));
    keys.addAll(some(layout[1], 0.25, random));
    keys.addAll(some(other[0] + " " + other[1], 0.05, random));
    return keys;
  }

  private static List<String> some(String names, double share, Random random) {
    List<String> chosen = new ArrayList<>(List.of(names.split(" ")));
    chosen.removeIf(name -> random.nextDouble() >= share);
    return chosen;
  }
}
