package io.tsnorm.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The verdicts follow RFC 8259. The kinds of case are those of Nicolas Seriot's JSONTestSuite: what
 * a parser must accept, must refuse, and may decide. Single quotes stand for double ones.
 */
class JsonScannerTest {
  private static final List<String> DOCUMENTS =
      List.of(
          "{'ts':'2020-04-29T04:48:15Z','n':[-0.5e+10,0,12,true,false,null,[],{}]}",
          " { 'a' : { 'b' : { 'c' : -1E5 } , 'x' : '\\u00e9\\n\\'\\\\ é' } , 'é' : null }\r\n",
          "{'t\\u0073':NaN,'a':[{'b':1},{'b':-Infinity}],'':''}");
  private static final String PIECES = "{}[]\",:\\/ \t\n\0\037\177é-+.eE019truefalsnNIbu";

  private final JacksonOracle oracle = new JacksonOracle();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[]",
        "{}",
        " [ [ ] , { } ] ",
        "[null,1,'1',{}]",
        "\t[1\r\n]\n",
        "7",
        "'x'",
        "null",
        "-0",
        "[0e0]",
        "[-0.0E-0]",
        "[1E+2]",
        "[3.25e400]",
        "[123456789012345678901234567890]",
        "{'':0}",
        "{'a':1,'a':2}",
        "{'a\\u0000b':1}",
        "['\\'\\\\\\/\\b\\f\\n\\r\\t']",
        "['\\uD83D\\uDE00']",
        "['\\uffff']",
        "['\177']",
        "['\u2028']",
        "['😀']",
        "['/* no comment */']",
        "['\\\\u12']",
        "['eight by','sixteen  bytes  ']"
      })
  void accepts(String text) {
    assertThat(oracle.agreedVerdict(json(text))).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        " ",
        "[",
        "]",
        "[1,]",
        "[,1]",
        "[1,,2]",
        "[1 2]",
        "[1:2]",
        "[1]]",
        "[1],",
        "[][]",
        "[{]}",
        "{",
        "{'a'}",
        "{'a':}",
        "{:1}",
        "{'a' 1}",
        "{'a'::1}",
        "{'a':1,}",
        "{'a':1 'b':2}",
        "{a:1}",
        "{1:1}",
        "{null:1}",
        "{[]:1}",
        "{'a':1}x",
        "{'a':1}/**/",
        "[1/**/]",
        "[1]#",
        "[01]",
        "[-01]",
        "[+1]",
        "[-]",
        "[- 1]",
        "[--1]",
        "[.5]",
        "[5.]",
        "[5.e1]",
        "[1e]",
        "[1e+]",
        "[1e+-1]",
        "[1e1.5]",
        "[0x1F]",
        "[1_0]",
        "[1.2.3]",
        "[１]",
        "[-NaN]",
        "[Inf]",
        "[nan]",
        "[True]",
        "[tru]",
        "[truex]",
        "[nul]",
        "['a]",
        "['\\']",
        "['\\x41']",
        "['\\a']",
        "['\\U0041']",
        "['\\u12']",
        "['\\u12G4']",
        "['a\tb']",
        "['a\nb']",
        "['a\0b']",
        "[\f1]",
        "[\u00a01]",
        "[\u20601]",
        "[\0]",
        "[1]\0",
        "[`a`]",
        "[\\n]"
      })
  void refuses(String text) {
    assertThat(oracle.agreedVerdict(json(text))).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[NaN]",
        "[Infinity,-Infinity,+Infinity,-INF]",
        "['\\ud800']",
        "['\\ude00\\ud83d']",
        "[1e-99999999999]"
      })
  void takesWhatProducersWriteAndTheStandardLeavesOpen(String text) {
    assertThat(oracle.agreedVerdict(json(text))).isTrue();
  }

  @Test
  void nestsToTheLimitAndNoFurther() {
    for (String[] pair : new String[][] {{"[", "]"}, {"{'k':", "}"}}) {
      assertThat(oracle.agreedVerdict(json(pair[0].repeat(1000) + "1" + pair[1].repeat(1000))))
          .isTrue();
      assertThat(oracle.agreedVerdict(json(pair[0].repeat(1001) + "1" + pair[1].repeat(1001))))
          .isFalse();
      assertThat(oracle.agreedVerdict(json(pair[0].repeat(100_000)))).isFalse();
    }
  }

  @Test
  void neverReadsADamagedDocumentOtherwiseThanJackson() {
    Random random = new Random(3);
    int read = 0;
    for (int i = 0; i < 60_000; i++) {
      StringBuilder text =
          new StringBuilder(DOCUMENTS.get(i % DOCUMENTS.size()).replace('\'', '"'));
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(text.length());
        int piece = random.nextInt(PIECES.length());
        text.replace(
            at, at + random.nextInt(2), PIECES.substring(piece, piece + random.nextInt(2)));
      }
      read += oracle.agreedVerdict(text.toString().getBytes(UTF_8)) ? 1 : 0;
    }
    assertThat(read).as("both valid and invalid ones were tried").isBetween(6_000, 54_000);
  }

  private static byte[] json(String text) {
    return text.replace('\'', '"').getBytes(UTF_8);
  }
}
