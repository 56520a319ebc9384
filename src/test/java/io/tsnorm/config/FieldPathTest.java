package io.tsnorm.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.tsnorm.config.FieldPath.Each;
import io.tsnorm.config.FieldPath.Index;
import io.tsnorm.config.FieldPath.Name;
import io.tsnorm.config.FieldPath.Root;
import io.tsnorm.config.FieldPath.Selector;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FieldPathTest {
  @Test
  void readsEveryKindOfStep() {
    assertThat(FieldPath.parse("a[0].b c[\"x.y,+\\\"\"][*]").selectors().get(0).steps())
        .containsExactly(
            new Name("a"), new Index(0), new Name("b c"), new Name("x.y,+\""), new Each());
  }

  @Test
  void plusBindsMoreTightlyThanComma() {
    assertThat(FieldPath.parse("Order Date + time, header:x.y ,key:").alternatives())
        .containsExactly(
            List.of(
                new Selector("Order Date", Root.VALUE, List.of(new Name("Order Date"))),
                new Selector("time", Root.VALUE, List.of(new Name("time")))),
            List.of(new Selector("header:x.y", Root.HEADER, List.of(new Name("x.y")))),
            List.of(new Selector("key:", Root.KEY, List.of())));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "a.",
        ".a",
        "a..b",
        "a[",
        "a[x]",
        "a[-1]",
        "a[\"b]",
        "a,",
        "a +",
        "header:",
        "key:a",
        "$.a",
        "a[0]b",
        "a[99999999999]"
      })
  void refusesWithThePosition(String text) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> FieldPath.parse(text))
        .withMessageMatching(".*, index \\d+: expected .*");
  }
}
